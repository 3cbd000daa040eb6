import doctest
import json
import re
import subprocess
import sys
from dataclasses import asdict
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import numpy
import pytest

import qasmgen
from tests.docs.snippets import ROOT
from tests.support import written


def python(code):
    return subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout


@pytest.mark.parametrize(
    ("line", "arguments", "options"),
    [
        ("mul --bits 3,4 --out-bits 5 --qasm 3", ["mul"], {"bits": (3, 4), "out_bits": 5, "qasm": 3}),
        (
            "add --bits 3 -p 1 --const 0.5",
            ["add"],
            {"bits": 3, "p": 1, "const": Decimal("0.5"), "signed": False},
        ),
        (
            "wsum --weights 3,-0.25 --bits 2",
            ["wsum"],
            {"weights": numpy.array([3, -0.25]), "bits": numpy.int8(2)},
        ),
        ("qft --bits 9 --epsilon 0.1", ["qft"], {"bits": 9, "epsilon": 0.1}),
        ("expr a^2 --var a:u3 --input a=5", ["expr", "a^2"], {"var": {"a": "u3"}, "input": {"a": 5}}),
        ("expr a^2 --var a:u3", ["expr"], {"text": "a^2", "var": "a:u3"}),
    ],
)
def test_generate_returns_what_the_command_writes(line, arguments, options):
    assert qasmgen.generate(*arguments, **options) == written(line)


def test_paths(tmp_path):
    (tmp_path / "weights.csv").write_text("3\n5\n")
    path = tmp_path / "wsum.qasm"
    path.write_text(qasmgen.generate("wsum", weights_file=tmp_path / "weights.csv", bits=2))
    assert qasmgen.simulate(path, {"a": [2, 3]}).outcomes[0].values["out"] == str(3 * 2 + 5 * 3)
    assert qasmgen.verify(path).verdict in ("proved", "exhaustive")
    assert asdict(qasmgen.stats(path)) == json.loads(written("stats - --json", path.read_text()))


@pytest.mark.parametrize("given", [{"a": Fraction(3, 2), "b": 0.25}, ["a=1.5", "b=1/4"]])
def test_simulate(given):
    simulation = qasmgen.simulate(qasmgen.generate("add", bits=4, precision=2), given)
    assert simulation == qasmgen.Simulation((qasmgen.Outcome(pytest.approx(1), {"a": "1.5", "b": "1.75"}),))


def test_shots():
    outcomes = qasmgen.simulate(qasmgen.generate("add", bits=1), input="a=all", shots=50, seed=1).outcomes
    assert (len(outcomes), sum(outcome.count for outcome in outcomes)) == (2, 50)


def test_a_wrong_circuit_is_a_verdict():
    verification = qasmgen.verify(qasmgen.generate("add", bits=2), as_="sub --bits 2")
    assert isinstance(verification, qasmgen.Verification)
    assert verification.verdict == "wrong"
    assert isinstance(verification.counterexample, qasmgen.Counterexample)


def test_a_warning_points_at_the_caller():
    with pytest.warns(qasmgen.QasmgenWarning, match="estimates") as caught:
        qasmgen.generate("mean", count=3, bits=2)
    assert caught[0].filename == __file__


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: qasmgen.generate("mull", bits=2), "Did you mean mul"),
        (lambda: qasmgen.generate("mul", bist=2), "Did you mean bits"),
        (lambda: qasmgen.generate("mul", bits=2, operation="add"), "operation is given twice"),
        (lambda: qasmgen.generate("expr", "1", text="2"), "text is given twice"),
        (lambda: qasmgen.stats("mul8.qasm"), "pathlib.Path"),
        (lambda: qasmgen.stats(b"qubit q;"), "cannot be a bytes"),
        (lambda: qasmgen.stats(Path("absent.qasm")), "Cannot read"),
        (lambda: qasmgen.simulate("qubit q;", shots=2.5), "whole number"),
        (lambda: qasmgen.verify("qubit q;", as_=3), "not text"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(qasmgen.InputError, match=message):
        call()


@pytest.mark.parametrize(
    "opening",
    [
        "import qasmgen",
        "import qasmgen.cli.simulate, qasmgen.cli.verify",
        "from qasmgen import simulate, verify; import qasmgen.cli.verify",
    ],
)
def test_no_import_order_hides_a_function(opening):
    code = f"{opening}; from qasmgen import *; print(*map(callable, (simulate, verify, qasmgen.simulate)))"
    assert python(code) == "True True True\n"


def test_importing_the_package_loads_nothing_else():
    assert python("import sys, qasmgen; print([m for m in sys.modules if 'qasmgen.' in m])") == "[]\n"


def test_a_type_checker_sees_the_api(tmp_path):
    calls = ["qasmgen.generate('mul', bits=2)", "qasmgen.simulate('')", "verify('')", "qasmgen.stats('')"]
    code = "import qasmgen\nfrom qasmgen import verify\n" + "".join(f"reveal_type({c})\n" for c in calls)
    checker = [sys.executable, "-m", "mypy", "--config-file=", "--follow-imports=silent", "--strict"]
    done = subprocess.run(
        [*checker, f"--cache-dir={tmp_path}", "-c", code], cwd=ROOT, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stdout + done.stderr
    assert re.findall(r'(\w+)"$', done.stdout, re.MULTILINE) == ["str", "Simulation", "Verification", "Stats"]


def test_the_manual_runs_and_names_the_whole_api():
    manual = ROOT / "docs/python.md"
    failed, attempted = doctest.testfile(str(manual), module_relative=False)
    assert (failed, attempted > 0) == (0, True)
    assert [name for name in qasmgen.__all__ if f"`{name}" not in manual.read_text()] == []


def test_a_definition_with_no_gates_is_still_text():
    text = qasmgen.generate("compare", bits=3, op="lt", const=0, phase=True, gate="never")
    assert ";" not in text
    assert qasmgen.verify(text).verdict == "proved"
