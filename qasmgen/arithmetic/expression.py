"""The parser for numbers and formulas, with Python's precedence. Text is never evaluated as Python."""

from collections.abc import Callable, Collection, Mapping
from fractions import Fraction
from typing import NamedTuple, NoReturn, TypeVar

from qasmgen.arithmetic import functions
from qasmgen.arithmetic.graph import Graph
from qasmgen.arithmetic.nodes import RELATION_SYMBOLS, Nodes, needed
from qasmgen.arithmetic.numbers import parse_literal
from qasmgen.arithmetic.polynomial import Polynomial
from qasmgen.arithmetic.registers import safe_names
from qasmgen.arithmetic.tokens import Token, pointing_at, tokens_of
from qasmgen.arithmetic.types import NumberType
from qasmgen.errors import InputError, quoted, suggestion
from qasmgen.limits import MAX_NESTING

_Result = TypeVar("_Result")

_RELATIONS = {symbol: name for name, symbol in RELATION_SYMBOLS.items()}
_CHOICE, _OR, _AND, _NOT, _RELATION, _BIT_OR, _BIT_AND, _SHIFT, _SUM, _PRODUCT, _SIGN = range(11)
_POLYNOMIAL_LEVELS = {"+": _SUM, "-": _SUM, "*": _PRODUCT, "/": _PRODUCT}
_LEVELS = {
    "if": _CHOICE,
    "or": _OR,
    "and": _AND,
    "|": _BIT_OR,
    "&": _BIT_AND,
    "<<": _SHIFT,
    ">>": _SHIFT,
    "//": _PRODUCT,
    "%": _PRODUCT,
    **dict.fromkeys(_RELATIONS, _RELATION),
    **_POLYNOMIAL_LEVELS,
}
_HINTS = {
    "=": "Write == to compare",
    "&&": "Write and",
    "||": "Write or",
    "!": "Write not",
    "?": "Write x if c else y",
    "[": "Only a table can be indexed, as in [7, 0, 2][i]. For a bit, write x >> 3 & 1",
}
_TOO_DEEP = f"this nests over {MAX_NESTING} deep, which is the limit; flatten it"


class Expression(NamedTuple):
    """Its polynomials read nodes, and the variables' registers in their units."""

    polynomial: Polynomial  # where it is one comparison, the left side minus the right
    relation: str | None
    nodes: Nodes


def parse_expression(text: str, variables: Mapping[str, NumberType]) -> Expression:
    return _FormulaParser(text, variables).expression()


def parse_polynomial(text: str, variables: Collection[str]) -> Polynomial:
    return _Parser(text, {name: Polynomial.variable(name) for name in variables}).whole()


def parse_number(text: str) -> Fraction:
    """An exact number, such as 12, -0x1f, 0.1, 1/3 or 2^64-59."""
    if len(text) < 19 and text.isascii() and text.isdigit():
        return Fraction(int(text))
    return _Parser(text, None).whole().constant_term


