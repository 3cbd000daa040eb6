import re

import pytest

from qasmgen.writer.writer import GATES_PER_CHUNK
from tests.support import header_of, written

QUBIT = r"[a-z]\w*\[\d+\]"

BUSY = "expr x*o-3 --var x:s2 --var o:u2 --modulus 5 --controlled --input x=-2 --measure-all"


def statements(text):
    return [line for line in text.splitlines() if not line.startswith("//")]


def legend(command):
    """The comments before the header, the equation first."""
    opening = written(command).partition("// qasmgen:")[0]
    return [line.removeprefix("// ") for line in opening.splitlines() if line.startswith("//")]


@pytest.mark.parametrize(
    ("options", "opening", "gates"),
    [
        ("--qasm 2", ["OPENQASM 2.0;", 'include "qelib1.inc";'], "h x cx u1 cu1"),
        ("--qasm 3", ["OPENQASM 3.0;", 'include "stdgates.inc";'], "h x cx p cp"),
        ("--dialect braket", ["OPENQASM 3.0;"], "h x cnot phaseshift cphaseshift"),
        ("--dialect pennylane", ["OPENQASM 3.0;"], "h x cx p cp"),
    ],
)
def test_a_file_is_its_opening_declarations_gates_and_then_measurements(options, opening, gates):
    text = written(f"{BUSY} --basis cp {options}")
    assert text.startswith("\n".join([*opening, "// "]))
    assert text.isascii() and text.endswith(";\n") and "\r" not in text
    forms = {
        "d": rf"[qc]reg {QUBIT};|(qu)?bit\[\d+\] \w+;",
        "g": rf"({gates.replace(' ', '|')})(\([-\d.*/pi]+\))? {QUBIT}(, {QUBIT})?;",
        "m": rf"measure {QUBIT} -> {QUBIT};|\S+ = measure \S+;",
    }
    kinds = [
        next((kind for kind, form in forms.items() if re.fullmatch(form, line)), "?")
        for line in statements(text)[len(opening) :]
    ]
    assert re.fullmatch("d+g+m+", "".join(kinds))


def test_no_comment_reads_as_a_qubit_layout():
    assert not re.search(r"//\s*[io]( +\d+)+ *$", written(BUSY), re.MULTILINE)


def test_registers_are_declared_in_name_order():
    assert re.findall(r"qreg (\w+)", written(BUSY)) == ["ctl", "o", "out", "v_x", "work"]


def test_the_legend_gives_each_register_its_type_and_role():
    *rows, work = legend(f"{BUSY} --accumulate")
    assert rows == [
        "out += x*o-3 (mod 5), if ctl is 1",
        "  ctl   u1  control",
        "  o     u2  kept",
        "  out   u3  result, must be in 0..4",
        "  v_x   s2  kept, the variable x",
    ]
    assert re.fullmatch(r"  work  u\d  starts and ends at 0", work)


@pytest.mark.parametrize(
    ("command", "row"),
    [
        ("mul --bits 4", "  out  u8  result, starts at 0"),
        ("mul --bits 4 --inverse", "  out  u8  holds the result, ends at 0"),
        ("sub --bits 4", "  b  u4 -> s5  result"),
    ],
)
def test_the_legend_says_how_the_result_starts_and_ends(command, row):
    assert legend(command)[-1] == row


def test_a_long_legend_is_cut_but_the_header_is_whole():
    command = "sum --count 30 --bits 1"
    assert " ".join(row.split()[0] for row in legend(command)[1:]) == "a00 a01 a02 a03 ... a26 a27 a28 a29"
    assert len(header_of(written(command))["registers"]) == 30


def test_inputs_are_prepared_on_the_operands_own_qubits():
    text = written("add --bits 3 --signed --input a=-3 --input b=all")
    prepared = text.partition("// inputs\n")[2].splitlines()[:5]
    assert prepared == ["x a[0];", "x a[2];", "h b[0];", "h b[1];", "h b[2];"]


def test_comments_mark_the_stages():
    comments = re.findall(r"^// (.* on .*)", written("mul --bits 2 --optimize none"), re.MULTILINE)
    assert comments == [f"{stage} on out[0]..out[3]" for stage in ("QFT", "phases", "inverse QFT")]


def test_no_gate_is_lost_between_chunks():
    rotations = 200 * 199 // 2
    assert rotations > 2 * GATES_PER_CHUNK
    assert written("qft --bits 200 --no-swaps --basis cp").count("\ncu1(") == rotations


@pytest.mark.parametrize(
    ("options", "declarations", "measured"),
    [
        ("--qasm 2", ["creg c_a[32];", "creg c_out_0[32];", "creg c_out_1[1];"], ["c_a", None]),
        ("--qasm 3", ["bit[32] c_a;", "bit[33] c_out;"], ["c_a", "c_out"]),
        ("--dialect braket", ["bit[65] c_all;"], [None, None]),
        ("--dialect pennylane", ["bit[32] c_a;", "bit[33] c_out;"], ["c_a", "c_out"]),
    ],
)
def test_the_header_names_only_the_classical_registers_that_hold_one_number(options, declarations, measured):
    text = written(f"mul --bits 32 --const 2 --measure-all {options}")
    assert [line for line in statements(text) if line.startswith(("creg", "bit"))] == declarations
    assert [register.get("measured") for register in header_of(text)["registers"]] == measured
