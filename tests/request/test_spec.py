from fractions import Fraction

import pytest

from qasmgen.errors import InputError
from qasmgen.request.spec import read_spec

MUL = 'format = 1\n[[circuit]]\nfile = "größe.qasm"\noperation = "mul"\nbits = 4\n'
ADD = '[[circuit]]\noperation = "add"\n'


@pytest.fixture
def read(tmp_path):
    def read(text, encoding="utf-8"):
        (tmp_path / "spec.toml").write_bytes(text.encode(encoding))
        return read_spec(str(tmp_path / "spec.toml"))

    return read


def named(*files):
    return "".join(f"{ADD}bits = 2\nfile = '{file}'\n" for file in files)


def test_a_sweep_gives_every_combination_in_order(read):
    entries = read(
        ADD
        + 'file = "{operation}/{bits}_{signed}.qasm"\nsweep = { bits = [4, [2, 3]], signed = [false, true] }'
    )
    assert [(entry.file, entry.request.bits, entry.request.signed) for entry in entries] == [
        ("add/4_false.qasm", (4,), False),
        ("add/4_true.qasm", (4,), True),
        ("add/2_3_false.qasm", (2, 3), False),
        ("add/2_3_true.qasm", (2, 3), True),
    ]


def test_a_swept_value_makes_no_folder(read):
    (entry,) = read(ADD + 'bits = 2\nfile = "k{const}"\nsweep.const = ["1/2"]')
    assert entry.file == "k1_2"


def test_decimals_are_exact(read):
    (entry,) = read(
        '[[circuit]]\nfile = "w"\noperation = "wsum"\nweights = [0.10000000000000000001, 1e-3, "1/3"]'
    )
    assert entry.request.weights == (Fraction(10**19 + 1, 10**20), Fraction(1, 1000), Fraction(1, 3))


def test_weights_files_are_found_beside_the_spec(read, tmp_path):
    (tmp_path / "taps.csv").write_text("id,Gain\n1,5\n2,7\n")
    (entry,) = read('[[circuit]]\nfile = "w"\noperation = "wsum"\nweights-file = "taps.csv"\ncolumn = "gain"')
    assert entry.request.weights == (5, 7)


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (MUL, "utf-8-sig"),
        (MUL.replace("\n", "\r\n"), "utf-16"),
        (MUL, "cp1252"),
        (MUL.replace('= "', "=\xa0“").replace('"', "”"), "cp1252"),
        (MUL.replace("circuit", "Circuit").replace("bits", "BITS").replace("mul", "Mul"), "utf-8"),
        (MUL.replace("[[circuit]]", "[circuit]"), "utf-8"),
        (MUL.replace("format = 1", "").replace("4", '"4"'), "utf-8"),
    ],
)
def test_specs_as_people_save_them(read, text, encoding):
    (entry,) = read(text, encoding)
    assert (entry.file, entry.request.operation, entry.request.bits) == ("größe.qasm", "mul", (4,))


def test_names_are_kept_as_written(read):
    entries = read(named("Ann’s – 1.qasm", "./a//b", r"a\c"))
    assert [entry.file for entry in entries] == ["Ann’s – 1.qasm", "a/b", "a/c"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "lists no circuits"),
        ("circuit = [1]", "lists no circuits"),
        ("bits = 4", r"'bits' belongs to a circuit"),
        (MUL.replace("circuit", "circuits"), "Did you mean circuit"),
        (MUL.replace("format = 1", "format = 2"), "format '2' is not known"),
        (MUL + "sigend = true", "circuit 1: 'sigend' .* Did you mean signed"),
        (MUL + "swep = {}", "Did you mean sweep"),
        (MUL + "count = 2", "count has no meaning for mul"),
        (MUL + "Bits = 5", "bits is given twice"),
        (MUL + "bits = 5\n", "line 6.*each key once"),
        (MUL + "signed = True\n", "'signed = True' .*line 6.*lower case"),
        (MUL + "basis = cp\n", "in quotes"),
        (MUL + "const = 1/3", "in quotes"),
        (MUL + "epsilon = 0,001\n", "decimal with a point"),
        (MUL + "basis: cp\n", "key = value"),
        (MUL + 'x = "data\\weights.csv"\n', "Write / in paths"),
        (MUL + "epsilon = nan", "NaN"),
        (MUL + "epsilon = 1e999999999", "limit"),
        (MUL + "const = " + "9" * 5000, "in quotes"),
        (MUL + "const = " + "[" * 5000, "too deep"),
        (MUL + "sweep = { bits = [1] }", "both set and swept"),
        (MUL + "sweep = [1]", "sweep is not a table"),
        (MUL + "sweep = { qasm = 3 }", "needs a list"),
        (MUL + "sweep = { qasm = [] }", "needs a list"),
        (MUL + "sweep = { qsam = [2] }", "Did you mean qasm"),
        (MUL + "sweep = { qasm = [2, 3] }", "is also 'größe.qasm' of circuit 1"),
        (ADD + 'file = "{bits}"\nsweep.bits = [1, 0]', "circuit 1, bits = '0': .*too small"),
        (ADD + "bits = 2", "needs a file name"),
        (named("{bit}"), "Did you mean bits"),
        *((named(name), "not the plain name") for name in ["{bits.real}", "{bits:03}", "{}", "{bits", "a}"]),
        *((named(name), "leaves --out-dir") for name in ["../a", "a/../../b", "/a", r"..\a", "C:a", "~/a"]),
        *((named(name), "not the name of a file") for name in ["", ".", "a/"]),
        (named("x" * 256), "too long"),
        (ADD + 'bits = 2\nfile = "a\\tb"', "control character"),
        (named("a", "./a"), "circuit 2: .* is also 'a' of circuit 1"),
        (named("é.qasm", "E\u0301.QASM"), "letter case"),
        (named("a", "A/b/c"), "the other's folder"),
        (named("a/b/c", "a/b"), "the other's folder"),
    ],
    ids=lambda text: ascii(text[-30:]),
)
def test_refusals_name_the_cause(read, text, message):
    with pytest.raises(InputError, match=f"spec.toml.*{message}"):
        read(text)


def test_a_huge_sweep_is_refused_before_it_is_listed(read):
    axes = "".join(f"sweep.{name} = {list(range(2, 1002))}\n" for name in ("bits", "const", "p", "modulus"))
    with pytest.raises(InputError, match="over 10,000 circuits"):
        read(f'{ADD}file = "a"\n{axes}')
