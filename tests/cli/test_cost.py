import csv
import json

from tests.support import refusal, written

ADDER = "add --bits 32 --basis ccx --uncompute measure"
HUGE = "modexp --base 7 --modulus 2^256-189 --bits 512 --basis ccx --uncompute measure"


def test_json_has_the_counts():
    cost = json.loads(written(["cost", ADDER, "--json"]))
    assert list(cost) == ["qubits", "two_qubit_gates", "toffoli_count", "t_count", "rotations", "upper_bound"]
    assert (cost["toffoli_count"], cost["t_count"], cost["upper_bound"]) == (32, 0, False)


def test_csv_has_a_row_for_each_operation():
    operations = [ADDER, "wsum --weights 3,5 --bits 2", "add --dimension 5 --modulus 5"]
    rows = list(csv.DictReader(written(["cost", *operations, "--csv"]).splitlines()))
    assert [row["operation"] for row in rows] == operations
    assert (rows[0]["toffoli_count"], rows[2]["two_qubit_gates"]) == ("32", "1")


def test_a_bound_says_that_it_is_one():
    assert "at most" in written(["cost", HUGE])
    assert "at most" not in written(["cost", ADDER])


def test_an_error_names_its_operation():
    assert "'mul'" in refusal(["cost", ADDER, "mul"])
    assert "Keep one" in refusal(["cost", ADDER, "--json", "--csv"])
