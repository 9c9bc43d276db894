"""A level table of the wrong shape is an error that names its place."""

import json
import re
from fractions import Fraction

import pytest
from level_tables import changed, half_half, idle, level, read

from certify.kernel.errors import CertifyError
from certify.kernel.level_tables import reading


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"format": "certify-certificate"}, "not a level table"),
        ({"version": 2}, "its version is 2, and this certify reads version 1"),
        ({"version": True}, "True is not a number"),
        ({"version": ...}, "lacks the key 'version'"),
        ({"ratio": ...}, "the table lacks the key 'ratio'"),
        ({"clean": 1}, "the table cannot have the key 'clean'"),
        ({"ratio": "eta"}, "'eta' is no fraction"),
        ({"ratio": float("nan")}, "nan is not a number"),
        ({"ratio": "1e-40"}, "up to 40 digits"),
        ({"ratio": "-1e40"}, "up to 40 digits"),
        ({"degree": 2.5}, "'2.5' is not one of 0, 1, 2"),
        ({"degree": 1}, "a degree from 2 to 5, not 1"),
        ({"degree": 6}, "a degree from 2 to 5, not 6"),
        ({"clean_levels": 1}, "at degree 3 only"),
        ({"clean_levels": -1}, "'-1' is not one of"),
        ({"levels": {}}, "'levels' must be a list"),
        ({"levels": [level(1, 1, 0)]}, "from 2 to 64 levels, not 1"),
        ({"levels 1": [1, 2, 3]}, "level 1: it must be a JSON object"),
        ({"levels 0 y": None}, "level 0: None is not a number"),
        ({"rows 0 before": [0]}, "row 1: 'before' must be a list of 2 numbers"),
        ({"rows 1 before": [0, 3]}, "row 2: there is no level 3"),
        ({"rows 1 after": [3, 1]}, "row 2: there is no level 3"),
        ({"rows 1 after": [1, -1]}, "row 2: '-1' is not one of"),
        ({"rows 0 pick ab": ...}, "row 1: 'pick' lacks the key 'ab'"),
        ({"rows 0 pick a": [0]}, "row 1: 'pick' cannot have the key 'a'"),
        ({"rows 0 pick ab": "11"}, "the pick for ab must be a list of 2"),
        ({"rows 0 cover b": ...}, "'cover' lacks the key 'b'"),
        ({"rows 0 cover ab": {}}, "'cover' cannot have the key 'ab'"),
        ({"rows 0 cover a c": 1}, "the cover of a cannot have the key 'c'"),
        ({"rows 0 cover a a(a|b)": 1}, "the cover of a cannot have the key 'a(a|b)'"),
        ({"rows 0 law": {"a": 0}}, "'law' cannot have the key 'a'"),
    ],
)
def test_a_wrong_shape(changes, cause):
    with pytest.raises(CertifyError, match=re.escape(cause)):
        read(changed(half_half(), changes))


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"[]", "not a level table"),
        (b'{\n"format": ', "line 2: it is not JSON: Expecting value$"),
        (b'{"ratio": 11/16}', "A fraction needs quotes"),
        (b'{"a": 1, "a": 1}', "a key appears twice"),
        (b'{"\xff": 1}', "not JSON in Unicode"),
        (b"[" * 100_000, "nested far too deeply"),
    ],
    ids=range(6),
)
def test_a_file_that_is_no_table(data, cause):
    with pytest.raises(CertifyError, match=cause):
        reading.read(data)


def test_numbers_are_exact_with_or_without_quotes():
    assert read(changed(half_half(), {"ratio": 0.1, "version": 1.0})).ratio == Fraction(1, 10)
    longest = Fraction(10**40 - 2, 10**40 - 1)
    assert read(changed(half_half(), {"ratio": str(longest)})).ratio == longest


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_as_an_editor_saves_it(encoding):
    text = json.dumps(half_half(), indent=2, sort_keys=True).replace("\n", "\r\n")
    assert reading.read(text.encode(encoding)) == read(half_half())


def test_the_limits():
    for degree, levels in (2, 2), (2, 64), (3, 38), (4, 20), (5, 14):
        reading.check_size(degree, levels)
    for degree, levels in (2, 65), (3, 39), (4, 21), (5, 15):
        with pytest.raises(CertifyError, match=f"to {levels - 1} levels"):
            reading.check_size(degree, levels)
    padded = json.dumps(half_half()).encode().ljust(2**26)
    reading.read(padded)
    with pytest.raises(CertifyError, match="past the limit"):
        reading.read(padded + b" ")


def test_how_many_levels_can_be_clean():
    spare = [level(1, 1, 0)] * 5
    read(idle(3) | {"clean_levels": 1})
    for changes in {"clean_levels": 2}, {"clean_levels": 3, "levels": spare}:
        with pytest.raises(CertifyError, match="up to 2 clean levels"):
            read(idle(3) | changes)
