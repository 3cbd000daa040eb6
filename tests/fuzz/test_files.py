"""Spec files and weights files."""

import warnings
from fractions import Fraction

from qasmgen.files.weights import read_weights_file
from qasmgen.pipeline import prepare
from qasmgen.request.commands import COMMANDS
from qasmgen.request.options import OPTIONS, key
from qasmgen.request.spec import read_spec
from tests.fuzz.fuzzing import fuzz, mutated

CIRCUITS = [
    'operation = "mul"\nsigned = true\nsweep = { bits = [1, 2], qasm = [2, 3] }\nfile = "m{bits}_{qasm}"',
    'operation = "wsum"\nweights = [3, -0.25, "1/3"]\nbits = 2\nfile = "sums/{weights}.qasm"',
    'operation = "wsum"\nweights-file = "w.csv"\ncolumn = "gain"\nbits = 1\nfile = "w.qasm"',
    'operation = "expr"\ntext = "a^2 + 1"\nvar = ["a:u2"]\ninput = { a = 1 }\nfile = "e.qasm"',
    'operation = "add"\nbits = 2\nfile = "a.qasm"',
]
TOML_VALUES = [
    *["0", "1", "2", "-1", "true", "false", "0.5", "nan", "inf", "1e9999", "0x" + "f" * 5000, "2024-01-02"],
    *[
        "12:30:00",
        "[]",
        "[[]]",
        "[1, 2]",
        "[{}]",
        "{}",
        "{ a = [] }",
        "{ a = { b = 1 } }",
        '""',
        '"a"',
        '".."',
    ],
    *['"a=all"', '"\\u0000"', "[" * 400 + "]" * 400, "{ a = 0x" + "f" * 5000 + " }"],
    *(f'"{word}"' for option in OPTIONS.values() for word in option.choices[:2]),
]
TABLES = [
    "3,-2,0.25",
    "weight\n3\n-2,5\n\n40%",
    "Taps;\nid;weight\n1;1.250,5\n2;(3)\nTotal;1.247,5",
    ',weight,note\n0,1e3,"a, b"\n1,1/3,\n',
    "   weight\n0       4\n1       2",
    "sep=|\n# id|weight\na|0x1f\nb|2^8",
    "[1, 2.5, -3]",
]
WRONG_CELLS = ["", "2-Jan", "Mar-14", "heavy", "about 3", "3 kg", "NaN", "#REF!", "?", "1..5", "$3", "1:30"]


def test_spec_files(tmp_path):
    (tmp_path / "w.csv").write_text("tap,gain\n1,3\n2,5\n")

    def make_case(rng):
        text = f"format = 1\n[[circuit]]\n{rng.choice(CIRCUITS)}\n"
        if rng.random() < 0.4:
            return mutated(rng, text, [*TOML_VALUES, *COMMANDS, "[[circuit]]", "\n[circuit.sweep]\n"])
        name = rng.choice(["file", "sweep", "operation", *map(key, OPTIONS)])
        value = rng.choice(TOML_VALUES)
        lines = [line for line in text.splitlines() if not line.startswith(f"{name} =")]
        return "\n".join([*lines, rng.choice([f"{name} = {value}", f"sweep.{name} = [{value}]"])])

    def check(text):
        (tmp_path / "spec.toml").write_text(text, encoding="utf-8")
        for entry in read_spec(str(tmp_path / "spec.toml")):
            assert (tmp_path / entry.file).resolve().is_relative_to(tmp_path)
            assert next(prepare(entry.request).text())

    fuzz(make_case, check, 1000)


def test_any_bytes_give_weights_or_a_message(tmp_path):
    def make_case(rng):
        text = mutated(rng, rng.choice(TABLES), [*'\n\n,,; "#', "weight", "Total", "sep=", "1,5", "\n,0\n"])
        data = text.encode(rng.choice(["utf-8"] * 6 + ["utf-16", "cp1252"]), errors="replace")
        return data[: rng.choice([None, None, -1])], rng.choice([None, None, "weight", "0", "1", "2", " "])

    def check(case):
        (tmp_path / "w.csv").write_bytes(case[0])
        assert read_weights_file(str(tmp_path / "w.csv"), case[1])

    fuzz(make_case, check, 2000)


def test_a_table_is_read_right_or_with_a_message(tmp_path):
    def make_case(rng):
        weights = [rng.choice(["0", "1", "2", "7", "-3", "0.25", "1250"]) for _ in range(rng.randint(2, 4))]
        if rng.random() < 0.5:
            weights[rng.randrange(len(weights) - 1)] = rng.choice(WRONG_CELLS)
        heading = rng.choice(["weight", "Gain"])
        others = [["item", "pear", "fig", "red plum", "lime"], ["", *"0123"], ["id", *"1234"]]
        columns = rng.sample(others, rng.randint(0, 2))
        columns.insert(position := rng.randint(0, len(columns)), [heading, *weights])
        delimiter = rng.choice([",", ", ", ";", "\t", "|", "  "])
        lines = [delimiter.join(row) for row in zip(*columns, strict=False)]
        title = rng.choice([[], [], ["Filter taps"], ["Run 2", ""], ["# fitted"]])
        return "\n".join(title + lines), rng.choice([None, heading, str(position + 1)]), weights

    def check(case):
        text, column, cells = case
        (tmp_path / "w.csv").write_text(text)
        with warnings.catch_warnings(record=True, action="always") as messages:
            weights = read_weights_file(str(tmp_path / "w.csv"), column)
        assert messages or weights == [None if cell in WRONG_CELLS else Fraction(cell) for cell in cells]

    fuzz(make_case, check, 2000)