class _Parser:
    """Reads a polynomial by precedence climbing. With no variables to offer, it reads a number."""

    levels = _POLYNOMIAL_LEVELS

    def __init__(self, text: str, variables: Mapping[str, Polynomial] | None) -> None:
        self.text, self.variables = text, variables
        self.graph = Graph({})
        self.ahead = tokens_of(text)[::-1]
        self.token = self.ahead.pop()
        self.depth = 0

    def whole(self) -> Polynomial:
        try:
            value = self.operation(_CHOICE)
        except RecursionError:  # many operators at each depth
            self.fail(_TOO_DEEP, self.token)
        if self.token.kind != "end":
            self.unexpected("an operator")
        return value

    def operation(self, loosest: int) -> Polynomial:
        """An operand, and all operators after it that bind at least this tightly."""
        start, value = self.token, self.operand(loosest)
        while (level := self.levels.get(self.token.text, -1)) >= loosest:
            if level == _SUM:
                value = self.terms(value, start)
            elif self.token.text in ("*", "/"):
                operator = self.take()
                apply = self.graph.multiply if operator.text == "*" else self.graph.divide
                value = self.at(operator, apply, value, self.operand(_SIGN))
            else:
                value = self.infix(value, level)
        return value

    def terms(self, first: Polynomial, start: Token) -> Polynomial:
        parts = [first]
        while self.token.text in ("+", "-"):
            sign = -1 if self.take().text == "-" else 1
            parts.append(self.operation(_PRODUCT).scaled(sign))
        return self.at(start, self.graph.total, parts)

    def infix(self, left: Polynomial, level: int) -> Polynomial:
        """An operator that polynomials lack, and its right side."""
        self.unexpected("an operator")

    def other_atom(self, loosest: int) -> Polynomial | None:
        """An operand that polynomials lack, if one starts here."""
        return None

    def operand(self, loosest: int) -> Polynomial:
        sign = 1
        while self.token.text in ("+", "-"):
            sign, loosest = -sign if self.take().text == "-" else sign, _SIGN
        base = self.other_atom(loosest) or self.atom()
        if self.token.text == "^":
            operator = self.take()
            base = self.at(operator, self.graph.power, base, self.nested(_SIGN, operator))
        return base.scaled(sign)

    def atom(self) -> Polynomial:
        token = self.token
        if token.kind == "number":
            return Polynomial.constant(self.at(token, parse_literal, self.take().text))
        if token.kind == "name" and self.variables is not None:
            if token.text not in self.variables:
                self.unknown(self.variables)
            return self.variables[self.take().text]
        if token.text != "(":
            self.unexpected("a number" if self.variables is None else "a number, a variable or (")
        inner = self.nested(_CHOICE, self.take())
        self.expect(")")
        return inner

    def nested(self, loosest: int, opener: Token) -> Polynomial:
        self.depth += 1
        if self.depth > MAX_NESTING:
            self.fail(_TOO_DEEP, opener)
        inner = self.operation(loosest)
        self.depth -= 1
        return inner

    def take(self) -> Token:
        taken, self.token = self.token, self.ahead.pop()
        return taken

    def expect(self, text: str) -> None:
        if self.token.text != text:
            self.unexpected(text)
        self.take()

    def at(self, token: Token, function: Callable[..., _Result], *arguments: object) -> _Result:
        """Calls a function, and makes its errors point at the token."""
        try:
            return function(*arguments)
        except InputError as error:
            self.fail(str(error), token)

    def unknown(self, variables: Collection[str]) -> NoReturn:
        name = self.token.text
        known = suggestion(name, variables) if variables else ""
        advice = f"Declare it, as in --var {name[:40]}:u4. {known}"
        self.fail(f"the variable {quoted(name)} has no type. {advice}", self.token)

    def unexpected(self, wanted: str) -> NoReturn:
        token = self.token
        hint = _HINTS.get(token.text, "")
        if self.variables is None:
            hint = "Write a number like 12, -3, 0x1f, 0.25, 1/3 or 2^64-59"
        elif token.text in _LEVELS:
            hint = "" if token.text in self.levels else "Only a polynomial will do here"
        elif token.kind in ("name", "number") or token.text == "(":
            hint = "" if token.text in ("else", "not") else "Write * to multiply"
        found = "the end" if token.kind == "end" else quoted(token.text)
        self.fail(f"expected {wanted}, but found {found}. {hint}", token)

    def fail(self, problem: str, token: Token) -> NoReturn:
        problem = problem.rstrip(". ") + ("" if problem.endswith("?") else ".")
        if self.variables is None:
            raise InputError(f"{quoted(self.text)}: {problem}")
        raise InputError(pointing_at(token, self.text, problem))


