"""Which method a request means, and the options that have no meaning with it."""

from qasmgen.errors import InputError
from qasmgen.request.options import Request

_DISCRETE = ("ccx", "clifford+t")


def method_of(request: Request) -> str:
    """fourier, ripple or auto. Raises InputError where the options do not go together."""
    basis, method = request.basis, request.method
    if request.layout == "line" and basis == "ccx":
        raise InputError(
            "A Toffoli joins three qubits, so --basis ccx does not go with --layout line. "
            "Use --basis clifford+t."
        )
    if request.operation == "qft":
        if method == "ripple" or basis == "ccx":
            option = "--method ripple" if method == "ripple" else "--basis ccx"
            raise InputError(f"qft is made of rotations, so it has no form under {option}. Leave that out.")
        method = "fourier"
    elif basis in _DISCRETE and method != "fourier":
        method = "ripple"
    has_choice = request.layout == "line" and request.optimize != "none"
    method = method or ("auto" if has_choice else "fourier")
    if method == "ripple":
        _check_ripple(request)
    elif method == "fourier":
        _check_fourier(request)
    elif request.optimize == "none":
        raise InputError("--optimize none gives auto no cost to choose by. Add --method fourier.")
    if request.uncompute == "measure" and request.dialect == "pennylane":
        raise InputError(
            "PennyLane cannot measure one qubit of a register, as --uncompute measure needs. Leave that out."
        )
    return method


def _check_ripple(request: Request) -> None:
    cause = "--method ripple" if request.method == "ripple" else f"--basis {request.basis}"
    if request.basis == "cp":
        raise InputError(
            "--method ripple has no controlled phases, so --basis cp has no meaning. Leave it out."
        )
    if request.optimize != "count":
        raise InputError(
            f"{cause} has one form, with the fewest gates, so --optimize {request.optimize} has no meaning. "
            "Leave it out, or use the Fourier method."
        )
    if request.epsilon:
        raise InputError(
            f"{cause} is exact, so --epsilon has no meaning. Leave it out, or use --method fourier."
        )


def _check_fourier(request: Request) -> None:
    if request.basis == "ccx":
        raise InputError("--method fourier needs rotations, which --basis ccx lacks. Leave one of them out.")
    if request.uncompute == "measure":
        advice = "Leave it out" if request.operation == "qft" else "Use --method ripple or auto"
        raise InputError(f"The Fourier method has no temporary ANDs for --uncompute measure. {advice}.")
