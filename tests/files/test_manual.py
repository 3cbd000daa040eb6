import re
import shlex
from pathlib import Path

from click.testing import CliRunner

from qasmgen.cli.main import qasmgen

MANUAL = (Path(__file__).parents[2] / "docs/inputs.md").read_text()


def blocks(language):
    return "".join(re.findall(rf"```{language}\n(.*?)```", MANUAL, re.DOTALL))


def test_the_examples_of_input_files_run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("taps.csv").write_text(blocks("csv"))
    Path("circuits.toml").write_text(blocks("toml"))
    for line in blocks("sh").splitlines():
        result = CliRunner().invoke(qasmgen, shlex.split(line)[1:], catch_exceptions=False)
        assert result.exit_code == 0, result.output
    same = ("from_file.qasm", "from_list.qasm", "circuits/filter/taps.qasm")
    assert len({Path(name).read_text() for name in same}) == 1
    assert len(list(Path("circuits").rglob("*.qasm"))) == 6