class _FormulaParser(_Parser):
    """Adds all that is not a polynomial. A declared name is a variable wherever one could stand."""

    levels = _LEVELS

    def __init__(self, text: str, variables: Mapping[str, NumberType]) -> None:
        names = safe_names(variables)
        self.values = {"False": Polynomial.constant(0), "True": Polynomial.constant(1)}
        for variable, kind in variables.items():
            self.values[variable] = Polynomial.variable(names[variable]).scaled(
                Fraction(1, 1 << kind.fraction)
            )
        super().__init__(text, self.values)
        self.declared = variables
        self.graph = Graph({names[variable]: kind for variable, kind in variables.items()})
        self.last_comparison: tuple[Polynomial, Polynomial, str] | None = (
            None  # its value, difference, relation
        )

    def expression(self) -> Expression:
        start, value, relation = self.token, self.whole(), None
        if self.last_comparison and self.last_comparison[0] is value:
            _, value, relation = self.last_comparison
        self.at(start, self.graph.check_products, value)
        return Expression(value, relation, needed(self.graph.nodes, value.variables))

    def infix(self, left: Polynomial, level: int) -> Polynomial:
        if level == _CHOICE:
            return self.choices(left)
        if level == _RELATION:
            return self.comparisons(left)
        operator = self.take()
        right = self.operation(level + 1)
        return self.at(operator, functions.OPERATORS[operator.text], self.graph, left, right)

    def choices(self, value: Polynomial) -> Polynomial:
        cases = []
        while self.token.text == "if":
            cases.append((self.take(), self.operation(_OR), value))
            self.expect("else")
            value = self.operation(_OR)
        for keyword, condition, chosen in reversed(cases):
            value = self.at(keyword, functions.choice, self.graph, condition, chosen, value)
        return value

    def comparisons(self, left: Polynomial) -> Polynomial:
        value = None
        while self.token.text in _RELATIONS:
            operator, right = self.take(), self.operation(_BIT_OR)
            difference, relation = left - right, _RELATIONS[operator.text]
            test = self.at(operator, functions.compare, self.graph, difference, relation)
            self.last_comparison = (test, difference, relation) if value is None else None
            value = (
                test if value is None else self.at(operator, functions.conjunction, self.graph, value, test)
            )
            left = right
        assert value is not None
        return value

    def is_variable(self) -> bool:
        """Whether a word of the language stands here for a variable of that name."""
        after = self.ahead[-1]
        starts_operand = after.kind in ("number", "name") or after.text in ("(", "[", "~")
        return self.token.text in self.declared and (after.text in (*_LEVELS, "else") or not starts_operand)

    def other_atom(self, loosest: int) -> Polynomial | None:
        token = self.token
        if token.text == "not" and loosest <= _NOT and not self.is_variable():
            return self.at(token, functions.negation, self.graph, self.nested(_NOT, self.take()))
        if token.text == "~":
            return self.at(token, functions.complement, self.graph, self.nested(_SIGN, self.take()))
        if token.text == "[":
            entries = self.listed(self.take(), "]")
            if not entries or self.token.text != "[":
                self.fail("a table needs entries and an index, as in [7, 0, 2][i]", token)
            opener = self.take()
            index = self.nested(_CHOICE, opener)
            self.expect("]")
            return self.at(opener, functions.table, self.graph, entries, index)
        if token.kind == "name" and self.ahead[-1].text == "(" and token.text in functions.CALLS:
            call = functions.CALLS[self.take().text]
            arguments = self.listed(self.take(), ")")
            if not call.fewest <= len(arguments) <= (call.most or len(arguments)):
                self.fail(f"this has the wrong number of arguments. Write {call.example}", token)
            return self.at(token, call.build, self.graph, *arguments)
        return None

    def listed(self, opener: Token, closer: str) -> list[Polynomial]:
        items = []
        while self.token.text != closer:
            items.append(self.nested(_CHOICE, opener))
            if self.token.text != ",":
                break
            self.take()
        self.expect(closer)
        return items

    def unknown(self, variables: Collection[str]) -> NoReturn:
        name = self.token.text
        if name == "not":
            self.fail("not binds loosely, so it needs brackets here", self.token)
        if name in ("and", "or", "if", "else"):
            self.unexpected("a number, a variable or (")
        if self.ahead[-1].text == "(":
            self.fail(f"{quoted(name)} is not a function. {suggestion(name, functions.CALLS)}", self.token)
        super().unknown(self.declared)
