"""Seeded random formulas, and their values as Python itself computes them."""

import ast
import math
from fractions import Fraction

_BINARY = ["+", "-", "*", "//", "%", "&", "|", "<", "<=", ">", ">=", "==", "!=", "and", "or"]
_SHAPES = [
    *(f"{{}} {symbol} {{}}" for symbol in _BINARY),
    *("{} // {}", "{} % {}", "{} // {k}", "{} % {k}", "{} >> {n}", "{} << {n}", "{} & {k}", "({})**2"),
    *("-{}", "~{}", "(not {})", "{} < {} <= {}", "{} if {} else {}", "abs({})", "isqrt({})", "popcount({})"),
    *("min({}, {})", "max({}, {}, {})", "xor({}, {})", "pow({}, -1, {m})", "pow({}, {n}, {m})"),
    *("[{k}, {m}, 0, {n}, 7][{}]", "[{m}, {}][{}]"),
]


def random_formula(rng, names, depth):
    """Brackets are often left out, so that precedence is tried too."""
    if not depth or rng.random() < 0.1:
        return rng.choice(names) if rng.random() < 0.8 else str(rng.randint(-4, 9))
    shape = rng.choice(_SHAPES)
    parts = [random_formula(rng, names, depth - 1) for _ in range(shape.count("{}"))]
    is_loose = [rng.random() < 0.3 and not any(word in p for word in ("<<", ">>", " if ")) for p in parts]
    parts = [part if loose else f"({part})" for part, loose in zip(parts, is_loose, strict=True)]
    return shape.format(*parts, k=rng.randint(-5, 9), n=rng.randint(0, 3), m=rng.randint(2, 13))


class _Total(ast.NodeTransformer):
    """Where Python would raise, or count from the end of a list, a formula has a value."""

    def visit_BinOp(self, node):
        self.generic_visit(node)
        name = {ast.FloorDiv: "quotient", ast.Mod: "remainder", ast.Div: "Fraction"}.get(type(node.op))
        return ast.Call(ast.Name(name, ast.Load()), [node.left, node.right], []) if name else node

    def visit_Subscript(self, node):
        self.generic_visit(node)
        return ast.Call(ast.Name("entry", ast.Load()), [node.value, node.slice], [])

    def visit_UnaryOp(self, node):
        self.generic_visit(node)
        node.operand = ast.UnaryOp(ast.UAdd(), node.operand)  # ~ of a bool is deprecated
        return node


_FUNCTIONS = {
    "Fraction": Fraction,
    "quotient": lambda x, y: x // y if y else 0,
    "remainder": lambda x, y: x % y if y else x,
    "entry": lambda table, index: table[index] if 0 <= index < len(table) else 0,
    "isqrt": lambda x: math.isqrt(x) if x > 0 else 0,
    "popcount": lambda x: x.bit_count(),
    "xor": lambda x, y: x ^ y,
    "pow": lambda x, k, m: pow(x, k, m) if k >= 0 or math.gcd(x, m) == 1 else 0,
}


def in_python(text):
    """The formula as a function of its variables' values."""
    code = compile(ast.fix_missing_locations(_Total().visit(ast.parse(text, mode="eval"))), "formula", "eval")

    def function(**values):
        return +eval(code, _FUNCTIONS | {name: int(x) if x == int(x) else x for name, x in values.items()})

    return function
