"""A step for scripts: its fields, and its line of JSON or CSV."""

from __future__ import annotations

import json
from collections.abc import Iterable, Sequence
from typing import Any

from ..auditing.step_cache import once_for_each_transition
from ..auditing.steps import AuditedStep, case_of
from ..kernel.checked_step import CheckedStep
from ..kernel.wording import readable
from ..number import Number, jsonable
from . import escape
from .grid import Cell, csv_text

CSV_KEYS = (
    "step neighbor1 neighbor2 case delta_p delta_d alpha1 alpha2 beta "
    "level1 level2 level old_alpha1 old_alpha2 slack cover holds failed line"
).split()
CSV_LISTS = "neighbors old_x flow new_x old_alpha alpha".split()  # if there are no levels
CSV_WEIGHTED = ["weight", "coin"]  # a list and a number, if there are weights


def _before_the_verdict(step: CheckedStep) -> dict[str, Any]:
    values, levels, edge = step.values, step.levels, step.weakest_edge
    return {
        "levels": list(levels.old) if levels else [],
        "level": levels.new if levels else None,
        "case": case_of(step),
        "x": Number(values.loads[0]) if levels and values.loads else None,
        "delta_p": Number(values.delta_p),
        "delta_d": Number(step.payment.right),
        "alpha": list(map(Number, values.alphas)),
        "beta": Number(values.beta),
        "old_alpha": list(map(Number, values.old_alphas)),
        "slack": Number(step.payment.margin),
        "cover": edge and Number(edge.margin),
    }


def _after_the_verdict(step: CheckedStep) -> dict[str, Any]:
    values = step.values
    lists = {"old_x": values.old_loads, "flow": values.flows, "new_x": values.loads}
    weighted = {
        "weight": list(map(Number, values.weights)) if step.claim.is_weighted else None,
        "coin": None if step.coin is None else Number(step.coin),
    }
    return {key: list(map(Number, each)) for key, each in lists.items()} | weighted


def fields(audited: AuditedStep) -> dict[str, Any]:
    """The fields of the library's `Step`, which are the keys of its JSON."""
    place = {"step": audited.number, "line": audited.line, "neighbors": list(audited.names)}
    verdict = {"holds": audited.holds, "failed": audited.failed}
    return (
        place | _before_the_verdict(audited.checked) | verdict | _after_the_verdict(audited.checked)
    )


@once_for_each_transition
def _json_members(step: CheckedStep) -> tuple[str, ...]:
    halves = _before_the_verdict(step), _after_the_verdict(step)
    return tuple(json.dumps(jsonable(half))[1:-1] for half in halves)


def json_line(audited: AuditedStep) -> str:
    """The same as a JSON object. What many steps share is written out only once."""
    place = f'"step": {audited.number}, "line": {audited.line}'
    verdict = '"holds": true, "failed": []'
    if not audited.holds:
        verdict = f'"holds": false, "failed": {json.dumps(audited.failed)}'
    before, after = _json_members(audited.checked)
    return f'{{{place}, "neighbors": {json.dumps(audited.names)}, {before}, {verdict}, {after}}}'


def first_two(cells: Iterable[Cell]) -> list[Cell]:
    """One cell for each of two neighbours; None for one that is absent."""
    return [*cells, None, None][:2]


@once_for_each_transition
def _csv_cells(step: CheckedStep) -> tuple[str, ...]:
    field = _before_the_verdict(step)
    cells = [
        *(field["case"], field["delta_p"], field["delta_d"]),
        *(*first_two(field["alpha"]), field["beta"]),
        *(*first_two(field["levels"]), field["level"]),
        *(*first_two(field["old_alpha"]), field["slack"], field["cover"]),
    ]
    return tuple(map(csv_text, cells))


def csv_row(audited: AuditedStep) -> Sequence[Cell]:
    """The cells under CSV_KEYS, and then any under CSV_LISTS and CSV_WEIGHTED. A list is JSON."""
    step = audited.checked
    holds, failed = ("true", "") if audited.holds else ("false", "; ".join(audited.failed))
    names = first_two(map(escape.spreadsheet, audited.names[:2]))
    cells = [str(audited.number), *names, *_csv_cells(step), holds, failed, str(audited.line)]
    if step.levels:
        return cells
    values = step.values
    numbers = values.old_loads, values.flows, values.loads, values.old_alphas, values.alphas
    lists = [audited.names, *(list(map(readable, each)) for each in numbers)]
    cells += map(escape.json_list, lists)
    if step.claim.is_weighted:
        weights = escape.json_list(list(map(readable, values.weights)))
        cells += [weights, "" if step.coin is None else str(step.coin)]
    return cells
