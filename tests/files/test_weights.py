import io
import sys
from fractions import Fraction

import numpy
import pytest

from qasmgen.errors import InputError, QasmgenWarning
from qasmgen.files.weights import read_weights_file

pytestmark = pytest.mark.filterwarnings("error::qasmgen.errors.QasmgenWarning")


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    path = tmp_path_factory.mktemp("weights") / "weights.csv"

    def read(text, column=None, encoding="utf-8"):
        path.write_bytes(text.encode(encoding))
        return read_weights_file(str(path), column)

    return read


def numbers(text):
    return [Fraction(word) for word in text.split()]


@pytest.mark.parametrize(
    "text",
    [
        "3\n-2\n0.25\n",
        "3,-2,0.25",
        "3, -2, 0.25\n",
        "３\n2-\n０．２５",
        "```csv\n3\n-2\n0.25\n```",
        "3,\n-2,\n0.25\n",
        "3,\t-2,\t0.25",
        "3 -2   0.25",
        "3\t-2\t0,25",
        "3;-2;0,25",
        "3,0 -2,0 0,25",
        "3\r\n-2\r\n0,25\r\n",
        "3\r-2\r.25\r",
        "\n3\n-2\n1/4\n  \n\n",
        "+3\n−2\n25%",
        "0x3\n–2\n25 %",
        "0b11\n(2)\n2^-2",
        "3.00E+00\n-2.00E+00\n2.50E-01",
        "3,00E+00\n-2,00E+00\n2,50E-01",
        '"3"\n"-2"\n"0,25"',
        '"3" , "-2" , "0.25" ',
        '="3"\n\'-2\n\u200b0.25\xa0',
        "[3, -2, 0.25]",
        "[ 3.  -2.\n  0.25]",
        "weight\n3\n-2\n0.25",
        "Gewicht\n3,0\n-2,0\n0,25",
        "Weights for 2024\nweight\n3\n-2\n0.25",
        "Layer 2\n3 -2 0.25",
        "Filter taps, final; do not edit\n\nweight\n3\n-2\n0.25",
        "# from the fit\n3  # first\n# 7\n-2\n0.25",
        "weights,3,-2,0.25",
        "w0,w1,w2\n3,-2,0.25",
        "Taps,,,\n3,-2,0.25,",
        "Taps\na,3\nb,-2\nc,0.25",
        "name,weight\na,3\nb,-2\nc,0.25",
        "Taps,\n,\nname,weight\na,3\nb,-2\nc,0.25\n,\n",
        ",,\n,name,weight\n,a,3\n,b,-2\n,c,0.25",
        'name,weight,note\n"a, b",3,"two\nlines"\nb,-2,x; 4\nc,"0,25"',
        "name,weight\ntap 1,3\ntap 2,-2\ntap 3,0.25",
        "name,weight\n#1,3\n#2,-2\n#3,0.25",
        "date,weight\n2024-01-02,3\n1/3/2024,-2\n04.01.2024,0.25",
        "sep=;\nname;weight\na;3\nb;-2\nc;0,25",
        "name|weight\na|3\nb|-2\nc|0.25",
        "name   weight\na      3\nb     -2\nc      0.25",
        ",weight\n0,3\n1,-2\n2,0.25",
        ",0\n0,3\n1,-2\n2,0.25",
        ",w0,w1,w2\n0,3,-2,0.25",
        '"x"\n"1" 3\n"2" -2\n"3" 0.25',
        "   gain\n0  3.00\n1 -2.00\n2  0.25",
        '"","x"\n"1",3\n"2",-2\n"3",0.25',
    ],
)
def test_layouts(read, text):
    assert read(text) == numbers("3 -2 1/4")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("7", "7"),
        ("1, 5", "1 5"),
        ("1,-5", "1 -5"),
        ("1,2,3", "1 2 3"),
        ("100,200,300", "100 200 300"),
        ("100 200 300", "100 200 300"),
        ("0.5,1", "1/2 1"),
        ("0,05", "1/20"),
        ("0,5\n0,25", "1/2 1/4"),
        ("1.250\n2.500", "5/4 5/2"),
        ("1,250;2,500", "5/4 5/2"),
        ("1.250;0,5", "1250 1/2"),
        ("1.250;0.5", "5/4 1/2"),
        ('"1,250"\n0.5', "1250 1/2"),
        ("weight\n1,250.5\n3\n4", "1250.5 3 4"),
        ("1.234,5;1\xa0000;1'000", "1234.5 1000 1000"),
        ("0.1\n1/3\n2^64-59", f"1/10 1/3 {2**64 - 59}"),
        ("name,weight\na,3", "3"),
    ],
)
def test_numbers_are_exact(read, text, expected):
    assert read(text) == numbers(expected)


