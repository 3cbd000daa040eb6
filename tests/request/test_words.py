import pytest

from tests.support import header_of, refusal, written


@pytest.mark.parametrize(
    "text", ["-offset+a", "-offset", "-p2", "-p2*a", "-h", "-a", "-3*a", "--a+1", "-(a)"]
)
@pytest.mark.parametrize("line", ["'{}' {}", "{1} '{0}'", "--controlled '{}' -p 1 {}"])
def test_an_expression_may_open_with_a_minus(line, text):
    variables = " ".join(f"--var {name}:u2" for name in ("offset", "a", "p2", "h") if name in text)
    circuit = written(f"expr {line.format(text, variables)}")
    assert header_of(circuit)["request"]["text"] == text


@pytest.mark.parametrize("text", ["-offset+a", "a-offset", "-a*offset"])
@pytest.mark.parametrize(
    ("option", "name"),
    [("-o -a", "-a"), ("-oout", "out"), ("-offset.qasm", "ffset.qasm"), ("-omy-file", "my-file")],
)
@pytest.mark.parametrize("line", ["{} -p2 {}", "{1} -p2 {0}"])
def test_short_options_keep_their_values(tmp_path, monkeypatch, line, option, name, text):
    monkeypatch.chdir(tmp_path)
    assert written(f"expr {line.format(option, text)} --var offset:u2 --var a:u2") == ""
    request = header_of((tmp_path / name).read_text())["request"]
    assert (request["text"], request["precision"]) == (text, 2)


def test_a_claim_may_open_with_a_minus():
    request = "expr -offset+a --var offset:u2 --var a:u2"
    assert written(["verify", "-", "--as", request], written(request)).startswith("proved")


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("-offset+a --var a:u2", "'offset' has no type"),
        ("-oout.qasm -p2 --var a:u2", "Missing argument"),
        ("-a --var a:u2 -o", "'-o' requires an argument"),
        ("-offset -offset+1 --var offset:u2", "'-offset' or '-offset+1' could be the expression"),
    ],
)
def test_refusals(words, message):
    assert message in refusal(f"expr {words}")


def test_help_wins_where_there_is_an_expression():
    assert written("expr h+1 --var h:u2 -h").startswith("Usage:")
