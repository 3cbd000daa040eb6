"""Finds unknown names in code that never runs, such as a branch not taken or a subroutine never called."""

from collections.abc import Collection

from openqasm3 import ast

from qasmgen.errors import InputError, quoted, suggestion
from qasmgen.reader.builder import Builder
from qasmgen.reader.syntax import descendants


def check_names(statement: ast.QASMNode, builder: Builder, functions: Collection[str]) -> None:
    """A name passes if it is declared outside the statement, or anywhere in it."""
    nodes = list(descendants(statement))
    local = {name.name for name in map(_declared, nodes) if name}
    gate_names = {id(node.name) for node in nodes if isinstance(node, ast.QuantumGate)}
    for node in reversed(nodes):
        if not isinstance(node, ast.Identifier):
            continue
        name, is_gate = node.name, id(node) in gate_names
        is_declared = name in builder.scope or name in local or name in functions
        if not (name in builder.gates if is_gate else is_declared):
            builder.place = builder.place._replace(lines_in=node.span.start_line - 1 if node.span else 0)
            if is_gate:
                builder.gate(name)
            raise InputError(f"{quoted(name)} is not declared here. {suggestion(name, builder.scope)}")


def _declared(node: ast.QASMNode) -> ast.Identifier | None:
    match node:
        case ast.ClassicalDeclaration() | ast.ConstantDeclaration() | ast.ForInLoop():
            return node.identifier
        case ast.ClassicalArgument() | ast.QuantumArgument():
            return node.name
        case ast.AliasStatement():
            return node.target
    return None
