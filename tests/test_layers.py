import ast

from tests.docs.snippets import ROOT

LAYERS = """
    limits errors progress arithmetic files request header circuit synthesis lowering writer reader simulation
    verification qudits draw pipeline costing api __init__ cli __main__
"""
GENERATOR = ("circuit", "synthesis", "lowering", "writer")


def test_imports_point_one_way():
    order = LAYERS.split()
    for path in (ROOT / "qasmgen").rglob("*.py"):
        layer = path.relative_to(ROOT / "qasmgen").parts[0].removesuffix(".py")
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.module.startswith("qasmgen"):
                imported = [*node.module.split("."), node.names[0].name][1].replace("__version__", "__init__")
                assert order.index(imported) <= order.index(layer), f"{path} imports {node.module}"
                is_checker = layer in ("reader", "simulation", "verification")
                assert not (is_checker and imported in GENERATOR), f"{path} imports {node.module}"