@pytest.mark.parametrize(
    ("text", "column"),
    [
        ("id,Weight\n1,5\n2,7", "WEIGHT"),
        ("id, Net  Weight \n1,5\n2,7", "net weight"),
        ("id,weight\n1,5\n2,7", "2"),
        ("1,5\n2,7", "2"),
        ("w,W\n1,5\n2,7", "W"),
        ("weight\n5\n7", "weight"),
        ("Weight\nid,weight\n1,5\n2,7", "weight"),
        ("   weight\n0       5\n1       7", "weight"),
        ("    weight  id\n10       5   1\n4        7   2", "weight"),
        ("       weight  id\napple       5   1\npear        7   2", "weight"),
        ("Taps\n   0  1\n0  5  1\n1  7  2", "0"),
        ('"weight","id"\n"1",5,1\n"2",7,2', "weight"),
        ("id,Größe\n1,5\n2,7", "größe".encode().decode("ascii", "surrogateescape")),
        ("0\n5\n7", "0"),
        ("item,Jan-24\na,5\nb,7", "jan-24"),
        ("name,2023,2024\na,1,5\nb,2,7", "2024"),
        ("#\tweight\n1\t5\n2\t7", "weight"),
        ("# id weight\n1 5\n2 7", "weight"),
        ("# id,weight\n1,5\n2,7", "weight"),
        ("#weight id\n5 1\n7 2", "weight"),
    ],
)
def test_column(read, text, column):
    assert read(text, column) == [5, 7]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
def test_encodings(read, encoding):
    assert read("Nr;Größe\r\n1;–2,5\r\n2;3\r\n", "GRÖSSE", encoding) == numbers("-5/2 3")


@pytest.mark.parametrize(
    ("heading", "encoding"), [("Вес", "cp1251"), ("Váha č", "cp1250"), ("重み", "cp932")]
)
def test_headings_in_other_code_pages(read, heading, encoding):
    assert read(f"id;{heading}\n1;5\n2;7", heading.lower(), encoding) == [5, 7]


@pytest.mark.parametrize("shape", [(5,), (1, 5)])
@pytest.mark.parametrize("options", [{}, {"delimiter": ","}, {"header": "fitted weights", "footer": "end"}])
def test_savetxt_gives_back_what_was_saved(read, shape, options):
    text = io.StringIO()
    numpy.savetxt(text, numpy.reshape([0.1, -2, 0.375, 2**-30, 0], shape), **options)
    assert read(text.getvalue()) == numbers(f"1/10 -2 3/8 1/{2**30} 0")


