"""Level tables as JSON values, small enough to check on paper, and ways to forge them."""

import json
from itertools import combinations, combinations_with_replacement
from pathlib import Path

from certify.kernel.level_tables import checker, reading
from certify.kernel.level_tables.laws import SPECIAL_STEPS, possible_laws
from certify.kernel.level_tables.model import word

SHIPPED = Path(__file__).parents[1] / "proofs/degree-3-table.json"
SAMPLES = Path(__file__).parent / "samples"


def level(y, reserve, floor):
    return {"y": y, "reserve": reserve, "floor": floor}


def half_half():
    """Three levels prove 11/16. Row 1 has no slack in its cover, product and new edges."""

    def row(before, after, chances, cover_a, cover_b):
        cover = {"a": cover_a, "b": cover_b}
        return {"before": before, "after": after, "pick": {"ab": chances}, "cover": cover}

    def fair(before):
        return row(before, [1, 1], ["1/2", "1/2"], {"ab": "1/2"}, {"ab": "1/2"})

    def alone(first):
        return row([first, 2], [2, 2], ["1", "0"], {}, {"b": "1"})

    return {
        "format": "certify-levels",
        "version": 1,
        "degree": 2,
        "ratio": "11/16",
        "levels": [level("1", "5/16", "3/8"), level("1/2", "1/8", "0"), level("0", "0", "0")],
        "rows": [fair([0, 0]), fair([0, 1]), alone(0), fair([1, 1]), alone(1), alone(2)],
    }


def words(letters, sizes):
    return ["".join(each) for size in sizes for each in combinations(letters, size)]


def idle(degree, clean=0):
    """It proves the ratio 0: every row goes to a level with y = 1, and covers a set by itself."""
    ys, letters = ["1", *["2/3", "5/9"][:clean], "1"], "abcde"[:degree]
    picks = {free: [1] + [0] * (len(free) - 1) for free in words(letters, range(2, degree + 1))}
    rows = []
    for before in combinations_with_replacement(range(len(ys) + 1), degree):
        if before not in SPECIAL_STEPS[:clean]:
            laws = possible_laws(tuple(each if each <= clean else 0 for each in before))
            texts = [sorted((word(members), str(p)) for members, p in law) for law in laws]
            after = [max(each, clean + 1) for each in before]
            for law in sorted(texts):
                cover = {kept: {kept: 1} for kept in words(letters, range(1, degree))}
                row = {"before": list(before), "after": after, "pick": picks, "cover": cover}
                rows.append({**row, "law": dict(law)})
    levels = [*(level(y, "1", "0") for y in ys), level("0", "0", "0")]
    table = half_half() | {"degree": degree, "ratio": 0, "clean_levels": clean}
    return json.loads(json.dumps(table | {"levels": levels, "rows": rows}))


def changed(table, changes):
    """A key such as 'rows 0 pick ab' is a path. The value ... deletes what is there."""
    for path, value in changes.items():
        *steps, last = [int(step) if step.isdigit() else step for step in path.split()]
        holder = table
        for step in steps:
            holder = holder[step]
        if value is ...:
            del holder[last]
        else:
            holder[last] = value
    return table


def read(table):
    return reading.read(json.dumps(table).encode())


def check(table):
    checker.check(read(table))
