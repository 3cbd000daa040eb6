"""`qasmgen verify`."""

import json
from collections.abc import Iterator, Mapping
from dataclasses import asdict

import click

from qasmgen import qudits
from qasmgen.errors import InputError, NoAnswerError
from qasmgen.files.writing import discard_output
from qasmgen.reader.read import Text, program_of
from qasmgen.verification.report import Verification
from qasmgen.verification.verifier import DEFAULT_TOLERANCE, verify_program

_EXIT_CODES = {"wrong": 1, "inconclusive": NoAnswerError.exit_code}


@click.command("verify", short_help="Prove that a file does its arithmetic.")
@click.argument("file", type=click.Path(readable=False))
@click.option("--as", "claim", metavar="'OPERATION'", help="What the file must do, in place of its header.")
@click.option(
    "--tolerance",
    type=float,
    default=DEFAULT_TOLERANCE,
    metavar="E",
    help=f"The error to allow beyond that of --epsilon. Default: {DEFAULT_TOLERANCE:g}.",
)
@click.option(
    "--map",
    "starts",
    multiple=True,
    metavar="'NAME=QUBITS'",
    help="Where a register starts: qubits or whole registers, lowest bit first. Repeatable.",
)
@click.option(
    "--ends", multiple=True, metavar="'NAME=QUBITS'", help="Where it ends, as after routing. Repeatable."
)
@click.option("--skip-inputs", is_flag=True, help="Set aside the x and reset gates that prepare the inputs.")
@click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")
@click.pass_context
def command(
    context: click.Context,
    file: str,
    claim: str | None,
    tolerance: float,
    starts: tuple[str, ...],
    ends: tuple[str, ...],
    skip_inputs: bool,
    as_json: bool,
) -> None:
    """Check the gates of an OpenQASM or qudit FILE (- for standard input) against an operation.

    \b
    The verdict says how much was established:
      proved        all inputs at once, phases included
      exhaustive    every input, one by one
      sampled       a seeded sample, aimed at edges and thresholds; never with a header
      wrong         with an input that shows it (exit status 1)
      inconclusive  with the reason (exit status 3)

    With --as, the file's registers are matched to the operation's by name, and otherwise in order.
    Any qubits left over are work qubits, which must come back at 0.

    \b
    Examples:
      qasmgen mul --bits 8 | qasmgen verify -
      qasmgen verify adder.qasm --as 'add --bits 4'
      qasmgen verify adder.qasm --as 'add --bits 2' --map 'a=q[0],q[2]' --map 'b=q[1],q[3],top'
    """
    text = Text.from_file(file)
    if not qudits.recognises(text.opening):
        verification = verify_program(
            program_of(text), claim, tolerance, starts=starts, ends=ends, skip_inputs=skip_inputs
        )
    elif starts or ends or skip_inputs:
        raise InputError("--map, --ends and --skip-inputs are for qubit files. Leave them out.")
    else:
        verification = qudits.verify(text.whole(), text.name, claim, tolerance)
    try:
        click.echo(json.dumps(asdict(verification)) if as_json else "\n".join(_lines(verification)))
    except BrokenPipeError:  # the exit status must still give the verdict
        discard_output()
    context.exit(_EXIT_CODES.get(verification.verdict, 0))


def _lines(verification: Verification) -> Iterator[str]:
    yield f"{verification.verdict}: {verification.reason}"
    rows = {}
    if example := verification.counterexample:
        rows["inputs"] = _values(example.inputs)
        if example.other_inputs is None:
            rows |= {"expected": _values(example.expected), "found": _values(example.found)}
        else:
            rows |= {"other inputs": _values(example.other_inputs), "phase apart": f"{example.phase:.3g} rad"}
        rows["error"] = f"at least {example.error:.3g}"
    if verification.error_bound is not None:
        label = "largest error" if verification.verdict == "sampled" else "error bound"
        rows[label] = f"{verification.error_bound:.3g}"
    for label, text in rows.items():
        yield f"  {label:<{max(map(len, rows))}}  {text}"


def _values(values: Mapping[str, str]) -> str:
    return " ".join(f"{name}={value}" for name, value in values.items())
