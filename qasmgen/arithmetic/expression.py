"""The parser for numbers and expressions. Text is never evaluated as Python."""

import re
from collections.abc import Callable, Collection, Iterator
from fractions import Fraction
from typing import NamedTuple, NoReturn

from qasmgen.arithmetic.numbers import LITERAL, TOO_LARGE, common_denominator, parse_literal, size_in_bits
from qasmgen.arithmetic.polynomial import Polynomial
from qasmgen.errors import InputError, quoted, suggestion
from qasmgen.limits import MAX_EXPRESSION_BYTES, MAX_NESTING, MAX_NUMBER_BITS

RELATION_SYMBOLS = {"lt": "<", "le": "<=", "gt": ">", "ge": ">=", "eq": "==", "ne": "!="}
NAME = r"[A-Za-z_][A-Za-z0-9_]*"

_RELATIONS = {symbol: name for name, symbol in RELATION_SYMBOLS.items()}
_TYPOGRAPHIC = {"−": "-", "–": "-", "×": "*", "·": "*", "≤": "<=", "≥": ">=", "≠": "!=", "**": "^"}
_TOKEN = re.compile(rf"(?P<number>{LITERAL})|(?P<name>{NAME})|(?P<symbol>\*\*|[<>=!]=|\S)")
_MAX_EXPANSION_STEPS = 200_000  # about a second of multiplying out


class Expression(NamedTuple):
    polynomial: Polynomial  # for a comparison, the left side minus the right
    relation: str | None


class _Token(NamedTuple):
    kind: str
    text: str
    position: int


def parse_expression(text: str, variables: Collection[str]) -> Expression:
    return _Parser(text, variables).whole()


def parse_number(text: str) -> Fraction:
    """An exact number, such as 12, -0x1f, 0.1, 1/3 or 2^64-59."""
    if len(text) < 19 and text.isascii() and text.isdigit():
        return Fraction(int(text))
    return _Parser(text, None).whole().polynomial.constant_term


def plain_text(text: str, longest: int = 200) -> str:
    """An expression that has been parsed, on one short line of ASCII."""
    line = " ".join("".join(_TYPOGRAPHIC.get(character, character) for character in text).split())
    return line if len(line) <= longest else f"{line[: longest - 3]}..."


