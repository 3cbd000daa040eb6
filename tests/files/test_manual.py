from tests.docs.snippets import code_blocks, run_blocks


def test_the_examples_of_input_files_run(tmp_path):
    blocks = code_blocks("docs/inputs.md")
    shown = {block.language: block.code for block in blocks}
    (tmp_path / "taps.csv").write_text(shown["csv"], encoding="utf-8")
    (tmp_path / "circuits.toml").write_text(shown["toml"], encoding="utf-8")
    run_blocks(blocks, tmp_path)
    same = ("from_file.qasm", "from_list.qasm", "circuits/filter/taps.qasm")
    assert len({(tmp_path / name).read_text() for name in same}) == 1
    assert len(list((tmp_path / "circuits").rglob("*.qasm"))) == 6
