import pytest

from qasmgen.reader import bounds
from tests.support import refusal, written


@pytest.fixture
def project(tmp_path):
    (tmp_path / "outside.inc").write_text("gate flip a { x a; }")
    folder = tmp_path / "project"
    (folder / "lib").mkdir(parents=True)
    (folder / "link.inc").symlink_to(tmp_path / "outside.inc")

    def write(**files):
        for name, text in files.items():
            (folder / f"{name.replace('_', '/')}.inc").write_text(text)
        return folder / "main.inc"

    return write


def test_includes_resolve_against_the_including_file(project):
    main = project(
        main='include "lib/a.inc"; qubit[2] q; pair q[0], q[1];',
        lib_a='include "stdgates.inc"; include "b.inc"; gate pair a, b { flip a; cx a, b; }',
        lib_b='include "../c.inc";',
        c="gate flip a { x a; }",
    )
    assert written(["simulate", main]) == "q = 3\n"


@pytest.mark.parametrize(
    "name", ["../outside.inc", "link.inc", "{folder}/c.inc", "C:\\c.inc", "../absent.inc"]
)
def test_an_include_stays_inside_the_folder(project, name):
    folder = project(c="").parent
    main = project(main=f'qubit q;\ninclude "{name.format(folder=folder)}";')
    assert "main.inc, line 2" in (message := refusal(["stats", main]))
    assert "stays inside the main file's folder" in message


@pytest.mark.parametrize(
    ("included", "where", "words"),
    [
        ('\ninclude "../main.inc";', "a.inc, line 2", "would include itself"),
        ('include "absent.inc";', "a.inc, line 1", "there is no file"),
        ('include ".";', "a.inc, line 1", "there is no file"),
        ("\n\ngate g a { hh a; }", "a.inc, line 3", "'hh' is not defined"),
        ("def f(qubit a) {\n  h a[1];\n}", "a.inc, line 2", "no index 1"),
        ("def f(qubit a) { }", "main.inc, line 3", "'r' is not declared"),
    ],
)
def test_an_error_names_its_own_file_and_line(project, included, where, words):
    message = refusal(["stats", project(main='include "lib/a.inc";\nqubit q; f(q);\nh r;', lib_a=included)])
    assert where in message
    assert words in message


def test_includes_that_double_at_each_level_are_cut_short(project, monkeypatch):
    monkeypatch.setattr(bounds, "_FREE_WORK", 1_000_000)
    levels = {f"f{k}": f'include "f{k + 1}.inc";' * 2 for k in range(40)}
    assert "unfolds too far" in refusal(["stats", project(main='include "f0.inc";', f40="", **levels)])


@pytest.mark.parametrize("opening", ["", 'OPENQASM 2.0;\ninclude "qelib1.inc";\n'])
@pytest.mark.parametrize("is_pasted", [False, True])
def test_a_program_ignores_the_headers_of_generated_gates(project, opening, is_pasted):
    gates = {name: written(f"add --bits 2 --const {k} --gate {name}") for name, k in (("one", 1), ("two", 2))}
    definitions = "".join(text if is_pasted else f'include "{name}.inc";' for name, text in gates.items())
    calls = "qreg q[3]; x q[0]; one q[0], q[1], q[2]; two q[0], q[1], q[2];"
    assert written(["simulate", project(main=opening + definitions + calls, **gates)]) == "q = 4\n"
