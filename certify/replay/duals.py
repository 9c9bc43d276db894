"""Turn arrivals into a certificate's steps, with the paper's duals or with claimed ones."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from ..algorithms.levels import State
from ..algorithms.moves import claimed_move, paper_move
from ..kernel.errors import CertifyError, quote
from ..kernel.exact import parse_cached
from ..traces.model import Batch, Log
from .certificate import LevelCertificate
from .departure import Claimed, Departure

Arrivals = Sequence[tuple[int, ...]]  # the neighbours, by number
Steps = list[tuple[int, ...]]  # the neighbours, then the transition


def stranger_changed(name: str, line: int | None = None) -> CertifyError:
    """The error for a log that gives a new α to a vertex that is no neighbour."""
    return CertifyError(f"alpha changes for {quote(name)}; only a neighbour's α may", line)


class _Node:
    """A state, with the transitions from it that are already in the certificate."""

    __slots__ = ("alone", "beside", "state")

    def __init__(self, state: State) -> None:
        self.state = state
        self.beside: dict[_Node, tuple[int, _Node, _Node]] = {}
        self.alone: tuple[int, _Node] | None = None


class PaperDuals:
    """Below the cap the paper's rule has few states, so almost every step repeats a transition."""

    def __init__(self, certificate: LevelCertificate) -> None:
        self.certificate = certificate
        self.known = {State(): _Node(State())}
        self.nodes: list[_Node] = []
        self.idle: int | None = None  # the transition of an arrival with no neighbour

    def _declare(self, *old: _Node) -> tuple[int, list[_Node]]:
        move = paper_move(self.certificate.algorithm, tuple(node.state for node in old))
        new = [self.known.setdefault(state, _Node(state)) for state in move.new]
        return self.certificate.transition(move), new

    def steps(self, arrivals: Arrivals, offline: int) -> Steps:
        """The certificate's steps for a batch. New transitions are declared on the way."""
        nodes, steps = self.nodes, Steps()
        nodes += [self.known[State()]] * (offline - len(nodes))
        for arrival in arrivals:
            if len(arrival) == 2:
                u, v = arrival
                if (found := nodes[u].beside.get(nodes[v])) is None:
                    slot, new = self._declare(nodes[u], nodes[v])
                    found = nodes[u].beside[nodes[v]] = slot, new[0], new[1]
                slot, nodes[u], nodes[v] = found
                steps.append((u, v, slot))
            elif arrival:
                node = nodes[u := arrival[0]]
                if node.alone is None:
                    slot, new = self._declare(node)
                    node.alone = slot, new[0]
                slot, nodes[u] = node.alone
                steps.append((u, slot))
            else:
                if self.idle is None:
                    self.idle, _ = self._declare()
                steps.append((self.idle,))
        return steps


class Past:
    """What the explanation of a failure needs to know about a vertex.

    One is made for every edge of a log, and a class with slots is the fastest to make.
    """

    __slots__ = ("last_step", "paper_state", "state", "weakest_step")

    def __init__(self, state: State, paper_state: State, last_step: int, weakest_step: int) -> None:
        self.state = state
        self.paper_state = paper_state  # under the algorithm's own duals
        self.last_step = last_step  # 0 before its first edge
        self.weakest_step = weakest_step  # the latest of its edges with the least β


class _Declared(NamedTuple):
    """A transition that is in the certificate."""

    slot: int
    new: tuple[State, ...]
    is_weakest: list[bool]  # for each neighbour, whether no earlier edge of it has a smaller β


class ClaimedDuals:
    """The duals that a log claims. Steps with the same states and values share a transition."""

    def __init__(self, certificate: LevelCertificate) -> None:
        self.certificate = certificate
        self.pasts: list[Past] = []  # by the vertex's number
        self.known: dict[object, _Declared] = {}
        self.found: list[list[Past]] = []  # the neighbours, as each step of this batch found them
        self.departure = Departure(certificate.algorithm, certificate.ratio)

    def _declare(self, step: int, line: int, old: tuple[State, ...], log: Log) -> _Declared:
        alphas = log.alpha or [None] * len(old)
        move = claimed_move(self.certificate.algorithm, old, alphas, log.beta)
        self.departure.add(Claimed(step, line, old, move.new, move.beta))
        is_weakest = [parse_cached(state.least_beta) >= move.beta.low for state in move.new]
        return _Declared(self.certificate.transition(move), move.new, is_weakest)

    def _check_strangers(self, log: Log, ids: dict[str, int]) -> None:
        for field, name, text in log.strangers:
            held = self.pasts[ids[name]].state.alpha if name in ids else "0"
            if field == "alpha" and parse_cached(text) != parse_cached(held):
                raise stranger_changed(name)

    def steps(self, arrivals: Arrivals, offline: int, batch: Batch, ids: dict[str, int]) -> Steps:
        """The certificate's steps for a batch. `ids` gives each vertex's number by its name."""
        certificate, pasts, steps = self.certificate, self.pasts, Steps()
        pasts += [Past(State(), State(), 0, 0)] * (offline - len(pasts))
        if certificate.make_room():
            self.known.clear()
        self.found = []
        rows = zip(arrivals, batch.arrivals(), strict=True)
        for step, (arrival, (line, _, log)) in enumerate(rows, certificate.arrivals + 1):
            before = [pasts[vertex] for vertex in arrival]
            old = tuple([past.state for past in before])
            key = old, log.alpha, log.beta
            try:
                if log.strangers:
                    self._check_strangers(log, ids)
                if (declared := self.known.get(key)) is None:
                    declared = self.known[key] = self._declare(step, line, old, log)
            except CertifyError as error:
                raise CertifyError(error.cause, line) from None
            paper = paper_move(certificate.algorithm, tuple([past.paper_state for past in before]))
            for i, vertex in enumerate(arrival):
                weakest_step = step if declared.is_weakest[i] else before[i].weakest_step
                pasts[vertex] = Past(declared.new[i], paper.new[i], step, weakest_step)
            self.found.append(before)
            steps.append((*arrival, declared.slot))
        return steps
