"""Puts an operation on wires, as blocks."""

from qasmgen.arithmetic.numbers import is_power_of_two
from qasmgen.arithmetic.operation import (
    DIVIDEND,
    Comparison,
    Composite,
    Divide,
    Formula,
    Operation,
    Power,
    SquareRoot,
    Transform,
)
from qasmgen.arithmetic.polynomial import Polynomial
from qasmgen.arithmetic.registers import CONTROL
from qasmgen.arithmetic.types import NumberType
from qasmgen.circuit.blocks import (
    Addition,
    Block,
    Circuit,
    Compare,
    Exponentiation,
    FourierTransform,
    Inverse,
    ModularAddition,
    Scaling,
    Within,
    first_wires,
)
from qasmgen.circuit.words import Value, Wires, Word
from qasmgen.synthesis.division import divided, rooted
from qasmgen.synthesis.formulas import Setting, compared, evaluated, marked


def synthesize(operation: Operation) -> Circuit:
    blocks = _Synthesis(operation).forward()
    return Circuit(operation.registers, [Inverse(blocks)] if operation.inverse else blocks)


class _Synthesis:
    def __init__(self, operation: Operation) -> None:
        *starts, self.first_work = first_wires(operation.registers)
        self.operation, self.words = operation, {}
        self.target: Wires = ()
        self.old: NumberType | None = None
        for register, start in zip(operation.registers, starts, strict=True):
            wires = range(start, start + register.size)
            if register.name == operation.result:
                self.target, self.old = tuple(wires), register.before
            elif register.before:
                self.words[register.name] = Word(wires, register.before.signed, register.below)
        self.control = self.words.pop(CONTROL).wires[0] if operation.controlled else None

    def forward(self) -> list[Block]:
        operation = self.operation
        setting = Setting(self.words, self.target, self.old, self.control, self.first_work)
        match operation.function:
            case Divide(divisor):
                wires, old = tuple(self.words[DIVIDEND].wires), operation.operand_types[DIVIDEND]
                number = self.words[divisor] if isinstance(divisor, str) else divisor
                return divided(self.target, wires, old, number, setting.active, self.first_work)
            case SquareRoot():
                return rooted(self.target, self.words[DIVIDEND], setting.active, self.first_work)
            case Composite(nodes, Comparison() as top):
                return (marked if operation.phase else compared)(setting, nodes, top)
            case Composite(nodes, Formula() as top):
                return evaluated(setting, nodes, top, operation.modulus)
            case Comparison() as top if operation.phase:
                return marked(setting, {}, top)
        return [self._one_block()]

    def _one_block(self) -> Block:
        target, modulus = self.target, self.operation.modulus
        match self.operation.function:
            case Transform(swaps):
                return FourierTransform(target, swaps, self.control)
            case Comparison(difference, relation):
                return Compare(target, Value(difference, self.words), relation, self.old, self.control)
            case Power(base, exponent):
                assert modulus
                out = tuple(range(self.first_work, self.first_work + len(target))) if self.old else target
                power = Exponentiation(out, base, tuple(self.words[exponent].wires), modulus, self.control)
                if not self.old:
                    return power
                return Within(out, [power], [self._added(Value.of(Word(out, below=modulus)), None)])
            case Formula() as formula if self.operation.in_place:
                return self._in_place(formula.polynomial)
            case Formula(polynomial, rounding, span):
                value = Value(polynomial, self.words, span)
                if rounding == "exact":
                    return self._added(value, self.control)
                return Addition(target, value, self.old, self.control, rounding=rounding)
        raise TypeError("This function takes several blocks.")

    def _in_place(self, polynomial: Polynomial) -> Block:
        """The polynomial is a multiple of the old number, or else that number or its negative plus others."""
        assert self.old
        result = self.operation.result
        factor = int(polynomial.coefficient(result))
        others = Polynomial({m: c for m, c in polynomial.terms.items() if m != ((result, 1),)})
        if factor != 1 and not others.terms:
            return Scaling(self.target, factor, self.operation.modulus or 0, self.old, self.control)
        return self._added(Value(others, self.words), self.control, negates=factor < 0)

    def _added(self, value: Value, control: int | None, negates: bool = False) -> Block:
        modulus = self.operation.modulus
        if modulus and not is_power_of_two(modulus):
            return ModularAddition(self.target, value, modulus, self.old, control, negates)
        return Addition(self.target, value, self.old, control, negates)
