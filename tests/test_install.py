"""Installs the package as a user would, in a new environment, and runs it away from the checkout."""

import shutil
import subprocess
import sys
import zipfile

import pytest

from qasmgen import __version__
from tests.docs.snippets import ROOT


def run(*words, cwd, status=0):
    done = subprocess.run(list(map(str, words)), cwd=cwd, capture_output=True, text=True)
    assert done.returncode == status, done.stdout + done.stderr
    return done


@pytest.fixture(scope="module")
def source(tmp_path_factory):
    """A repository of the working tree, so that uncommitted work is tested too."""
    copy = tmp_path_factory.mktemp("source")
    shutil.copytree(ROOT / "qasmgen", copy / "qasmgen", ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("pyproject.toml", "README.md", "LICENSE", ".gitignore"):
        shutil.copy(ROOT / name, copy)
    author = ["-c", "user.name=Test", "-c", "user.email=test@example.com", "-c", "commit.gpgsign=false"]
    for words in (["init"], ["add", "."], [*author, "commit", "--no-verify", "-m", "Test"]):
        run("git", *words, cwd=copy)
    return copy


@pytest.fixture(scope="module")
def wheel(source, tmp_path_factory):
    folder = tmp_path_factory.mktemp("dist")
    run(sys.executable, "-m", "build", "--outdir", folder, source, cwd=folder)  # by way of the sdist
    return next(folder.glob("*.whl"))


@pytest.fixture(scope="module", params=["wheel", "git"])
def shell(request, source, tmp_path_factory):
    """Runs a line of bash with the installed command on its path."""
    home = tmp_path_factory.mktemp("home")
    package = request.getfixturevalue("wheel") if request.param == "wheel" else f"git+{source.as_uri()}"
    run(sys.executable, "-m", "venv", "--without-pip", "venv", cwd=home)
    run(sys.executable, "-m", "pip", "--python", "venv", "install", "--no-compile", package, cwd=home)
    setup = "set -o pipefail; unset PYTHONPATH; . venv/bin/activate"
    return lambda line, status=0: run("bash", "-c", f"{setup}; {line}", cwd=home, status=status)


def test_the_wheel_holds_every_module_and_py_typed(wheel, source):
    modules = {path.relative_to(source).as_posix() for path in source.glob("qasmgen/**/*.py")}
    shipped = {name for name in zipfile.ZipFile(wheel).namelist() if ".dist-info/" not in name}
    assert shipped == modules | {"qasmgen/py.typed"}


def test_the_main_job(shell):
    shell("qasmgen mul --bits 8 -o mul8.qasm")
    assert f"out = {200 * 123}" in shell("qasmgen simulate mul8.qasm --input a=200 --input b=123").stdout
    assert '"verdict": "proved"' in shell("python -m qasmgen verify mul8.qasm --json").stdout


def test_the_api_is_the_installed_one(shell):
    code = "import qasmgen as q; print(q.stats(q.generate('mul', bits=2)).qubits, q.__file__)"
    qubits, path = shell(f'python -c "{code}"').stdout.split(maxsplit=1)
    assert (qubits, "site-packages" in path) == ("8", True)


def test_version(shell):
    assert shell("qasmgen --version").stdout == f"qasmgen, version {__version__}\n"


@pytest.mark.parametrize(
    ("typed", "offered"), [("mu", "mul"), ("mul --out-b", "--out-bits"), ("add --optimize d", "depth")]
)
def test_bash_completion(shell, typed, offered):
    script = (
        'eval "$(_QASMGEN_COMPLETE=bash_source qasmgen)"; '
        f"COMP_WORDS=(qasmgen {typed}); COMP_CWORD={len(typed.split())}; "
        '_qasmgen_completion qasmgen; echo "${COMPREPLY[*]}"'
    )
    assert shell(script).stdout == f"{offered}\n"


@pytest.mark.parametrize("tool", ["simulate", "verify", "stats", "draw", "build"])
def test_completion_offers_files(shell, tool):
    asking = f"COMP_WORDS='qasmgen {tool} mu' COMP_CWORD=2 _QASMGEN_COMPLETE=bash_complete qasmgen"
    assert shell(asking).stdout == "file,mu\n"


def test_draw_says_what_it_lacks(shell):
    assert "pip install" in shell("qasmgen add --bits 2 | qasmgen draw -", status=2).stderr
