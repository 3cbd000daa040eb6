"""Checks named values against a command's options, and makes a request of them."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from qasmgen.errors import InputError, quoted, suggestion
from qasmgen.request.commands import COMMANDS
from qasmgen.request.options import OPTIONS, Request, key, option_name
from qasmgen.request.values import read_choice, read_weights


def make_request(fields: Mapping[str, object], folder: Path | None = None) -> Request:
    """The keys are "operation" and the long options. A weights file is read only if its `folder` is given."""
    given: dict[str, Any] = {}
    for spelling, value in fields.items():
        name = option_name(spelling)
        if name in given:
            raise InputError(f"{key(name)} is given twice. Keep one.")
        if value is not None:
            given[name] = value
    if "operation" not in given:
        raise InputError(f"No operation is named. Choose from: {', '.join(COMMANDS)}.")
    try:
        operation = read_choice(tuple(COMMANDS))(given.pop("operation"))
    except InputError as error:
        raise InputError(f"operation: {error}") from None
    options = {name: _read(operation, name, value) for name, value in given.items()}
    request = _with_weights(Request(operation, **options), folder)
    if request.measure and request.measure_all:
        raise InputError("--measure-all includes --measure. Give one of them.")
    if request.dimension is not None:
        for name in sorted(options.keys() & {"basis", "layout", "uncompute", "epsilon"}):
            if options[name] == getattr(Request, name):  # past here, a default looks like no option at all
                raise InputError(
                    f"--{name} is for qubits, so it has no meaning with --dimension. Leave it out."
                )
        return request  # qudits have formats and refusals of their own
    if request.digits or request.dialect == "cirq":
        option = f"--digits {request.digits}" if request.digits else "--dialect cirq"
        raise InputError(f"{option} is for qudits. Add --dimension, or leave it out.")
    if request.dialect != "portable" and request.qasm == "2":
        raise InputError(f"--dialect {request.dialect} is OpenQASM 3. Leave out --qasm 2.")
    return replace(request, qasm="3" if request.dialect != "portable" or request.qasm == "3" else None)


def not_offered(operation: str, name: str) -> InputError:
    return InputError(
        f"--{key(name)} has no meaning for {operation}. Leave it out, or see qasmgen {operation} --help."
    )


def _read(operation: str, name: str, value: object) -> Any:
    offered = COMMANDS[operation].options
    if name not in OPTIONS:
        raise InputError(f"{quoted(key(name))} is not an option. {suggestion(key(name), map(key, offered))}")
    if name not in offered:
        raise not_offered(operation, name)
    try:
        return OPTIONS[name].read(value)
    except InputError as error:
        raise InputError(f"--{key(name)}: {error}") from None


def _with_weights(request: Request, folder: Path | None) -> Request:
    """Holds the weights in place of their file's name, so that the header can stand alone."""
    if not request.weights_file:
        if request.column:
            raise InputError(f"--column {quoted(request.column)} needs --weights-file. Add it.")
        return request
    if request.weights:
        raise InputError("--weights and --weights-file both give the weights. Keep one.")
    if folder is None:
        raise InputError("A header cannot name a weights file. List the weights.")
    from qasmgen.files.weights import read_weights_file  # few requests need it, and start-up time counts

    path = request.weights_file if request.weights_file == "-" else str(folder / request.weights_file)
    weights = read_weights(read_weights_file(path, request.column or None))
    return replace(request, weights=weights, weights_file="", column="")
