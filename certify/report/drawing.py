"""Where everything goes in the picture of a scene, before it is SVG or TikZ.

As in the paper's Figure 1, the arrivals stand on the left in their order, and an edge's colour
tells its phase. Positions are in pixels, from the top left.
"""

from __future__ import annotations

import textwrap
from typing import NamedTuple

from ..algorithms.algorithm import IntegralAlgorithm
from ..algorithms.levels import Level
from ..auditing.explain import in_words
from ..auditing.steps import AuditedStep
from ..kernel.conditions import BETA_NOT_NEGATIVE
from ..kernel.exact import Bounds, parse_cached
from ..notation import compact, is_unrounded, plural, rounded
from . import abbreviate
from .scenes import EARLIER, Scene
from .series import for_picture

WIDTH, LINE = 440, 16  # of the picture, and between two lines of text
_ROW, _TALL_ROW = 32, 40  # between two vertices; the second leaves a line for a long name
_SHORT_NAME = 5  # letters
RADIUS = 10
_LEFT, _RIGHT = 92, 262  # the two sides
_NEAR_RIGHT, _NARROW = 202, 340  # the second side, and the least width, of a narrow picture
_LETTER = 7  # the width of a letter, at most
_AMOUNT_AT = 0.7  # of the way along an edge, where those of one arrival lie apart
_PLACES, _NAME_WIDTH, _LETTERS = 3, 22, 70
INK, GREY, FAINT, ALARM, GLOW, WHITE = "1c2128", "57606a", "c9ced4", "b42318", "ffe58a", "ffffff"
PALE_ALARM = "f8c9c4"
# By the new level, which on the hard instance is 1, 3, 7, … in the phases 1, 2, 3, ….
_PHASES = {"1": INK, "2–3": "d55e00", "4–7": "009e73", "8+": "0072b2", "sure": "a8559b"}
_POURED, _DRY = "poured", "nothing"  # where there are no levels
_COLOURS = _PHASES | {_POURED: "0072b2", _DRY: "8c959f"}


Spot = tuple[float, float]


class Stroke(NamedTuple):
    """A straight line."""

    start: tuple[float, float]
    end: tuple[float, float]
    colour: str
    width: float
    dashed: bool = False


class Dot(NamedTuple):
    """A vertex."""

    centre: tuple[float, float]
    radius: float
    outline: str
    fill: str


class Label(NamedTuple):
    """A line of text whose start, middle or end is at a point. `kind` is words, math or name.

    It may also be amount, for mathematics that stands on an edge and hides it there.
    """

    at: tuple[float, float]
    text: str
    kind: str = "words"
    anchor: str = "start"
    colour: str = INK


class Drawing(NamedTuple):
    """Strokes lie under the dots, and labels on top. `caption` is what the labels below say."""

    height: float
    strokes: list[Stroke]
    dots: list[Dot]
    labels: list[Label]
    caption: str
    width: float


def _phase(level: Level) -> str:
    if isinstance(level, int):
        return list(_PHASES)[min(level.bit_length(), 4) - 1]
    return level if level in _PHASES else "8+"


def _kind(arrival: AuditedStep, position: int) -> str:
    """What the colour of an edge tells: its phase, or else whether it has a flow."""
    if (levels := arrival.checked.levels) and levels.new is not None:
        return _phase(levels.new)
    return _POURED if arrival.checked.values.flows[position].low > 0 else _DRY


def _value(value: Bounds) -> str:
    """Exact if that is as short as 15/16, and otherwise in decimals."""
    if value.is_exact and len(text := compact(value.low)) <= 7 and " " not in text:
        return text
    is_whole_enough = value.low >= 10 ** (_PLACES - 1) and value.high < 10**6
    return rounded(value.low, 0) if is_whole_enough else abbreviate.decimals(value, _PLACES)


def _is(symbol: str, value: Bounds) -> str:
    """symbol = value, or symbol ≈ value if that had to be rounded."""
    text = _value(value).removeprefix("≈")
    is_exact = value.is_exact and (text == compact(value.low) or is_unrounded(text, value.low))
    return f"{symbol} {'=' if is_exact else '≈'} {text}"


def _share(arrival: AuditedStep, position: int) -> float:
    """How much of this edge the run took: 1 for a match, or its flow, or 0 if none is stated."""
    if arrival.log.flow is not None:
        flow = Bounds(parse_cached(arrival.log.flow[position] or "0"))
    elif arrival.checked.levels or arrival.log.matched is not None:
        return float(arrival.log.matched == arrival.names[position])
    else:
        flow = arrival.checked.values.flows[position]
    return min(1, max(0, for_picture(flow)))


def _failing_vertices(arrival: AuditedStep) -> set[str]:
    """The neighbours that a failing condition is about."""
    step = arrival.checked
    failing = [each.neighbor for each in step.conditions if not each.holds] if step.fault else []
    names = {arrival.names[position] for position in failing if position is not None}
    if arrival.wrong and arrival.wrong.vertex:
        names.add(arrival.wrong.vertex)
    return names


