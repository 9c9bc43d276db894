"""The graph: it has an edge, and it does not list every edge both ways."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator
from operator import itemgetter

from ...kernel.errors import CertifyError
from ..model import Batch, Doubt, Names, Recorder

_reverse = itemgetter(slice(None, None, -1))
_NO_EDGE = Doubt(
    "graph",
    "no arrival has a neighbour, so the graph has no edge",
    "See that the neighbours were taken from the right place, or name it with --columns",
)
_BOTH_WAYS = Doubt(
    "graph",
    "every edge is listed both ways, and was read as two arrivals",
    "Say --once to take each edge once, or --layout pairs if both are meant",
)


class GraphCheck:
    """Watches a file's batches in constant memory."""

    def __init__(self, may_list_edges: bool) -> None:
        self.may_list_edges = may_list_edges
        self.has_edge = False
        self.seen_enough = False
        # The hashes of all pairs, less those of their reverses. It ends at 0 if they pair off.
        self.balance = 0

    def watch(self, batch: Batch) -> None:
        """Take the next batch."""
        self.has_edge = self.has_edge or any(batch.neighbors)
        if batch.logs:  # a run's decisions show that each row is an arrival
            self.may_list_edges = False
        if self.may_list_edges and not self.seen_enough:
            pairs = [names for names in batch.neighbors if len(names) == 2]
            self.seen_enough = len(pairs) > 2
            self.may_list_edges = len(set(pairs)) == len(pairs)  # a list of edges repeats none
        if self.may_list_edges:
            self.balance += sum(map(hash, batch.neighbors))
            self.balance -= sum(map(hash, map(_reverse, batch.neighbors)))

    def doubts(self, layout: str) -> Iterator[Doubt]:
        """What there is to say after the last batch."""
        if not self.has_edge:
            yield _NO_EDGE
        if layout == "pairs" and self.may_list_edges and self.seen_enough and self.balance == 0:
            yield _BOTH_WAYS


def once(batches: Iterable[Batch], recorder: Recorder) -> Iterator[Batch]:
    """The arrivals without each one that is the reverse of an earlier one, paired off in turn."""
    awaited: Counter[Names] = Counter()
    for batch in batches:
        if batch.logs:
            cause = "--once would drop logged steps; in a log, each row is an arrival"
            raise CertifyError(f"{cause}, so leave --once out", batch.lines[0])
        lines, kept = [], []
        for line, names in zip(batch.lines, batch.neighbors, strict=True):
            if names in awaited:
                awaited[names] -= 1
                if not awaited[names]:
                    del awaited[names]
                continue
            if len(names) == 2:
                awaited[names[::-1]] += 1
            lines.append(line)
            kept.append(names)
        recorder.skip("reversed", len(batch.lines) - len(kept))
        if kept:
            yield Batch(lines, kept)