class _Parser:
    """Recursive descent. With no variables to offer, it reads a number."""

    def __init__(self, text: str, variables: Collection[str] | None) -> None:
        if len(text.encode(errors="replace")) > MAX_EXPRESSION_BYTES:
            raise InputError(f"{quoted(text)} is over {MAX_EXPRESSION_BYTES // 1024} kB long; shorten it.")
        self.text = text
        self.variables = variables
        self.tokens = self._tokens()
        self.token = next(self.tokens)
        self.depth = 0
        self.steps = 0

    def whole(self) -> Expression:
        polynomial, relation = self._sum(), None
        if self.token.text in _RELATIONS and self.variables is not None:
            relation = _RELATIONS[self._take().text]
            polynomial -= self._sum()
        if self.token.kind != "end":
            self._unexpected("an operator")
        return Expression(polynomial, relation)

    def _tokens(self) -> Iterator[_Token]:
        for match in _TOKEN.finditer(self.text):
            yield _Token(str(match.lastgroup), _TYPOGRAPHIC.get(match[0], match[0]), match.start())
        while True:
            yield _Token("end", "", len(self.text))

    def _take(self) -> _Token:
        taken, self.token = self.token, next(self.tokens)
        return taken

    def _sum(self) -> Polynomial:
        start, parts = self.token, [self._product()]
        while self.token.text in ("+", "-"):
            sign = -1 if self._take().text == "-" else 1
            parts.append(self._product().scaled(sign))
        if len(parts) == 1:
            return parts[0]
        self._charge(sum(map(_weight, parts)), start)
        common_denominator(value for part in parts for value in part.terms.values())  # refuses a huge one
        return self._checked(Polynomial.sum(parts), start)

    def _product(self) -> Polynomial:
        result = self._signed()
        while self.token.text in ("*", "/"):
            operator = self._take()
            factor = self._signed()
            result = self._multiply(
                result, factor if operator.text == "*" else self._reciprocal(factor, operator), operator
            )
        return result

    def _signed(self) -> Polynomial:
        sign = 1
        while self.token.text in ("+", "-"):
            sign *= -1 if self._take().text == "-" else 1
        base = self._atom()
        if self.token.text == "^":
            operator = self._take()
            base = self._power(base, self._nested(self._signed, operator), operator)
        return base.scaled(sign)

    def _atom(self) -> Polynomial:
        token = self.token
        if token.kind == "number":
            try:
                return Polynomial.constant(parse_literal(self._take().text))
            except InputError as error:
                self._fail(str(error), token)
        if token.kind == "name" and self.variables is not None:
            if token.text not in self.variables:
                known = suggestion(token.text, self.variables) if self.variables else ""
                advice = f"Declare it, as in --var {token.text[:40]}:u4. {known}".rstrip(". ")
                self._fail(f"the variable {quoted(token.text)} has no type. {advice}", token)
            return Polynomial.variable(self._take().text)
        if token.text != "(":
            self._unexpected("a number" if self.variables is None else "a number, a variable or (")
        inner = self._nested(self._sum, self._take())
        if self.token.text != ")":
            self._unexpected(")")
        self._take()
        return inner

    def _nested(self, rule: Callable[[], Polynomial], opener: _Token) -> Polynomial:
        self.depth += 1
        if self.depth > MAX_NESTING:
            self._fail(f"this nests over {MAX_NESTING} deep, which is the limit; flatten it", opener)
        inner = rule()
        self.depth -= 1
        return inner

    def _reciprocal(self, divisor: Polynomial, operator: _Token) -> Polynomial:
        if not divisor.is_constant:
            self._fail("only a constant can divide", operator)
        if not divisor.terms:
            self._fail("this divides by zero", operator)
        return Polynomial.constant(1 / divisor.constant_term)

    def _power(self, base: Polynomial, exponent: Polynomial, operator: _Token) -> Polynomial:
        if not exponent.is_constant or exponent.denominator != 1:
            self._fail("a power must be a whole constant", operator)
        remaining = int(exponent.constant_term)
        if remaining < 0:
            base, remaining = self._reciprocal(base, operator), -remaining
        if remaining > MAX_NUMBER_BITS:
            if not base.is_constant or size_in_bits(base.constant_term) > 1:
                self._fail(TOO_LARGE, operator)
            remaining = 2 + remaining % 2  # the base is 0, 1 or -1
        result = Polynomial.constant(1)
        for digit in f"{remaining:b}":
            result = self._multiply(result, result, operator)
            if digit == "1":
                result = self._multiply(result, base, operator)
        return result

    def _multiply(self, left: Polynomial, right: Polynomial, operator: _Token) -> Polynomial:
        self._charge(_weight(left) * len(right.terms) + _weight(right) * len(left.terms) >> 1, operator)
        return self._checked(left * right, operator)

    def _charge(self, steps: int, token: _Token) -> None:
        self.steps += steps
        if self.steps > _MAX_EXPANSION_STEPS:
            self._fail("this multiplies out to too many terms; use lower powers or fewer factors", token)

    def _checked(self, polynomial: Polynomial, token: _Token) -> Polynomial:
        for monomial, coefficient in polynomial.terms.items():
            if max([size_in_bits(coefficient), *(power for _, power in monomial)]) > MAX_NUMBER_BITS:
                self._fail(TOO_LARGE, token)
        return polynomial

    def _unexpected(self, wanted: str) -> NoReturn:
        token = self.token
        found = "the end" if token.kind == "end" else quoted(token.text)
        hint = ""
        if self.variables is None:
            hint = ". Write a number like 12, -3, 0x1f, 0.25, 1/3 or 2^64-59"
        elif token.text in _RELATIONS:
            hint = ". Only one comparison is allowed, outside all brackets"
        elif token.text == "=":
            hint = ". Write == to compare"
        elif token.kind in ("name", "number") or token.text == "(":
            hint = ". Write * to multiply"
        self._fail(f"expected {wanted}, but found {found}{hint}", token)

    def _fail(self, problem: str, token: _Token) -> NoReturn:
        problem += "" if problem.endswith("?") else "."
        if self.variables is None:
            raise InputError(f"{quoted(self.text)}: {problem}")
        start = max(0, token.position - 40)
        excerpt = "".join(c if c.isprintable() else " " for c in self.text[start : token.position + 30])
        pointer = " " * (token.position - start) + "^"
        raise InputError(f"Column {token.position + 1}: {problem}\n  {excerpt}\n  {pointer}")


def _weight(polynomial: Polynomial) -> int:
    """The work of handling each term once: long monomials and huge numbers count for more."""
    return sum(
        1 + len(monomial) // 4 + size_in_bits(coefficient) // 256
        for monomial, coefficient in polynomial.terms.items()
    )
