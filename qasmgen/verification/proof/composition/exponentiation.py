"""A power is a table for the low bits of its exponent, and then a scaling for each window of the others."""

from collections.abc import Sequence

from qasmgen.verification.budget import spend
from qasmgen.verification.proof.statements import Exponentiation, Lookup, PowerScaling
from qasmgen.verification.proof.tree import Leaf, Node, Unproved


def prove_exponentiation(does: Exponentiation, parts: Sequence[Node]) -> None:
    """Once k bits are done, the target is base^(those bits), or 0 if the control is off."""
    modulus, switch = does.modulus, () if does.control is None else (does.control,)
    named = {*does.read, *does.changed}
    steps = [part.does for part in parts if isinstance(part, Leaf) and not part.garbage]
    if len(steps) != len(parts) or any(isinstance(p, Leaf) and named.intersection(p.scratch) for p in parts):
        raise Unproved("its steps are not a table and scalings on free work qubits")
    if not steps or not isinstance(first := steps[0], Lookup) or first.target != does.target:
        raise Unproved("it does not start with a table")
    done = len(first.address) - len(switch)
    spend((len(first.table) + len(does.exponent)) * (20 + (modulus.bit_length() ** 2 >> 13)))
    powers = [pow(does.base, low, modulus) for low in range(1 << done)]
    table = (*[0] * (len(powers) * len(switch)), *powers)
    if first.address != does.exponent[:done] + switch or first.table != table:
        raise Unproved("its first table does not hold the powers of its base")
    factor = pow(does.base, 1 << done, modulus)
    for step in steps[1:]:
        size = len(step.read)
        if step != PowerScaling(does.target, factor, does.exponent[done : done + size], modulus):
            raise Unproved("a step does not multiply by the next power of its base")
        done, factor = done + size, pow(factor, 1 << size, modulus)
    if done < len(does.exponent) and factor != 1 % modulus:
        raise Unproved("its steps leave out bits of the exponent")
