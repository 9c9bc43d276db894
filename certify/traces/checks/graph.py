"""The graph: it has an edge, and its rows are arrivals and not some other list of its edges."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import pairwise
from operator import itemgetter, mul

from ...kernel.errors import CertifyError
from ..dialects import Dialect
from ..model import Batch, Doubt, Names, Origin, Recorder
from ..spelling import natural_order
from ..text import SAMPLE_ROWS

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
_SINGLE_EDGES = Doubt(
    "graph",
    "each row was read as one arrival, but the rows look like edges, two for each online vertex",
    "Settle it with --layout pairs, or --layout edges with the online column first",
)


class GraphCheck:
    """Watches a file's batches, in bounded memory, for signs that its rows are no arrivals."""

    def __init__(self, dialect: Dialect, once: bool) -> None:
        self.may_be_both_ways = not (dialect.says_arrivals or once)
        self.may_be_single_edges = not (dialect.says_arrivals or dialect.ends_are_alike)
        self.has_arrival = self.has_edge = False
        self.first_pairs: list[Names] = []
        # The arrivals' weight less that of their reverses, which is 0 if they pair off.
        self.balance = 0

    def watch(self, batch: Batch) -> None:
        """Take the next batch."""
        self.has_arrival = True
        self.has_edge = self.has_edge or any(batch.neighbors)
        if batch.logs:  # a run's decisions show that each row is an arrival
            self.may_be_both_ways = self.may_be_single_edges = False
        is_in_doubt = self.may_be_both_ways or self.may_be_single_edges
        if is_in_doubt and max(map(len, batch.neighbors)) > 2:  # no edge has three ends
            self.may_be_both_ways = self.may_be_single_edges = False
        if not self.first_pairs:
            # The edge from online 1 to offline 1 has become an arrival of degree 1.
            pairs: list[Names] = [(names[0], names[-1]) for names in batch.neighbors if names]
            self.first_pairs = pairs
            if len(set(pairs)) < len(pairs):  # a list of edges repeats none
                self.may_be_both_ways = self.may_be_single_edges = False
        if self.may_be_both_ways:
            self.balance += _weight(batch.neighbors) - _weight(map(_reverse, batch.neighbors))

    def doubts(self, layout: str) -> Iterator[Doubt]:
        """What there is to say after the last batch."""
        if self.has_arrival and not self.has_edge:
            yield _NO_EDGE
        if layout != "pairs" or sum(u != v for u, v in self.first_pairs) < 3:
            return
        if self.may_be_both_ways and self.balance == 0:
            yield _BOTH_WAYS
        elif self.may_be_single_edges and _one_side_arrives(self.first_pairs[:SAMPLE_ROWS]):
            yield _SINGLE_EDGES


def _weight(arrivals: Iterable[Names]) -> int:
    """The sum of the squared hashes. Plain ones, being nearly linear, cancel round a cycle."""
    hashes = list(map(hash, arrivals))
    return sum(map(mul, hashes, hashes))


def _one_side_arrives(pairs: list[Names]) -> bool:
    """Whether one side of the pairs looks like online vertices: most twice, and none more often."""
    # networkx puts either end first, so the sides may show only when each pair is sorted.
    low, high = zip(*(sorted(pair, key=natural_order) for pair in pairs), strict=True)
    separate = max(map(natural_order, low)) < min(map(natural_order, high))
    first, second = (low, high) if separate else zip(*pairs, strict=True)
    for side in first, second:
        counts = Counter(side)
        twice = sum(count == 2 for count in counts.values())
        if twice >= 3 and max(counts.values()) == 2:
            together = sum(a == b for a, b in pairwise(side)) == twice
            mostly_twice = 2 * twice > len(counts)
            if separate or (mostly_twice and (together or set(first).isdisjoint(second))):
                return True
    return False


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
            yield Batch(lines, kept, origin=Origin(batch.origin.remedy))
