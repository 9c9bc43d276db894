"""Forged level tables. Each cheats in one condition, mostly by a hair, and must fail there."""

from collections import Counter
from fractions import Fraction

import pytest
from level_tables import SAMPLES, SHIPPED, changed, check, half_half, idle, level, read

from certify.kernel.errors import Rejected
from certify.kernel.level_tables import checker, reading

HAIR = Fraction(1, 10**30)


def above(value):
    return str(Fraction(value) + HAIR)


def below(value):
    return str(Fraction(value) - HAIR)


def rejection(table):
    with pytest.raises(Rejected) as caught:
        check(table)
    return caught.value


def found(table):
    failure = rejection(table)
    return failure.condition, getattr(failure, "row", None)


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"levels 0 floor": "11/16"},
        {"rows 0 cover a": {"always": "1/2"}},
        {"rows 0 cover a": {"a": "1/4", "b": "1/4", "ab": "0"}},
        {"rows 1 pick ab": ["1", "0"], "rows 1 cover": {"a": {}, "b": {"b": "1"}}}
        | {"ratio": "1/2", "levels 0 reserve": "1/2"},
    ],
)
def test_a_true_table_is_accepted(changes):
    check(changed(half_half(), changes))


@pytest.mark.parametrize(
    ("changes", "condition", "row"),
    [
        ({"ratio": above("11/16")}, "levels", None),
        ({"ratio": below("11/16")}, "levels", None),
        ({"ratio": above("11/16"), "levels 0 reserve": below("5/16")}, "new edges", 1),
        ({"levels 0 y": below(1)}, "levels", None),
        ({"levels 0 floor": above("11/16")}, "levels", None),
        ({"levels 1 floor": below(0)}, "levels", None),
        ({"levels 2 y": above(0)}, "levels", None),
        ({"levels 2 reserve": above(0)}, "levels", None),
        ({"levels 2 floor": above(0)}, "levels", None),
        ({"rows 3": ...}, "one row for each case", None),
        ({"rows 3 before": [0, 1]}, "one row for each case", 4),
        ({"rows 1 before": [1, 0]}, "one row for each case", 2),
        ({"rows 1 law": {"ab": "0"}}, "one row for each case", 2),
        ({"rows 0 after": [0, 1]}, "new levels", 1),
        ({"rows 2 after": [2, 1]}, "new levels", 3),
        ({"rows 0 pick ab": ["1/2", above("1/2")]}, "pick", 1),
        ({"rows 0 pick ab": ["1/2", below("1/2")]}, "pick", 1),
        ({"rows 2 pick ab": [above(1), below(0)]}, "pick", 3),
        ({"rows 0 cover b ab": below("1/2")}, "cover", 1),
        ({"rows 0 pick ab": [above("1/2"), below("1/2")]}, "cover", 1),
        ({"rows 3 cover a": {"ab": "1", "b": below(0)}}, "cover", 4),
        ({"rows 3 cover a": {"(a|b)": "1/2"}}, "cover", 4),
        ({"rows 0 cover b ab": above("1/2")}, "product", 1),
        ({"levels 1 y": below("1/2")}, "product", 1),
        ({"rows 3 after": [1, 2]}, "product", 4),
        ({"levels 1 floor": above(0)}, "floor", 4),
        ({"rows 3 cover b ab": above("1/2")}, "new edges", 4),
        ({"levels 0 floor": below("3/8")}, "old edges", 1),
    ],
)
def test_a_forged_table(changes, condition, row):
    assert found(changed(half_half(), changes)) == (condition, row)


def test_a_floor_cannot_rise():
    table = changed(half_half(), {"levels 0 floor": "0", "levels 1 floor": above(0)})
    assert (
        rejection(table).detail
        == "row 1, from the levels [0, 0] to [1, 1]: the floor of 'a' rises (1e-30 > 0, by 1e-30)"
    )


def test_a_failure_gives_both_sides():
    detail = rejection(changed(half_half(), {"rows 0 cover b ab": "1/3"})).detail
    assert detail.endswith("the cover of 'b' (0.5 > 0.333333333, by 0.166666667)")


def test_old_edges_are_not_asked_of_a_level_that_stays():
    """In row 2, b stays at level 1 with the bound 1/4, above its reserve plus its floor."""
    table = read(half_half())
    assert table.levels[1].reserve + table.levels[1].floor < Fraction(1, 4)
    checker.check(table)


@pytest.mark.parametrize(("degree", "clean"), [(2, 0), (3, 0), (3, 1), (3, 2), (4, 0), (5, 0)])
def test_the_ratio_0_at_each_degree(degree, clean):
    check(idle(degree, clean))


@pytest.mark.parametrize(
    ("changes", "condition"),
    [
        ({"rows 0 cover bc": {"bc": below(1)}}, "cover"),
        ({"rows 0 cover ab": {"abc": below(1)}, "rows 0 pick abc": [0, 0, 1]}, "cover"),
        ({"rows 0 cover bc": {"bc": above(1)}}, "product"),
        ({"rows 0 cover b": {"ab": "1", "bc": below(1)}}, "cover"),
    ],
)
def test_pairs_are_covered_too(changes, condition):
    changes = changes | {"rows 0 pick ac": [0, 1], "rows 0 pick bc": [0, 1]}
    assert found(changed(idle(3), changes)) == (condition, 1)