@pytest.mark.parametrize(
    ("text", "column", "expected", "warning"),
    [
        ("name,weight\na,25%\nb,75%\nTotal,100%", None, "1/4 3/4", "line 4 is a total"),
        ("a,b,Sum\n4,2,6", None, "4 2", "line 2, column 3 is a total"),
        ("item,w\nA,4\nB,2\n,5", None, "4 2 5", "line 4 .* no label"),
        ("4\n2\n7\n13", None, "4 2 7 13", "line 4 .* sum of the others"),
        ("item,w\nA,4\nB,2\nAverage,3", None, "4 2 3", "line 4 .* 'Average'"),
        ("item,w\nA,4\nB,2\nTotal mass,6", None, "4 2 6", "line 4 .* 'Total mass'"),
        ("Item,Weight\nA,4\nB,2\n,\nRucksack,7", None, "4 2 7", "line 4 is empty.* line 5, 'Rucksack 7'"),
        ("weight\n4\n\n2\n7", None, "4 2 7", "line 3 is empty"),
        ("weight\n\n2\n7", "weight", "2 7", "line 2 is empty"),
        ("4\n\n2\n \n7\n\n", None, "4 2 7", "2 gaps, from line 2 to 4"),
        ('Taps\n""\n2\n7', None, "2 7", "line 2 is empty"),
        ("Taps\n4,2,", None, "4 2", "line 2 .* empty cell"),
        ("0.25,0.75,", None, "1/4 3/4", "line 1 .* empty cell"),
        ("about 3\n4\n2", None, "4 2", "line 1 .* heading 'about 3'"),
        ("5 pounds\n4\n2", "1", "4 2", "line 1 .* heading '5 pounds'"),
        ("weight\nheavy\n4\n2", None, "4 2", "line 2 .* heading 'heavy'"),
        ("A,heavy\nB,4\nC,2", None, "4 2", "line 1 .* heading 'heavy'"),
        ("Gain;\n;0\n4;1\n2;2", "1", "4 2", "line 2 is taken for the heading"),
        ("Gain,\n,0\n4,1", None, "4 1", "line 2 is taken for headings"),
        ("five,4,2", None, "4 2", "line 1, column 1 .* label 'five'"),
        ("nan,nan,nan\n4,2,7", None, "4 2 7", "line 1 is taken for headings"),
        ("Rows,2\nid,weight\n1,5\n2,7", "weight", "5 7", "line 1 holds a number"),
        ("0\n4\n2\n7", None, "0 4 2 7", "line 1: '0' .* pandas"),
        ("0,1,2\n4,2,7", "2", "1 2", "line 1, column 2: '1' .* pandas"),
        ("fruit,2024\npear,4\nfig,2", None, "2024 4 2", "line 1, column 2: '2024' .* year"),
        ("item,50\npear,4\nfig,2", None, "50 4 2", "line 1, .* looks like headings"),
        (",0,1\n0,1,5\n1,2,7", "1", "5 7", "--column 1 is taken for a heading"),
        ("id,cost\n1,high\n2,low", None, "1 2", "may only count the rows"),
        ("id,cost,size\n1,5,2", None, "1 5 2", "line 2, column 1 .* headed 'id'"),
    ],
)
def test_a_guess_is_made_aloud(read, text, column, expected, warning):
    with pytest.warns(QasmgenWarning, match=f"weights.csv': .*{warning}"):
        assert read(text, column) == numbers(expected)


@pytest.mark.parametrize(
    "text",
    [
        "item,w,v\nA,heavy,light\nB,2,3\nC,4,5",
        "item,w,v\nA,2-Jan,3-Jan\nB,2,3\nC,4,5",
        "item,w,v\nA,,\nB,2,3\nC,4,5",
    ],
)
def test_no_advised_column_drops_a_row(read, text):
    with pytest.raises(InputError, match="--column: ") as refusal:
        read(text)
    for choice in str(refusal.value).partition("--column: ")[2].rstrip(".").split(", "):
        with pytest.raises(InputError, match="line 2"):
            read(text, choice.strip("'"))


def test_standard_input(monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(b"4\n5\n")))
    assert read_weights_file("-", None) == [4, 5]


