"""Proofs of qudit files, at widths that no run covers, and against runs of every input."""

import random
import re
from collections import Counter

import pytest

import qasmgen
from qasmgen.qudits.reading import verify
from qasmgen.qudits.reading.proof.trace import NoProof
from tests.qudits.outside import text_of

pytestmark = pytest.mark.filterwarnings("ignore::qasmgen.QasmgenWarning")


@pytest.mark.parametrize(
    "command",
    [
        "add --dimension 3 --digits 14",
        "sub --dimension 3 --digits 8 --signed --inverse",
        "sum --count 40 --dimension 5 --modulus 5",
        "qft --dimension 3 --digits 16",
        "qft --dimension 10 --digits 9 --inverse --dialect cirq",
        "mul --dimension 4 --digits 7 --signed --dialect cirq --input b=all",
        "mean --count 30 --dimension 5 --dialect cirq",
        "wsum --weights 7,-11 --dimension 5 --digits 9 --modulus 101 --dialect cirq",
    ],
)
def test_a_wide_file_is_proved(command):
    found = qasmgen.verify(text_of(command))
    assert (found.verdict, found.error_bound, found.inputs_tried) == ("proved", 0, 0)


@pytest.fixture
def unproved(monkeypatch):
    """`verify`, with runs alone."""

    def no_proof(*_):
        raise NoProof("none was tried")

    def verdict(*given, **options):
        with monkeypatch.context() as patch:
            patch.setattr(verify, "proved_bound", no_proof)
            return qasmgen.verify(*given, **options)

    return verdict


def test_only_a_file_with_no_header_passes_on_a_sample(unproved):
    text = text_of("add --dimension 3 --digits 10")
    assert unproved(text).verdict == "inconclusive"
    assert unproved(re.sub("//.*", "", text), as_="add --dimension 3 --digits 10").verdict == "sampled"


def mutant(text, rng):
    lines = text.splitlines()
    gates = [i for i, line in enumerate(lines) if re.match(r'(h|x|csum|ls) |{"cirq_type": "Moment.*,$', line)]
    line = lines.pop(at := rng.choice(gates))
    match rng.choice(["delete", "repeat", "move", "move", "copy"]):
        case "repeat":
            lines[at:at] = [line] * rng.randint(2, 5)
        case "move":
            lines.insert(min(max(at + rng.choice([-3, -1, 1, 3]), gates[0]), gates[-1]), line)
        case "copy":
            lines.insert(at, lines[rng.choice(gates[:-1])])
    return "\n".join(lines)


@pytest.mark.parametrize(
    "command",
    [
        "add --dimension 3 --digits 2 --signed --dialect cirq",
        "add --dimension 3 --digits 2 --modulus 7 --dialect cirq --optimize none",
        "sub --dimension 2 --digits 2 --inverse",
        "sum --count 3 --dimension 3",
        "mean --count 2 --dimension 3 --digits 1",
        "mul --dimension 3 --modulus 3",
        "qft --dimension 3 --digits 3 --dialect cirq",
        "qft --dimension 2 --digits 2",
    ],
)
def test_a_mutant_is_proved_only_if_every_input_runs_right(command, unproved):
    text, rng, verdicts = text_of(command), random.Random(command), Counter()
    for _ in range(30):
        verdicts[verdict := qasmgen.verify(changed := mutant(text, rng)).verdict] += 1
        assert verdict != "proved" or unproved(changed).verdict == "exhaustive", changed
    assert verdicts["wrong"] >= 5
