import json

import pytest
from click.testing import CliRunner

from qasmgen.cli.main import qasmgen
from tests.support import run

COPY = "qubit[2] a; qubit[2] b; cx a, b;"
COIN = "qubit q; bit c; ry(pi / 3) q; c = measure q;"


def simulate(text, *options):
    return run(["simulate", "-", *options], text)


def test_one_outcome_prints_as_lines(tmp_path):
    path = tmp_path / "copy.qasm"
    path.write_text(COPY)
    result = run(["simulate", path, "--input", "a=3", "--input", "b=1"])
    assert (result.exit_code, result.output) == (0, "a = 3\nb = 2\n")


def test_several_outcomes_print_as_a_chart():
    assert simulate(COIN).output.splitlines() == [
        "q  c  probability",
        "0  0     0.750000  " + "█" * 30,
        "1  1     0.250000  " + "█" * 10,
    ]


def test_the_chart_is_plain_where_the_output_is_not_unicode():
    result = CliRunner(charset="cp1252").invoke(qasmgen, "simulate -", input=COIN)
    assert result.output.endswith(" " + "#" * 10 + "\n")


def test_the_chart_says_what_top_left_out():
    lines = simulate(COIN, "--top", "1").output.splitlines()
    assert lines[2:] == ["Other outcomes have 0.250000 in all. A larger --top lists more."]


def test_json_lists_the_likeliest_first():
    assert json.loads(simulate(COIN, "--json").output) == {
        "outcomes": [
            {"probability": 0.75, "values": {"q": "0", "c": "0"}},
            {"probability": 0.25, "values": {"q": "1", "c": "1"}},
        ]
    }


@pytest.mark.parametrize(("options", "count"), [((), 20), (("--top", "3"), 3), (("--top", "0"), 32)])
def test_top(options, count):
    result = simulate("qubit[5] a;", "--input", "a=all", "--json", *options)
    assert [outcome["values"]["a"] for outcome in json.loads(result.output)["outcomes"]] == list(
        map(str, range(count))
    )


def test_shots_are_counted():
    options = ("--shots", "1000", "--seed", "5")
    zero, one = json.loads(simulate(COIN, *options, "--json").output)["outcomes"]
    assert zero["count"] + one["count"] == 1000
    assert zero["probability"] == zero["count"] / 1000 == pytest.approx(0.75, abs=0.07)
    assert simulate(COIN, *options).output.split()[:6] == ["q", "c", "shots", "0", "0", str(zero["count"])]


@pytest.mark.parametrize(
    ("text", "options", "status", "words"),
    [
        (COPY, ("--input", "a=4"), 2, "4 does not fit u2"),
        (COPY, ("--input", "c=1"), 2, "there is no register 'c'"),
        (COPY, ("--seed", "1"), 2, "--seed needs --shots"),
        (COPY + "\nfoo a;", (), 2, "standard input, line 2, at 'foo a;'"),
        (
            "qubit[27] q; h q; ctrl(26) @ z " + ", ".join(f"q[{i}]" for i in range(27)) + "; h q;",
            (),
            3,
            "27 qubits",
        ),
    ],
)
def test_a_failure_is_one_message_on_standard_error(text, options, status, words):
    result = simulate(text, *options)
    assert (result.exit_code, result.stdout) == (status, "")
    assert words in result.stderr
    assert result.stderr.count("\n") == 1