class _Artist:
    """Draws one scene. If it is `pointing`, it marks the focus and shows what that changes."""

    def __init__(self, scene: Scene, pointing: bool, is_narrow: bool) -> None:
        self.scene, self.pointing = scene, pointing
        self.failing = _failing_vertices(scene.focus) if pointing else set()
        self.has_levels = scene.focus.checked.levels is not None
        self.strokes: list[Stroke] = []
        self.dots: list[Dot] = []
        self.labels: list[Label] = []
        # In the order of their last edges, the hard instance has arrival i beside vertex i.
        last_edge = {
            name: arrival.number for arrival in scene.arrivals for _, name in self._edges(arrival)
        }
        self.names = sorted(last_edge, key=last_edge.__getitem__)
        longest = max(map(len, map(ascii, self.names)), default=2) - 2  # without the quotes
        # Short names stand in a column of their own, and long ones on a line above x and α.
        # So do all names that have a weight beside them.
        self.weights = {
            name: weight
            for arrival in scene.arrivals
            for name, weight in zip(arrival.names, arrival.checked.values.weights, strict=False)
        }
        self.name_room = _LETTER * longest if longest <= _SHORT_NAME and not self.weights else 0
        pitch = _ROW if self.name_room else _TALL_ROW
        self.span = pitch * max(len(self.names), len(scene.arrivals))
        self.bottom = 30 + self.span
        self.right, self.least_width = (_NEAR_RIGHT, _NARROW) if is_narrow else (_RIGHT, WIDTH)
        self.vertices = {
            name: (self.right, self._height(index, len(self.names)))
            for index, name in enumerate(self.names)
        }

    def _edges(self, arrival: AuditedStep) -> list[tuple[int, str]]:
        """The position and the name of each neighbour of an arrival that is drawn."""
        is_whole, drawn = self.scene.is_whole, self.scene.latest
        return [(i, name) for i, name in enumerate(arrival.names) if is_whole or name in drawn]

    def _title(self, name: str) -> str:
        """A long name, with its vertex's weight if it has one."""
        weight = f", {_is('w', self.weights[name])}" if self.weights else ""
        return abbreviate.name(name, _NAME_WIDTH - len(weight)) + weight

    def _height(self, index: int, count: int) -> float:
        return round(26 + self.span * (index + 0.5) / count, 1)

    def _arrival(self, arrival: AuditedStep, y: float) -> None:
        is_later = arrival.number > self.scene.focus.number
        is_focus = self.pointing and arrival.number == self.scene.focus.number
        for position, name in self._edges(arrival):
            ends = (_LEFT, y), self.vertices[name]
            if is_focus:
                self.strokes.insert(
                    0, Stroke(*ends, PALE_ALARM if name in self.failing else GLOW, 11)
                )
                self._amount(arrival, position, *ends)
            if is_later:
                self.strokes.append(Stroke(*ends, FAINT, 1, dashed=True))
            else:
                colour = _COLOURS[_kind(arrival, position)]
                self.strokes.append(
                    Stroke(*ends, colour, round(1.2 + 3.6 * _share(arrival, position), 1))
                )
        ink = FAINT if is_later else INK if arrival.holds else ALARM
        self.dots.append(Dot((_LEFT, y), RADIUS, ink, GLOW if is_focus else WHITE))
        beta_ink = ALARM if BETA_NOT_NEGATIVE in arrival.failed else INK
        notes = [] if is_later else [(_is("β", arrival.checked.values.beta), "math", beta_ink)]
        if arrival.number < 100:
            self.labels.append(Label((_LEFT, y), str(arrival.number), anchor="middle", colour=ink))
        if not is_later and (arrival.number >= 100 or not arrival.holds):
            number = str(arrival.number) if arrival.number >= 100 else ""
            notes.insert(0, (f"{number} {'' if arrival.holds else 'fails'}".strip(), "words", ink))
        for index, (text, kind, colour) in enumerate(notes):
            at = _LEFT - RADIUS - 4, y + 13 * (index - (len(notes) - 1) / 2)
            self.labels.append(Label(at, text, kind, "end", colour))

    def _amount(self, arrival: AuditedStep, position: int, start: Spot, end: Spot) -> None:
        """Write an edge's flow on it. Coins that go by levels have no flows to show."""
        step = arrival.checked
        flow = step.values.flows[position]
        if flow.low == 0 or (
            step.levels and isinstance(arrival.origin.algorithm, IntegralAlgorithm)
        ):
            return
        x, y = (round(a + _AMOUNT_AT * (b - a), 1) for a, b in zip(start, end, strict=True))
        self.labels.append(Label((x, y), _value(flow), "amount", "middle"))

    def _state(self, name: str) -> tuple[str, str]:
        """A vertex's x and α. Those that the focus changes show both values."""
        if (arrival := self.scene.latest.get(name)) is None:
            return "x = 0", "α = 0"
        position, values = arrival.names.index(name), arrival.checked.values
        x, alpha = values.loads[position], values.alphas[position]
        if not (self.pointing and arrival.number == self.scene.focus.number):
            return _is("x", x), _is("α", alpha)
        old_x, old_alpha = values.old_loads[position], values.old_alphas[position]
        return f"x: {_value(old_x)} → {_value(x)}", f"α: {_value(old_alpha)} → {_value(alpha)}"

    def _vertex(self, name: str) -> None:
        x, y = self.vertices[name]
        is_focus = self.pointing and name in self.scene.focus.names
        ink = INK if name in self.scene.latest else GREY
        mark, fill = ink, GLOW if is_focus else WHITE
        if name in self.failing:
            mark = fill = ALARM
        self.dots.append(Dot((x, y), 6, mark, fill))
        if self.name_room:
            self.labels.append(
                Label((x + 11, y), abbreviate.name(name, _SHORT_NAME), "name", colour=mark)
            )
            for text, rise in zip(self._state(name), (-6.5, 6.5), strict=True):
                self.labels.append(
                    Label((x + 19 + self.name_room, y + rise), text, "math", colour=ink)
                )
            return
        x_text, alpha_text = self._state(name)
        lines = [(self._title(name), "name"), (f"{x_text}, {alpha_text}", "math")]
        if is_focus:
            lines[1:] = (x_text, "math"), (alpha_text, "math")
        for index, (text, kind) in enumerate(lines):
            at = x + 11, y + 11.5 * (index - (len(lines) - 1) / 2)
            self.labels.append(Label(at, text, kind, colour=mark if kind == "name" else ink))

    def _legend(self) -> None:
        drawn = [
            arrival
            for arrival in self.scene.arrivals
            if arrival.names and arrival.number <= self.scene.focus.number
        ]
        used = {
            _kind(arrival, position) for arrival in drawn for position, _ in self._edges(arrival)
        }
        if not used:
            return
        y = self.bottom + 10
        self.labels.append(Label((4, y), "new level:" if self.has_levels else "flow:", colour=GREY))
        for index, kind in enumerate(kind for kind in _COLOURS if kind in used):
            x = 76 + 70 * index if self.has_levels else 44 + 90 * index
            self.strokes.append(Stroke((x, y), (x + 22, y), _COLOURS[kind], 2))
            self.labels.append(Label((x + 27, y), kind, colour=GREY))
        self.bottom += 20

    def _caption(self) -> str:
        scene, focus = self.scene, self.scene.focus
        if self.pointing:
            words = [
                f"Step {focus.number:,} of {scene.steps:,} {'holds' if focus.holds else 'fails'}."
            ]
        else:
            words = [f"After {plural(scene.steps, 'arrival')}."]
        if self.pointing and focus.failed:
            words[0] = f"{words[0].removesuffix('.')}: {'; '.join(map(in_words, focus.failed))}."
        if not scene.is_whole:
            drawn = [position for position, _ in self._edges(focus)]
            some = f"{len(drawn)} of its {len(focus.names):,}"
            words.append(
                "The graph is too large to draw, so this is the step's neighbourhood: "
                f"{some if len(focus.names) > len(drawn) else 'its'} "
                f"neighbours, and up to {EARLIER} earlier arrivals on each."
            )
            flows = () if self.has_levels else focus.checked.amounts.flows
            if more := sum(flow > 0 for i, flow in enumerate(flows) if i not in drawn):
                words.append(f"{more:,} more get a flow, which the worked step lists.")
            if any(
                len(self._edges(arrival)) < len(arrival.names) for arrival in scene.arrivals[:-1]
            ):
                words.append("Not all of their edges are drawn.")
        if focus.log.matched is not None:
            words.append("Thick edges are the run's matching.")
        elif focus.log.flow is not None or not self.has_levels:
            words.append("An edge is as thick as its flow.")
        if scene.arrivals[-1].number > focus.number:
            words.append("Dashed edges are still to come.")
        return " ".join(words)

    def draw(self) -> Drawing:
        """The whole picture."""
        self.labels.append(Label((_LEFT, 12), "arrivals", anchor="middle", colour=GREY))
        self.labels.append(Label((self.right, 12), "offline", anchor="middle", colour=GREY))
        for index, arrival in enumerate(self.scene.arrivals):
            self._arrival(arrival, self._height(index, len(self.scene.arrivals)))
        for name in self.names:
            self._vertex(name)
        self._legend()
        starts = [label for label in self.labels if label.anchor == "start"]
        ends = [int(label.at[0]) + _LETTER * len(label.text) for label in starts]
        width, caption = max([self.least_width, *ends]), self._caption()
        for line in textwrap.wrap(caption, _LETTERS * width // WIDTH):
            self.labels.append(Label((4, self.bottom + 10), line))
            self.bottom += LINE
        return Drawing(self.bottom + 6, self.strokes, self.dots, self.labels, caption, width)


def draw(scene: Scene, pointing: bool, is_narrow: bool = False) -> Drawing:
    """A scene as it stands after its focus. If `pointing`, that step is marked.

    A narrow one has no room to spare, so that its labels can be read when it fills a phone.
    """
    return _Artist(scene, pointing, is_narrow).draw()
