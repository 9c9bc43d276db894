"""Give a trace's vertices their weights: from a file, a mapping or the trace's own records."""

from __future__ import annotations

import os
from collections.abc import Mapping
from itertools import chain, islice

from .. import files
from ..kernel.errors import CertifyError, quote
from ..kernel.exact import Exact
from ..notation import written
from .arrivals import AFTER_RUN
from .keyed_rows import KeyedRow
from .model import NO_LOG, Batch, Reading
from .names import NO_VALUE, ValueNamer
from .options import Options
from .weight_tables import by_vertex, give, read_weights, weight_of, with_points

_TRACE = "the trace"
_SHOWN = 3  # weights, in the account of the reading


def _opening(weights: Mapping[str, Exact]) -> str:
    """The first few weights, by which a user can see how they were read."""
    shown = [f"{quote(name)} = {written(each)}" for name, each in islice(weights.items(), _SHOWN)]
    return ", ".join([*shown, *["…"] * (len(weights) > _SHOWN)]) or "none"


class Weigher:
    """Gives each batch the weights of its vertices, if there are any weights.

    A vertex needs one by its first arrival. Those of the options serve every run.
    """

    def __init__(self, options: Options, reading: Reading) -> None:
        self.reading = reading
        self.source = _TRACE
        self.known: dict[str, Exact] | None = None  # by name; None while there are no weights
        self.first_unweighed: tuple[str, int] | None = None  # a vertex from that time, and its line
        given = options.weights
        if isinstance(given, str | os.PathLike):
            self.source = files.display_name(given)
            with files.named(given):
                self.known = read_weights(given, options, Reading(self.source))
        elif given is not None:
            self.source = "the mapping"
            rows = ((0, key, value) for key, value in given.items())
            self.known = by_vertex(rows, ValueNamer(options, reading))
        if self.known is not None:
            self.source += f" ({_opening(self.known)})"
            reading.note(f"weights from {self.source}")

    def weighed(self, batch: Batch) -> Batch:
        """The batch with its `weights`, and without any in its logs. An error changes nothing."""
        has_own = any(log.weights for log in batch.logs or ())
        if self.known is None and not has_own:
            firsts = ((names[0], line) for line, names, _ in batch.arrivals() if names)
            self.first_unweighed = self.first_unweighed or next(firsts, None)
            return batch
        if self.first_unweighed:
            raise self._missing(*self.first_unweighed)
        known = {} if self.known is None else self.known
        if has_own or not all(map(known.__contains__, chain(*batch.neighbors))):
            known.update(self._new_weights(batch, known))
        self.known = known
        if has_own:
            self.reading.note("weights from the trace")
            logs = [log._replace(weights=()) for log in batch.logs or ()]
            batch = batch._replace(logs=None if set(logs) == {NO_LOG} else logs)
        return batch._replace(weights=known)

    def _new_weights(self, batch: Batch, known: Mapping[str, Exact]) -> dict[str, Exact]:
        new: dict[str, Exact] = {}

        def recall(name: str) -> None:
            bare = name.partition(AFTER_RUN)[2] if self.reading.runs else name
            if name not in new and (weight := known.get(name) or known.get(bare)):
                new[name] = weight

        rows: list[KeyedRow] = [
            (line, name, text) for line, _, log in batch.arrivals() for name, text in log.weights
        ]
        texts = (text for _, _, text in with_points(rows, self.reading))
        for line, names, log in batch.arrivals():
            try:
                for name, _ in log.weights:
                    if (text := next(texts)) not in NO_VALUE:
                        recall(name)
                        give(new, name, weight_of(name, text))
            except CertifyError as error:
                raise CertifyError(error.cause, line) from None
            for name in names:
                recall(name)
                if name not in new:
                    raise self._missing(name, line)
        return new

    def _missing(self, name: str, line: int) -> CertifyError:
        cause = f"{quote(name)} has no weight in {self.source}"
        advice = "each vertex needs one by its first arrival"
        if self.source == _TRACE and self.reading.unused_weights:
            advice += ". One bare number is not read; write it by name, or as a list"
        return CertifyError(f"{cause}; {advice}", line)
