"""Certificate versions 2 and 3, where each step states its flows."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, cast

from ..algorithms.weighted_half_half import WEIGHTED_SCALE
from ..kernel.claims import CUSTOM, FLOWS_VERSION, WEIGHTS_VERSION, Claim
from ..kernel.errors import CertifyError, quote
from ..kernel.exact import Bounds, Exact, parse_cached
from ..kernel.flow_checker import FlowChecker
from ..kernel.flows import FlowStep
from ..kernel.margins import Amount
from ..kernel.records import MAX_LINE
from ..rational import amount_of
from ..traces.model import Batch, Log, Names
from .producer import Neighborhoods, Producer, stranger_changed
from .running_bound import RunningBound
from .subject import Subject
from .writer import Sink

CUSTOM_SCALE = 10**24  # so that the decimals which print a float are nearly always on the scale
_EDGES_PER_LINE = 1 << 15  # which fit, unless their values are unusually long


class FlowProducer(Producer):
    """The flows and duals are a rule's, or a log's, or a log's duals on a rule's flows."""

    def __init__(
        self, subject: Subject, ratio: Exact | None, tolerance: Exact, sink: Sink | None
    ) -> None:
        self.rule = subject.scaled_rule()
        if self.rule:
            target, self.scale = self.rule.ratio if ratio is None else ratio, self.rule.scale
        elif ratio is None:
            raise CertifyError(f"--algorithm {CUSTOM} needs --ratio, which α + β must reach")
        else:
            target, self.scale = ratio, WEIGHTED_SCALE if subject.is_weighted else CUSTOM_SCALE
        version = WEIGHTS_VERSION if subject.is_weighted else FLOWS_VERSION
        claim = Claim(version, subject.name, target, tolerance, subject.degree, self.scale)
        super().__init__(claim, sink)
        self.checker = cast(FlowChecker, self.writer.checker)
        self.logged_alphas: list[Amount] = []  # by the vertex's number
        self.running_bound: RunningBound | None = None

    def expect_questions(self) -> None:
        """Keep a running bound on the ratio."""
        self.running_bound = RunningBound(self.checker)

    def surely_proves(self, ratio: Exact, shortfall: Exact) -> bool:
        """Steps with misses are tested by the running bound."""
        if super().surely_proves(ratio, shortfall):
            return True
        return self.running_bound is not None and self.running_bound.reaches(ratio, shortfall)

    def expected(self) -> Bounds | None:
        """The rule's, if there is one."""
        return self.rule.expected() if self.rule else None

    def _declare_vertices(self, names: list[str], batch: Batch) -> None:
        known = batch.weights
        weights = [] if known is None else [amount_of(known[name], self.scale) for name in names]
        self.writer.declare(names, weights)
        if self.rule:
            self.rule.weigh(weights)

    def _write_steps(self, batch: Batch, arrivals: Neighborhoods, logs_duals: bool) -> None:
        steps: Sequence[Any] = self.rule.steps(arrivals, len(self.ids)) if self.rule else ()
        if logs_duals or not self.rule:
            steps = self._logged_steps(batch, arrivals, steps)
        self._write_lines(steps, batch.lines)

    def _write_lines(self, steps: Sequence[Sequence[Any]], lines: Sequence[int]) -> None:
        """On one line if they fit, and otherwise in halves. `lines` are theirs in the trace."""
        is_short = len(steps) == 1 or sum([len(step[0]) for step in steps]) <= _EDGES_PER_LINE
        if is_short and len(line := self.writer.encode({"steps": steps})) <= MAX_LINE:
            self._submit(line, lines)
        elif len(steps) == 1:
            cause = f"this arrival's values are past the limit of {MAX_LINE} bytes for one step"
            raise CertifyError(f"{cause}; write them with fewer digits", lines[0])
        else:
            half = len(steps) // 2
            self._write_lines(steps[:half], lines[:half])
            self._write_lines(steps[half:], lines[half:])

    def _submit(self, line: bytes, lines: Sequence[int]) -> None:
        try:
            self.writer.submit(line)
        except CertifyError as error:
            at_fault = lines[self.checker.arrivals - self.writer.arrivals - 1]
            raise CertifyError(error.cause, at_fault) from None
        self.writer.arrivals += len(lines)
        for step in self.checker.judged.values():
            self._note_tolerated(step)
        if self.running_bound and not self.writer.rejection:
            self.running_bound.follow()

    def _amount(self, text: str) -> Amount:
        return amount_of(parse_cached(text), self.scale)

    def _logged_steps(
        self, batch: Batch, arrivals: Neighborhoods, played: Sequence[Any]
    ) -> list[FlowStep]:
        """Steps with a log's duals. A neighbour with no α keeps its own, and no β means 0.

        The flows are those of the steps that a rule `played`, or else the log's own.
        """
        alphas, steps = self.logged_alphas, []
        alphas += [0] * (len(self.ids) - len(alphas))
        for index, (line, names, log) in enumerate(batch.arrivals()):
            vertices = arrivals[index]
            flows = played[index][1] if played else self._logged_flows(line, names, log)
            self._check_strangers(line, log)
            for vertex, text in zip(vertices, log.alpha or (), strict=False):
                if text is not None:
                    alphas[vertex] = self._amount(text)
            new_alphas = [alphas[vertex] for vertex in vertices]
            steps.append(FlowStep(vertices, flows, new_alphas, self._amount(log.beta or "0")))
        return steps

    def _logged_flows(self, line: int, names: Names, log: Log) -> list[Amount]:
        flows = list(map(self._amount, log.flows_into(names)))
        for name, flow in zip(names, flows, strict=True):
            if isinstance(flow, Exact) and flow.b:
                raise CertifyError(f"the flow into {quote(name)} has η; it must be rational", line)
        return flows

    def _check_strangers(self, line: int, log: Log) -> None:
        for field, name, text in log.strangers:
            held = self.logged_alphas[self.ids[name]] if name in self.ids else 0
            if field == "alpha" and self._amount(text) != held:
                raise stranger_changed(name, line)
