"""Holds the outermost steps of a circuit against a formula, a division, a root or a phase oracle."""

from qasmgen.arithmetic.operation import Composite, Divide, Operation, SquareRoot


def is_formula(operation: Operation) -> bool:
    """Whether `prove_formula` is for it. That loads Z3, which is slow, and this does not."""
    return operation.phase or isinstance(operation.function, Composite | Divide | SquareRoot)
