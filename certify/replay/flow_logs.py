"""Turn what a log claims into the steps of a certificate of version 2."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from ..kernel.errors import CertifyError, quote
from ..kernel.exact import Exact, parse_cached
from ..kernel.flows import Amount, FlowStep
from ..traces.model import Batch, Log, Names
from .duals import stranger_changed

CUSTOM_SCALE = 10**24  # so that the decimals which print a float are nearly always on the scale


def amount_of(text: str, scale: int) -> Amount:
    """A logged number times the scale: an int if it is one, and otherwise an Exact."""
    value = parse_cached(text)
    if value.b == 0 and scale % value.den == 0:
        return value.a * (scale // value.den)
    return value * scale


def logged_flows(names: Names, log: Log, scale: int) -> list[Amount]:
    """The flow into each neighbour. A match is a flow of 1."""
    if log.flow is None:
        return [scale if name == log.matched else 0 for name in names]
    return [amount_of(text or "0", scale) for text in log.flow]


class LoggedSteps:
    """Steps with the duals of a log. A neighbour with no α keeps its own, and no β means 0."""

    def __init__(self, scale: int, ids: Mapping[str, int]) -> None:
        self.scale, self.ids = scale, ids
        self.alphas: list[Amount] = []  # by the vertex's number
        self.unseen = {"alpha", "beta"}  # the fields that no arrival has had so far

    def steps(
        self, batch: Batch, arrivals: Sequence[Sequence[int]], played: Sequence[Any] | None
    ) -> list[FlowStep]:
        """The flows are those of the steps that a rule `played`, or else the log's own."""
        self.alphas += [0] * (len(self.ids) - len(self.alphas))
        for field in list(self.unseen):
            if any(getattr(log, field) is not None for log in batch.logs or ()):
                self.unseen.remove(field)
        steps = []
        for index, (line, names, log) in enumerate(batch.arrivals()):
            vertices = arrivals[index]
            flows = played[index][1] if played else self._flows(line, names, log)
            self._check_strangers(line, log)
            for vertex, text in zip(vertices, log.alpha or (), strict=False):
                if text is not None:
                    self.alphas[vertex] = amount_of(text, self.scale)
            alphas = [self.alphas[vertex] for vertex in vertices]
            steps.append(FlowStep(vertices, flows, alphas, amount_of(log.beta or "0", self.scale)))
        return steps

    def _flows(self, line: int, names: Names, log: Log) -> list[Amount]:
        flows = logged_flows(names, log, self.scale)
        for name, flow in zip(names, flows, strict=True):
            if isinstance(flow, Exact) and flow.b:
                raise CertifyError(f"the flow into {quote(name)} has η; it must be rational", line)
        return flows

    def _check_strangers(self, line: int, log: Log) -> None:
        for field, name, text in log.strangers:
            held = self.alphas[self.ids[name]] if name in self.ids else 0
            if field == "alpha" and amount_of(text, self.scale) != held:
                raise stranger_changed(name, line)
