"""`verify --ratio` and `--alpha`: is Half-Half R-competitive, and does this table prove it?"""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import chain, islice
from random import Random

from .. import files, witnesses
from ..kernel.errors import CertifyError, Rejected, quote
from ..kernel.numbers import ETA, Exact, parse
from ..kernel.tables import MAX_ROWS, check_table
from ..notation import decimal, pretty
from ..number import Number
from ..replay.explain import show
from ..traces import cells, text
from ..traces.generators import lower_bound
from ..traces.model import Reading
from . import exhaustive
from .computations import optimum, to_exact
from .game import eta_partial
from .results import Answer

MAX_PHASES = 16


def answer_ratio(ratio: Exact) -> Answer:
    if ratio <= ETA:
        gap = "is η" if ratio == ETA else f"is below η by {decimal(ETA - ratio)}"
        return Answer(True, [f"R = {pretty(ratio)} {gap}, so Theorem 6 gives it."])
    phases = next((k for k in range(1, MAX_PHASES + 1) if to_exact(eta_partial(k)) < ratio), None)
    if phases is None:
        raise CertifyError(
            f"the ratio is above η, but its hard instance is past {MAX_PHASES} phases"
        )
    instance = list(lower_bound(phases, Random(0)))
    # No two neighbours in this instance share an earlier arrival, so E|M| = P.
    best, expected = optimum(instance), to_exact(exhaustive.primal(instance))
    value = expected / best
    lines = [f"R = {pretty(ratio)} is above η ≈ {decimal(ETA)}, by {decimal(ratio - ETA)}."]
    for places in range(2, 100):
        if ratio * 10**places == ETA.floor(10**places) + 1:
            lines.append(f"It is η rounded up to {places} places. Write eta, or round down.")
            break
    lines += [
        f"The hard instance with {phases} phase{'s' * (phases > 1)} has OPT = {best}. On it, "
        f"Half-Half's E|M|/OPT is exactly {value}, which is below R by {decimal(ratio - value)}.",
        f"To write the instance: certify generate lower-bound --phases {phases}",
    ]
    evidence = {"phases": phases, "optimum": best, "expected": Number(expected)}
    named = [list(map(str, arrival)) for arrival in instance]
    return Answer(False, lines, evidence | {"value": Number(value), "instance": named})


def answer_table(ratio: Exact, path: files.Path) -> Answer:
    with files.named(path):
        alphas = _read_table(path)
        try:
            check_table(ratio, alphas, witnesses.load("theorem-6")["witnesses"])
        except Rejected as fault:
            if not fault.sides:
                return Answer(False, [str(fault)])
            allowed, needed = (side.low for side in fault.sides)
            words = (
                f"The table fails first at {fault.condition}. With d = R − α it needs "
                f"{fault.detail}, but {show(needed)} is above {show(allowed)}."
            )
            levels = list(map(int, re.findall(r"\d+", fault.condition)))
            evidence = {"levels": levels, "shortfall": Number(needed - allowed)}
            return Answer(False, [words, f"The shortfall is {show(needed - allowed)}."], evidence)
    words = f"The table for k = 1…{len(alphas)}, with α = R after it, is valid for all levels."
    return Answer(True, [words], {"rows": len(alphas)})


def _rows(path: files.Path) -> Iterator[tuple[int, str, str]]:
    """(line, k, α). With no header, those are the only two columns."""
    reading = Reading(files.display_name(path))
    with files.reading(path) as stream:
        lines = text.numbered(text.blocks(text.chunks(stream, reading)))
        head = list(islice(lines, 50))
        data = [line for _, line in head if line.strip() and not text.is_comment(line)]
        separator = cells.find_separator(data)
        columns: list[int] | None = None
        width, titles = 2, 0
        for line, row in cells.rows(chain(head, lines), separator, reading):
            names = [cell.lower().replace("α", "alpha").removesuffix("(k)") for cell in row]
            if names.count("k") == names.count("alpha") == 1:
                columns, width = [names.index("k"), names.index("alpha")], len(row)
            elif columns is None and not row[0][:1].isdigit() and titles < 3 and not any(row[1:]):
                titles += 1
            elif len(row) != width or not row[(columns or [0])[0]][:1].isdigit():
                raise CertifyError("a row must give k and alpha, under the header k,alpha", line)
            else:
                columns = columns or [0, 1]
                yield (
                    line,
                    row[columns[0]],
                    row[columns[1]].replace(",", "." if separator != "," else ","),
                )


def _read_table(path: files.Path) -> list[Exact]:
    table: dict[int, Exact] = {}
    for line, level, value in _rows(path):
        try:
            k, alpha = parse(level), parse(value)
            if k.b or k.den != 1 or not 0 <= k.a <= MAX_ROWS:
                raise CertifyError(f"k = {quote(level)} is not a level up to the limit, {MAX_ROWS}")
            if k.a in table or (k == 0 and alpha != 0):
                raise CertifyError(f"k = {k} is given twice" if k.a in table else "α(0) must be 0")
        except CertifyError as error:
            raise CertifyError(error.cause, line) from None
        table[k.a] = alpha
    levels = range(1, max([1, *table]) + 1)
    if missing := [k for k in levels if k not in table]:
        raise CertifyError(f"there is no row for k = {missing[0]}; give every k from 1 to the last")
    return [table[k] for k in levels]