@pytest.mark.parametrize(
    ("text", "column", "message"),
    [
        ("", None, "no numbers"),
        ("weight\n", None, "no numbers. Line 1 reads 'weight'"),
        ("1,5", None, "two weights, or one number with a decimal comma.*1, 5.*1.5"),
        ("weight\n1,5", None, "decimal comma"),
        ("1,5\n2,7", None, "two columns.*--column 2.*heading"),
        ("a 0,5\nb 1,5", None, "could end a cell or be a decimal mark"),
        ('"1,250"\n3', None, "line 1: '1,250' could be 1250 or the decimal 1.250"),
        ("1.250;3", None, "could be 1250 or the decimal 1.250"),
        ("id,weight\n1,5\n2,7", None, "2 columns .* --column: 'id', 'weight'"),
        ("id,weight\n1,5", None, "2 columns"),
        ("id,cost\n1,$5\n2,$7", None, "2 columns"),
        ("id,weight\n1,\n2,", None, "2 columns"),
        ("1 2 3\n4 5 6", None, "--column: 1, 2, 3"),
        ("1,,3", None, "line 1, column 2 is an empty cell. Write 0"),
        (",2,3", None, "column 1 is an empty cell"),
        ("x,y,z\n1,2,", None, "column 3 is an empty cell"),
        ('1\n""\n3', None, "line 2 is an empty cell"),
        ("name,weight\na,\nb,2\nc,3", None, "line 2, column 2 is an empty cell"),
        ("name,weight\na,1\nb\nc,3", "weight", "line 3 is an empty cell"),
        ("a,\nb,2\nc,3", None, "line 1, column 2 is an empty cell"),
        ("name,weight\na,heavy\nb,2\nc,3", None, "line 1 or line 2 could hold the headings"),
        ("name,weight\na,heavy\nb,2\nc,3", "weight", "'heavy' is not a number"),
        ("name,weight\na,0,5\nb,1,5", "weight", "line 2 has 3 cells, but line 1 has 2"),
        ("my id x y\n1 2 3\n4 5 6", "x", "line 2 has 3 cells, but line 1 has 4"),
        ("name,weight\na,1\n#b,2", None, "line 3 opens with #"),
        ("name,weight\na,1\nb,2\nTotal,4", None, "line 4 is labelled as a total"),
        ('name,weight\na,1\n"b,2\nc,3', None, "line 3 .* quotes"),
        ("id,weight\n1,5", "wieght", "no column 'wieght'.*'id', 'weight'"),
        ("id,weight\n1,5", "3", "no column '3'"),
        ("x,1,2\ny,3,4", "x", "no column 'x'"),
        ("w,w\n1,5", "w", "2 columns are headed 'w'.*--column 1"),
        ("weight\n2-Jan\n0.25\n3", None, "line 2: '2-Jan' .* made a date"),
        ("Gewicht\n01. Mai\n3", None, "line 2: .* made a date"),
        ("item,weight\nA,2-Jan\nB,2\nC,3", None, "line 2, column 2: .* made a date"),
        ("item,weight\nA,2-Jan\nB,2\nC,3", "2-Jan", "line 2, column 2: .* made a date"),
        ("item,weight\nA,heavy\nB,2\nC,3", "2", "Write a number in place of 'heavy'"),
        ("weight\n0 4\n1 2", "weight", "'weight' is alone on its line.*--column 2"),
        ("item,w\nA,4\nB,2\n,6", None, "line 4 has no label, and is the sum"),
        ("id,w\n1,4\n2,2\n,6", "w", "line 4 has no label, and is the sum"),
        ("item,w\nA,4\nSubtotal,4\nB,2\nTotal,6", None, "line 3 is labelled as a total"),
        ("1\n1/0", None, "line 2: .*divides by zero"),
        ("1\n1e99999", None, "line 2: .*limit"),
    ],
)
def test_refusals_name_the_cause(read, text, column, message):
    with pytest.raises(InputError, match=f"weights.csv': .*{message}"):
        read(text, column)


@pytest.mark.parametrize(
    "bad",
    [
        "nan",
        "-inf",
        "N/A",
        "#DIV/0!",
        "0.5x",
        "O.5",
        "1..5",
        "$3",
        "-",
        "2024-01-02",
        "Jan-32",
        "<NA>",
        "=B1*2",
    ],
)
@pytest.mark.parametrize("layout", ["{}\n1\n2", "weight\n{}\n1\n2", "1\n{}\n2", "1\n2\n{}", "{},1,2"])
def test_a_bad_weight_is_never_skipped(read, layout, bad):
    with pytest.raises(InputError, match="is not a number") as refusal:
        read(layout.format(bad))
    assert bad in str(refusal.value)


@pytest.mark.parametrize(
    ("piece", "times"), [("1\n", 100_001), ("1\n", 5_000_000), ("1,", 5_000_000), ("1.25\n", 4_000_000)]
)
def test_huge_files(read, piece, times):
    with pytest.raises(InputError, match="limit"):
        read(piece * times)


def test_the_most_weights(read):
    assert read("\n".join(["weight", *map(str, range(100_000))])) == list(range(100_000))
