"""Certificate version 1: an algorithm at degree 2, where each step names a transition."""

from __future__ import annotations

from typing import cast

from .. import witnesses
from ..algorithms.algorithm import Algorithm, IntegralAlgorithm, Move
from ..algorithms.levels import State
from ..algorithms.moves import claimed_move, paper_move
from ..kernel.claims import LEVELS_VERSION, Claim
from ..kernel.errors import CertifyError, Rejected
from ..kernel.exact import Bounds, Exact, parse_cached
from ..kernel.level_checker import MAX_TRANSITIONS, LevelChecker
from ..traces.model import BATCH, Batch, Log
from .producer import Neighborhoods, Producer, stranger_changed
from .writer import Sink

WrittenSteps = list[tuple[int, ...]]  # each has its neighbours, and then its transition


class _Node:
    """A state, with the transitions from it that are already in the certificate."""

    __slots__ = ("alone", "beside", "state")

    def __init__(self, state: State) -> None:
        self.state = state
        self.beside: dict[_Node, tuple[int, _Node, _Node]] = {}
        self.alone: tuple[int, _Node] | None = None


class LevelProducer(Producer):
    """Each distinct move is declared once, and the kernel plays the algorithm's rule on it."""

    def __init__(
        self, algorithm: Algorithm, ratio: Exact | None, tolerance: Exact, sink: Sink | None
    ) -> None:
        target = algorithm.ratio if ratio is None else ratio
        super().__init__(Claim(LEVELS_VERSION, algorithm.name, target, tolerance), sink)
        self.algorithm, self.checker = algorithm, cast(LevelChecker, self.writer.checker)
        self.transitions = 0  # that are declared, since their numbers last started afresh
        self.cites_lemma = False
        self.expectation = (
            algorithm.expectation() if isinstance(algorithm, IntegralAlgorithm) else None
        )
        # For the algorithm's own duals.
        self.node_of = {State(): _Node(State())}
        self.nodes: list[_Node] = []  # by the vertex's number
        self.idle: int | None = None  # the transition of an arrival with no neighbour
        # For a log's duals. Steps with the same states and the same texts share a transition.
        self.states: list[State] = []
        self.claimed: dict[object, tuple[int, tuple[State, ...]]] = {}

    def _write_steps(self, batch: Batch, arrivals: Neighborhoods, logs_duals: bool) -> None:
        steps = self._logged_steps(batch, arrivals) if logs_duals else self._own_steps(arrivals)
        self.writer.arrivals += len(steps)
        self.writer.write({"steps": steps})
        if self.expectation:
            self.expectation.add(arrivals, len(self.ids))

    def expected(self) -> Bounds | None:
        """By the algorithm's exact law."""
        return self.expectation.value() if self.expectation else None

    def _declare(self, move: Move) -> int:
        """Write a move as a transition, and return the number by which steps can name it."""
        if not self.cites_lemma and any(state.alpha is None for state in move.new):
            self.cites_lemma = True
            self._write_lemma()
        slot, self.transitions = self.transitions, self.transitions + 1
        self.writer.write(move.record(slot))
        if not self.writer.rejection:
            self._note_tolerated(self.checker.transitions[slot].checked)
        return slot

    def _write_lemma(self) -> None:
        try:
            known = witnesses.gather(self.algorithm.lemma_files)
            asked = self.checker.lemma_names()
        except Rejected as rejection:
            self.writer.rejection = rejection
            return
        self.writer.write({"lemma": {name: known[name] for name in asked if name in known}})

    def _declare_own(self, *old: _Node) -> tuple[int, list[_Node]]:
        move = paper_move(self.algorithm, tuple(node.state for node in old))
        new = [self.node_of.setdefault(state, _Node(state)) for state in move.new]
        return self._declare(move), new

    def _own_steps(self, arrivals: Neighborhoods) -> WrittenSteps:
        """Below the cap the paper's rule has few states, so almost every step repeats a move."""
        nodes, steps = self.nodes, WrittenSteps()
        nodes += [self.node_of[State()]] * (len(self.ids) - len(nodes))
        for arrival in arrivals:
            if len(arrival) == 2:
                u, v = arrival
                if (found := nodes[u].beside.get(nodes[v])) is None:
                    slot, new = self._declare_own(nodes[u], nodes[v])
                    found = nodes[u].beside[nodes[v]] = slot, new[0], new[1]
                slot, nodes[u], nodes[v] = found
                steps.append((u, v, slot))
            elif arrival:
                node = nodes[u := arrival[0]]
                if node.alone is None:
                    slot, new = self._declare_own(node)
                    node.alone = slot, new[0]
                slot, nodes[u] = node.alone
                steps.append((u, slot))
            else:
                if self.idle is None:
                    self.idle, _ = self._declare_own()
                steps.append((self.idle,))
        return steps

    def _logged_steps(self, batch: Batch, arrivals: Neighborhoods) -> WrittenSteps:
        states, steps = self.states, WrittenSteps()
        states += [State()] * (len(self.ids) - len(states))
        if self.transitions + BATCH > MAX_TRANSITIONS:  # the batch might not fit
            self.transitions, self.claimed = 0, {}
        for vertices, (line, _, log) in zip(arrivals, batch.arrivals(), strict=True):
            old = tuple([states[vertex] for vertex in vertices])
            self._check_strangers(line, log)
            if (key := (old, log.alpha, log.beta)) not in self.claimed:
                self.claimed[key] = self._declare_logged(line, old, log)
            slot, new = self.claimed[key]
            for vertex, state in zip(vertices, new, strict=True):
                states[vertex] = state
            steps.append((*vertices, slot))
        return steps

    def _declare_logged(
        self, line: int, old: tuple[State, ...], log: Log
    ) -> tuple[int, tuple[State, ...]]:
        try:
            move = claimed_move(self.algorithm, old, log.alpha or [None] * len(old), log.beta)
            return self._declare(move), move.new
        except CertifyError as error:
            raise CertifyError(error.cause, line) from None

    def _check_strangers(self, line: int, log: Log) -> None:
        for field, name, text in log.strangers:
            held = self.states[self.ids[name]].alpha if name in self.ids else "0"
            if field == "alpha" and parse_cached(text) != parse_cached(held):
                raise stranger_changed(name, line)
