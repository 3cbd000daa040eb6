"""A named register, and the names that every toolchain accepts."""

import re
from collections.abc import Collection
from dataclasses import dataclass, replace

from qasmgen.arithmetic.types import NumberType

CONTROL, OUT, WORK = "ctl", "out", "work"

# Gates, constants and keywords of OpenQASM 2 and 3, and of the loaders' own libraries.
_RESERVED_TEXT = """
    angle arccos arcsin arctan acos asin atan array barrier bit bool box break cal case ceiling complex
    const continue cos creg ctrl def default defcal defcalgrammar delay dim dt duration durationof else end
    euler exp extern false float floor for gate gphase if im imag in include input int inv let ln log
    measure mod ms mutable negctrl nop ns opaque output pi popcount pow pragma qreg qubit readonly real reset
    return rotl rotr s sin sizeof sqrt stretch switch tan tau true uint us void while
    c3sqrtx c3x c4x ccnot ccx ccz ch cnot cp cphase cphaseshift crx cry crz cs csdg cswap csx csxdg cu cu1
    cu2 cu3 cv cvdg cx cy cz dcx ecr gpi gpi2 h i id iden iswap iswapdg mcx mcphase p peres phase phaseshift
    prx pswap r rc3x rccx rx rxx ry ryy rz rzx rzz sdg si swap sx sxdg t tdg teleport ti u u0 u1 u1q u2 u3
    unitary v vdg vi x xx xx_minus_yy xx_plus_yy xy y yy z zz
"""
_RESERVED = frozenset(_RESERVED_TEXT.split()) | {CONTROL, OUT, WORK}


@dataclass(frozen=True, slots=True)
class Register:
    """A type narrower than the register covers its low qubits; the others are 0."""

    name: str
    before: NumberType | None  # None: starts at 0
    after: NumberType | None  # None: ends at 0
    below: int | None = None  # the circuit is right only for values in 0 .. below-1
    variable: str | None = None  # the user's name for it, where that had to change

    @property
    def size(self) -> int:
        return max(self.before.bits if self.before else 0, self.after.bits if self.after else 0)

    @property
    def type_names(self) -> list[str]:
        """Before and after, or just one where they agree."""
        return list(dict.fromkeys(str(kind) for kind in (self.before, self.after) if kind))

    def inverted(self) -> "Register":
        return self if self.name == WORK else replace(self, before=self.after, after=self.before)


def safe_name(variable: str, taken: Collection[str]) -> str:
    """The variable's name, or a new one if a loader would refuse it. Names from c_ hold measurements."""
    if variable not in _RESERVED and re.match(r"(?!c_)[a-z]", variable):
        return variable
    name = f"v_{variable}"
    while name in taken:
        name = f"v_{name}"
    return name


def safe_names(variables: Collection[str]) -> dict[str, str]:
    """The register of each variable."""
    names, taken = {}, set(variables)
    for variable in variables:
        names[variable] = safe_name(variable, taken)
        taken.add(names[variable])
    return names


def numbered_names(stem: str, count: int) -> list[str]:
    """Padded to one length, so that name order is number order."""
    digits = len(str(count - 1))
    return [f"{stem}{index:0{digits}}" for index in range(count)]
