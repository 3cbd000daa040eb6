import os
import random
import re
from contextlib import suppress

import numpy as np
import pytest

import qasmgen
from tests.qudits.outside import load, text_of
from tests.support import refusal, written

OPENING = "DITQASM 2.0;\nqreg a [2][3,3];\ncreg c[1];\n"


def assert_same_probabilities(text, state):
    """`state` has an axis for each qudit, and each qudit is a register."""
    found = np.zeros(state.shape)
    for outcome in qasmgen.simulate(text, top=0).outcomes:
        found[tuple(map(int, outcome.values.values()))] = outcome.probability
    assert np.abs(found - np.abs(state) ** 2).max() < 1e-10


@pytest.mark.parametrize("seed", range(8))
def test_random_ditqasm_runs_as_in_mqt_qudits(seed):
    rng, shape = random.Random(seed), (3, 3, 3, 4)
    text = "DITQASM 2.0;\n" + "".join(f"qreg q{i} [1][{d}];\n" for i, d in enumerate(shape))
    for name in rng.choices(["h", "x", "z", "csum", "ls"], [2, 1, 1, 3, 2], k=60):
        wires = rng.sample(range(3 if name == "ls" else 4), 2 if name in ("csum", "ls") else 1)
        angle = f" ({rng.random()}*pi)" if name == "ls" else ""
        text += f"{name}{angle} {', '.join(f'q{wire}[0]' for wire in wires)};\n"
    assert_same_probabilities(text, load(text)[1](np.eye(1, 108, dtype=complex).reshape(shape)))


def test_cirqs_own_json_runs_as_in_cirq():
    import cirq

    a, b, c = (cirq.NamedQid(name, dimension=d) for name, d in zip("abc", (3, 4, 2), strict=True))

    def mixed(*qids):
        shape = cirq.qid_shape(qids)
        return cirq.MatrixGate(cirq.testing.random_unitary(np.prod(shape), random_state=1), qid_shape=shape)(
            *qids
        )

    turn = cirq.ZPowGate(dimension=4, exponent=0.3, global_shift=0.2)(b)
    twice = cirq.CircuitOperation(
        cirq.FrozenCircuit(turn.controlled_by(a, control_values=[(0, 2)]), mixed(a))
    )
    shift = cirq.XPowGate(dimension=3, exponent=-1)(a)
    circuit = cirq.Circuit(
        mixed(c, a),
        mixed(b).with_tags("tag"),
        twice,
        cirq.ControlledOperation([c, b], shift, [1, 3]),
        cirq.ControlledOperation([c], turn, [0]),
        twice,
        mixed(b, c),
    )
    assert_same_probabilities(cirq.to_json(circuit), circuit.final_state_vector().reshape(3, 4, 2))


def test_a_file_that_cirq_saved_again_keeps_its_header():
    import cirq

    circuit = cirq.read_json(json_text=text_of("mul --dimension 5 --measure --dialect cirq"))
    assert qasmgen.verify(cirq.to_json(circuit)).verdict == "proved"


def test_whole_numbers_may_have_a_point():
    text = text_of("add --dimension 3 --dialect cirq").replace('"dimension": 5', '"dimension": 5.0')
    assert qasmgen.verify(text).verdict == "proved"


@pytest.mark.parametrize("dialect", ["portable", "cirq"])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_file_as_windows_saves_it(dialect, encoding):
    text = "\n" + text_of(f"add --dimension 3 --dialect {dialect}")
    saved = text.replace("\n", "\r\n").encode(encoding)
    assert written("simulate - --input a=2 --input b=1", saved) == "a = 2\nb = 3\n"
    assert written("stats -", saved) == written("stats -", text)


@pytest.mark.parametrize(
    ("statement", "cause"),
    [
        ("virtrz (0, 1) a[0];", "is not read"),
        ("x a[0] ctl a[1] [1];", "no ctl"),
        ("inv @ h a[0];", "is not read"),
        ("h a[2];", "no qudit 'a[2]'"),
        ("h a[0]", "Add a ;"),
        ("csum a[0], a[0];", "twice"),
        ("ls a[0], a[1];", "ls (pi/3)"),
        ("ls (1/0) a[0], a[1];", "not an angle"),
        ("qreg a [1][3];", "declared twice"),
        ("qreg b [2][3];", "one for each"),
        ("qreg b [1][5000];", "2 to 1,024"),
        ("qreg b [999999999];", "cannot have size"),
        ("measure a[0] -> c[1];", "creg"),
        ("measure a[0] -> c[0]; x a[0];", "measurements last"),
    ],
)
def test_bad_ditqasm_names_its_line(statement, cause):
    message = refusal("stats -", f"{OPENING}/* one\ntwo */\n{statement}\n")
    assert "line 6" in message and cause in message


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("\n]}", "", "JSON is damaged"),
        ('"moments"', '"other"', "lacks 'moments'"),
        ("MatrixGate", "HPowGate", "'HPowGate' is not read"),
        ('"real": 1.0', '"real": 0.5', "unitary"),
        ('"real": 1.0', '"real": NaN', "unitary"),
        ('"real": 1.0', '"real": null', "not a number"),
        ('"dimension": 5', '"dimension": "5"', "without quotes"),
        ('"qid_shape": [5]', '"qid_shape": [4]', "dimensions"),
        ("a_0", "z_0", "header's registers"),
        ("u1d3", "u3", "not a qudit type"),
    ],
)
def test_bad_json_names_the_cause(old, new, cause):
    assert cause in refusal("stats -", text_of("add --dimension 3 --dialect cirq").replace(old, new))


@pytest.mark.parametrize(
    "command",
    [
        "sub --dimension 3 --digits 1 --signed --input a=1 --measure",
        "add --dimension 2 --const 1 --input a=1 --measure --dialect cirq",
        "expr a^2 --dimension 130 --modulus 2 --dialect cirq",
    ],
)
def test_damage_gives_a_message_and_never_a_traceback(command):
    rng, tokens = random.Random(0), re.findall(r'"[\w ]*"|[\w.]+|\s+|.', text_of(command))
    odd = ["0", "-1", "1e999", "9" * 30, "null", "[]", "{}", '""', "true", "1.5", "[[1]]", "/*", ";", "NaN"]
    places = [place for place, token in enumerate(tokens[:1500]) if re.match(r'"?\w', token)]
    for _ in range(int(os.environ.get("FUZZ_SCALE", "1")) * 60):
        damaged = list(tokens)
        for place in rng.choices(places, k=rng.choice([1, 1, 2])):
            damaged[place] = rng.choice([rng.choice(odd), tokens[rng.choice(places)], ""])
        with suppress(qasmgen.QasmgenError):
            outcomes = qasmgen.simulate("".join(damaged), top=0).outcomes
            assert sum(outcome.probability for outcome in outcomes) == pytest.approx(1)
            qasmgen.verify("".join(damaged))
