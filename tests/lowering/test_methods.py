import pytest

from tests.support import check_arithmetic, header_of, refusal, stats_of, written


@pytest.mark.parametrize(
    ("command", "chosen"),
    [
        ("add --bits 32", "ripple"),
        ("mul --bits 6 --const 1001", "fourier"),
        ("mul --bits 4", "fourier"),
        ("mul --bits 16 --optimize depth", "fourier"),
        ("compare --bits 8 --op lt", "ripple"),
    ],
)
def test_auto_takes_the_cheaper_and_says_so(command, chosen):
    figure = "two_qubit_depth" if "depth" in command else "two_qubit_gates"
    ripple = stats_of(f"{command.removesuffix('--optimize depth')} --method ripple")
    costs = {"fourier": getattr(stats_of(command), figure), "ripple": getattr(ripple, figure)}
    assert getattr(stats_of(f"{command} --method auto"), figure) == costs[chosen] == min(costs.values())
    assert header_of(written(f"{command} --method auto"))["method"] == chosen


def test_auto_builds_an_estimate_on_the_fourier_transform():
    assert header_of(written("mean --count 3 --bits 2 --method auto"))["method"] == "fourier"


def test_auto_stays_right_with_measurements():
    command = "modexp --base 3 --modulus 7 --bits 3 --accumulate --method auto --uncompute measure"
    check_arithmetic(command, lambda a: 3 ** int(a))


def test_naming_the_default_changes_no_gate():
    named, plain = (written(f"mul --bits 3 {option}").split("qreg") for option in ("--method fourier", ""))
    assert named[1:] == plain[1:]


@pytest.mark.parametrize(
    ("command", "words"),
    [
        ("mean --count 3 --bits 2 --method ripple", "--rounding floor"),
        ("qft --bits 3 --basis ccx", "rotations"),
        ("qft --bits 3 --method ripple", "rotations"),
        ("add --bits 3 --method fourier --basis ccx", "rotations"),
        ("add --bits 3 --method ripple --basis cp", "controlled phases"),
        ("add --bits 3 --uncompute measure", "--method ripple"),
        ("add --bits 3 --basis ccx --epsilon 0.1", "exact"),
        ("add --bits 3 --method ripple --optimize depth", "one form"),
        ("add --bits 3 --method auto --optimize none", "no cost"),
        ("modexp --base 7 --modulus 2^256-189 --bits 512 --basis ccx", "qasmgen cost"),
    ],
)
def test_options_with_no_meaning_together_are_refused(command, words):
    assert words in refusal(command)
