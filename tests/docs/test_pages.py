import re
import subprocess
import sys
from pathlib import Path

import pytest

import qasmgen
from tests.docs.reference import PAGE, reference
from tests.docs.snippets import ROOT, code_blocks, run_blocks

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def test_the_command_reference_is_current():
    assert PAGE.read_text(encoding="utf-8") == reference(), "Run make docs."


@pytest.mark.parametrize(
    "page",
    [
        "README.md",
        "docs/numbers.md",
        "docs/format.md",
        "docs/methods.md",
        "docs/line.md",
        "docs/architecture.md",
    ],
)
def test_the_commands_on_a_page_print_what_it_shows(page, tmp_path):
    blocks = code_blocks(page)
    assert {"sh", "text"} <= {block.language for block in blocks}
    run_blocks(blocks, tmp_path)


def test_make_example(tmp_path):
    already_installed = ["--old-file=.venv/has-product", f"BIN={Path(sys.executable).parent}"]
    command = ["make", "-f", ROOT / "Makefile", "example", *already_installed]
    assert f"out = {200 * 123}\n" in subprocess.check_output(command, cwd=tmp_path, text=True)
    assert (tmp_path / "output/example/mul8.qasm").exists()


def test_the_readme_has_todays_gate_counts():
    rows = re.findall(r"^\| `(.+?)` \| (CX|Toffolis) \| ([\d,]+)", PAGES[0].read_text("utf-8"), re.MULTILINE)
    assert len(rows) >= 4
    for command, gates, shown in rows:
        cost = qasmgen.cost(command)
        assert shown == f"{cost.two_qubit_gates if gates == 'CX' else cost.toffoli_count:,}", command


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere_and_the_readme_lists_the_page(page):
    for target in re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text(encoding="utf-8")):
        assert (page.parent / target).exists(), target
    assert page == PAGES[0] or f"(docs/{page.name})" in PAGES[0].read_text(encoding="utf-8")
