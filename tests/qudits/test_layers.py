from tests.docs.snippets import ROOT


def test_the_checker_shares_no_code_with_the_generator():
    paths = list((ROOT / "qasmgen/qudits/reading").rglob("*.py"))
    assert paths and not [path.name for path in paths if "qudits.writing" in path.read_text(encoding="utf-8")]
