"""What programs other than Python print, and clean files that only look like it."""

import pandas
import pytest
from test_reading import graph

import certify

LOW = [("1", "2"), ("2",), ("3",)]


@pytest.mark.parametrize(
    ("text", "arrivals"),
    [
        ("c(1, 2)\nc(2, NA)\nc(3, NA)\n", LOW),
        ("[a, b]\n[b, null]\n[c, nil]\n", [("a", "b"), ("b",), ("c",)]),
        ("[1 2]\n[2 NaN]\n[3 NaN]\n", LOW),
        ("(1, 2)\n(2, nothing)\n(3, <NA>)\n", LOW),
        ("('a', 'null')\n('NA', 'b')\n", [("a", "null"), ("NA", "b")]),
        ('neighbors\n"Int32[1, 2]"\nInt32[2]\nInt32[3]\n', LOW),
        ('neighbors\n"List(1, 2)"\nVector(2)\nlist(3)\n', LOW),
        ("[1 2; 2 3]\n", [("1", "2"), ("2", "3")]),
        ("neighbors\na;b\nb;c\n", [("a", "b"), ("b", "c")]),
        ("neighbors,n\nmain();init(),1\nmain(),2\n", [("main()", "init()"), ("main()",)]),
        ("neighbors,n\n9:15;9:30,1\n9:30,2\n", [("9:15", "9:30"), ("9:30",)]),
        ("note,i1,i2,n2\nlate :(,a,b,fine :)\nok,b,c,ok\n", [("a", "b"), ("b", "c")]),
        ("1 2\n#phase two\n2 3\n", [("1", "2"), ("2", "3")]),
        ("t,i1,i2\n5,a,b\n3,b,c\n", [("a", "b"), ("b", "c")]),
    ],
)
def test_read_with_no_doubt(write, text, arrivals):
    assert graph(write(text)) == ("|".join(map(" ".join, arrivals)), [])


@pytest.mark.parametrize(
    "text",
    [
        "".join(f"{{ neighbors: [ 0, 1 ], matched: {m} }}\n" for m in (0, 1, "null")),
        "".join(f"list(neighbors = c(0, 1), matched = {m})\n" for m in (0, 1, "NULL")),
        "i1,i2,matched\na,b,a\na,b,b\na,b,<nil>\n",
        'neighbors,matched\n"[0, 1]",Some(0)\n"[0, 1]",Optional[1]\n"[0, 1]",Optional.empty\n',
        'neighbors,matched\n"List(1, 2)",1\nList(2),2\n',
        "neighbors,matched\n9:10,9:10\n10:11,10:11\n",
    ],
)
def test_a_correct_log_is_not_refuted(write, text):
    result = certify.audit(write(text))
    assert (result.verified, result.matched) == (True, 2)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (" i1 | i2 \n----+----\n a  | b\n b  | c\n(2 rows)\n", "(2 rows)"),
        ("a b\nb c\n[Finished in 0.1s]\n", "[Finished in 0.1s]"),
        ("neighbors\n0 1\n1 2\n2 0\n", "may hold neighbours"),
        ("neighbors\n1:2\n3:4\n", "'1:2' was read as one name"),
        ("1->2;\n2->3;\n3->1;\n", "'1->2' was read as one name"),
        ("i1,i2\na,b\nb,missing\nc,missing\n", "may mean none"),
        ("TRUE,FALSE\nFALSE,TRUE\nTRUE,TRUE\n", "entries of a matrix"),
        ("Set(2) { 1, 2 }\nSet(2) { 2, 3 }\nSet(1) { 3 }\n", "is a list"),
        ("{a=0.5, b=0.5}\n{b=0.25, c=0.75}\n", "a=0.5"),
        ('{"a": 0.5, "b": 0.5}\n', "may be a flow"),
    ],
)
def test_never_silent(write, text, cause):
    with pytest.raises(certify.CertifyError) as error:
        certify.audit(write(text), strict=True)
    assert cause in str(error.value)


def test_decisions_in_a_frames_index_get_a_doubt():
    frame = pandas.DataFrame({"i1": [0, 1], "i2": [1, 2], "matched": [0, 0]}).set_index("matched")
    assert "index 'matched' looks like a decision" in certify.audit(frame).warnings[0]


def test_a_series_is_read_by_its_labels_if_it_has_any():
    first = {"neighbors": (0, 1), "flow": [0.5, 0.5]}
    for flow in pandas.Series({2: 0.75, 1: 0.25}), pandas.Series([0.25, 0.75]):
        assert certify.audit([first, {"neighbors": (1, 2), "flow": flow}]).verified