def row_of(table, before, law):
    (number,) = (
        number
        for number, row in enumerate(table["rows"])
        if row["before"] == before and law.items() <= row["law"].items()
    )
    return number


@pytest.mark.parametrize(
    ("before", "law", "test", "weight"),
    [
        ([1, 1, 3], {"ab": "1/3"}, "ab", "1/3"),
        ([1, 1, 3], {"ab": "4/9"}, "abc", "4/9"),
        ([1, 1, 3], {"ab": "1/3"}, "(a|b)", "1"),
        ([1, 1, 3], {"ab": "4/9"}, "c(a|b)", "8/9"),
        ([0, 1, 2], {"bc": "5/18"}, "a(b|c)", "17/18"),
        ([0, 1, 2], {"bc": "5/18"}, "ac", "5/9"),
        ([1, 1, 1], {"abc": "0"}, "c(a|b)", "2/3"),
        ([0, 1, 2], {"bc": "5/18"}, "always", "1"),
    ],
)
def test_the_weight_of_a_test_on_clean_positions(before, law, test, weight):
    """The greedy rule always takes a, so its cover may be anything that weighs at most y = 1."""
    table = idle(3, clean=2)
    number = row_of(table, before, law)
    check(changed(table, {f"rows {number} cover a": {test: str(1 / Fraction(weight))}}))
    forged = changed(table, {f"rows {number} cover a": {test: above(1 / Fraction(weight))}})
    assert found(forged) == ("product", number + 1)


def test_the_law_is_multiplied_by_the_other_y():
    table = idle(3, clean=1)
    number = row_of(table, [1, 1, 3], {"ab": "1/3"})
    check(changed(table, {f"rows {number} cover a": {"abc": "1000"}}))  # c is at the last level


def test_a_choice_passes_only_if_one_of_its_two_is_free():
    table = idle(3, clean=1)
    number = row_of(table, [0, 1, 1], {"bc": "4/9"})
    row = f"rows {number}"
    last_first = {f"{row} pick ab": [0, 1], f"{row} pick ac": [0, 1], f"{row} pick abc": [0, 0, 1]}
    check(changed(table, last_first | {f"{row} cover a": {"a(b|c)": 1}}))
    assert found(changed(table, {f"{row} cover c": {"a(b|c)": 1}})) == ("cover", number + 1)
    changed(table, {f"{row} cover c": {"c": 1}, f"{row} cover a": {"c(a|b)": 0, "a": 1}})
    assert "not clean" in rejection(table).detail


def test_a_test_and_a_set_of_free_positions():
    tests = {str(test): test for test in reading._tests_by_word(3).values()}
    passing = {name for name, test in tests.items() if test.passes(frozenset([0]))}
    assert passing == {"always", "a", "(a|b)", "(a|c)"}


@pytest.mark.parametrize(
    ("changes", "condition", "words"),
    [
        ({"levels 1 y": below("2/3")}, "levels", "clean level 1 must have y = 2/3"),
        ({"levels 2 y": below("5/9")}, "levels", "clean level 2 must have y = 5/9"),
        ({"levels 1 reserve": above(1)}, "floor", "special step to level 1"),
        ({"levels 2 reserve": above(1)}, "floor", "special step to level 2"),
        ({"levels 1 reserve": below("2/3")}, "old edges", "special step to level 1"),
        ({"levels 2 reserve": below("5/9")}, "old edges", "special step to level 2"),
        ({"rows 0 after": [2, 3, 3]}, "new levels", "level 2 is fresh or clean"),
        ({"rows 0 before": [0, 0, 1]}, "one row for each case", "row 1,"),
    ],
)
def test_forged_clean_levels(changes, condition, words):
    failure = rejection(changed(idle(3, clean=2), changes))
    assert failure.condition == condition and words in failure.detail


def test_every_law_needs_its_row():
    table = idle(3, clean=1)
    number = row_of(table, [1, 1, 2], {"ab": "4/9"})
    assert found(changed(table, {f"rows {number} law ab": below("4/9")}))[1] == number + 1
    missing = rejection(changed(table, {f"rows {number}": ...}))
    assert missing.detail == "there is no row for the levels [1, 1, 2] with the law ab: 4/9"
    plain = rejection(changed(half_half(), {"rows 0": ...}))
    assert plain.detail == "there is no row for the levels [0, 0]"


def test_a_plain_table_cannot_call_its_levels_clean():
    table = changed(idle(3), {"clean_levels": 1, "levels 1": level("2/3", "1", "0")})
    assert found(table) == ("one row for each case", 1)


@pytest.mark.parametrize(
    ("name", "ratio"), [("levels-v1-plain.json", "0.716796"), ("levels-v1-clean.json", "0.6768")]
)
def test_version_1_tables_still_open(name, ratio):
    table = reading.read((SAMPLES / name).read_bytes())
    checker.check(table)
    assert table.ratio == Fraction(ratio)


def test_the_table_that_ships():
    table = reading.read(SHIPPED.read_bytes())
    checker.check(table)
    assert (table.ratio, len(table.levels), len(table.rows)) == (Fraction("0.6817"), 15, 853)
    laws = Counter(row.before for row in table.rows)
    assert [laws[1, 1, 3], laws[1, 2, 3], laws[2, 2, 3]] == [2, 3, 6]
    assert [laws[1, 1, 1], laws[1, 1, 2], laws[1, 2, 2], laws[2, 2, 2]] == [5, 8, 17, 45]
