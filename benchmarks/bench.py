"""`make bench`: time and memory of `audit` and `check`, as ratios measured in one run.

Each figure is one process, from start to exit. The exit status is 1 if a target is missed.
"""

from __future__ import annotations

import argparse
import compileall
import json
import os
import platform
import random
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import designing
import searching
import weighing
from tabulate import tabulate

import certify

CERTIFY = [sys.executable, "-m", "certify"]
BASELINE = [sys.executable, str(Path(__file__).with_name("baselines.py"))]
MILLION = 10**6
PATIENCE = 180  # seconds for a baseline
ALGORITHMS = "half-half", "water-level"


class Cost(NamedTuple):
    """What one process took: wall-clock time, and its peak resident memory."""

    seconds: float
    mebibytes: float


def measure(command: list[str], patience: float | None = None) -> Cost | None:
    """Run a command and give its cost, or None if it was stopped after `patience` seconds.

    A command that fails ends the benchmark.
    """
    with tempfile.TemporaryFile() as errors:
        start = time.perf_counter()
        process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=errors)
        timer = threading.Timer(patience or threading.TIMEOUT_MAX, process.kill)
        timer.start()
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        timer.cancel()
        if patience and seconds >= patience:
            return None
        if status:
            errors.seek(0)
            sys.exit(f"{' '.join(command)} failed:\n{errors.read().decode()}")
    return Cost(seconds, usage.ru_maxrss / (1024**2 if sys.platform == "darwin" else 1024))


def best(commands: list[list[str]], rounds: int) -> list[Cost]:
    """The fastest of some rounds. The commands take turns, so that they meet the same noise."""
    runs = [[measure(command) for command in commands] for _ in range(rounds)]
    return [min(filter(None, costs)) for costs in zip(*runs, strict=True)]


def generate(
    trace: str, family: str, arrivals: int, offline: int | None = None, degree: int = 2
) -> None:
    """Write an instance of a family to the file `trace`, always with the same seed.

    The lower-bound family rounds `arrivals` down to a power of two.
    """
    if family == "lower-bound":
        size = ["--phases", str(arrivals.bit_length() - 1)]
    else:
        size = ["--arrivals", str(arrivals)]
        if offline:
            size += ["--offline", str(offline)]
    if degree > 2:
        size += ["--degree", str(degree)]
    measure([*CERTIFY, "generate", family, *size, "--seed", "1", "-o", trace])


def pair(trace: str, *options: str) -> list[list[str]]:
    """Two commands: an audit of `trace` that writes a certificate, and the check of that file."""
    audit = [*CERTIFY, "audit", trace, "--certificate", f"{trace}.proof", *options]
    return [audit, [*CERTIFY, "check", f"{trace}.proof"]]


def show(title: str, headers: list[str], rows: list[list[str]]) -> None:
    """Print a Markdown table under its title, at once, since the next may take minutes."""
    print(f"\n{title}\n\n{tabulate(rows, headers, 'github', disable_numparse=True)}", flush=True)


def on_target(title: str, figures: list[tuple[str, float, float]]) -> bool:
    """Print figures, each with its name and the most that it may be. True if none is more."""
    rows = [
        [name, f"{v:.3g}", str(most), "yes" if v <= most else "NO"] for name, v, most in figures
    ]
    show(title, ["", "measured", "at most", "met"], rows)
    return all(value <= most for _, value, most in figures)


def targets(folder: str) -> bool:
    """Print the figures that have targets, and the baselines. True if every target is met."""
    trace, native = f"{folder}/big.txt", f"{folder}/big.jsonl"
    generate(trace, "random", MILLION, MILLION)
    generate(native, "random", MILLION, MILLION)
    call = f"import certify; certify.audit({trace!r}, certificate={trace + '.proof'!r})"
    commands = [[*BASELINE, "floor", trace], *pair(trace), pair(native)[0]]
    commands.append([sys.executable, "-c", call])
    floor, audit, check, from_json, in_library = best(commands, rounds=5)
    figures = [
        ("audit --certificate, × floor", audit.seconds / floor.seconds, 4.5),
        ("the same from JSON Lines, × floor", from_json.seconds / floor.seconds, 7),
        ("the same in the library, × the command", in_library.seconds / audit.seconds, 1.1),
        ("audit --certificate, MiB", audit.mebibytes, 301),
        ("check, × floor", check.seconds / floor.seconds, 1.3),
        ("check, MiB", check.mebibytes, 127),
        ("certificate, bytes an arrival", os.path.getsize(f"{trace}.proof") / MILLION, 64),
    ]
    met = on_target("Targets", figures)
    costs = {
        "floor": floor,
        "audit --certificate": audit,
        "from JSON Lines": from_json,
        "in the library": in_library,
        "check": check,
    }
    others = {
        name: measure([*BASELINE, name, trace], PATIENCE) for name in ("fractions", "networkx")
    }
    rows = []
    for name, cost in (costs | others).items():
        if cost is None:
            rows.append([name, f"over {PATIENCE}", f"over {PATIENCE / floor.seconds:.0f}", ""])
        else:
            ratio = cost.seconds / floor.seconds
            rows.append([name, f"{cost.seconds:.2f}", f"{ratio:.1f}", f"{cost.mebibytes:.0f}"])
    show("10^6 random arrivals over 10^6 offline vertices", ["", "s", "× floor", "MiB"], rows)
    rows, is_fast = searching.search_rows(floor.seconds, lambda c: best([c], rounds=3)[0].seconds)
    show("search, against the same floor", searching.HEADERS, rows)
    return met and is_fast


def any_degree(folder: str) -> bool:
    """Print the cost of Water-Level at degree 5, against its own floor. True if on target."""
    trace = f"{folder}/wide.txt"
    generate(trace, "random", 200_000, 200_000, degree=5)
    commands = [[*BASELINE, "floor", trace], *pair(trace, "--algorithm", "water-level")]
    floor, audit, check = best(commands, rounds=5)
    return on_target(
        f"200,000 random arrivals of degree 5, whose floor is {floor.seconds:.2f} s",
        [
            ("audit --certificate, × floor", audit.seconds / floor.seconds, 11),
            ("audit --certificate, MiB", audit.mebibytes, 264),
            ("check, × floor", check.seconds / floor.seconds, 4.5),
        ],
    )


def with_weights(folder: str) -> bool:
    """Print what weights cost on 10^5 random arrivals, and on 10^6. True if on target."""
    small, large, figures = MILLION // 10, MILLION, []
    for size in small, large:
        generate(f"{folder}/{size}.txt", "random", size, size)

    def audit(size: int, *options: str) -> list[str]:
        return pair(f"{folder}/{size}.txt", *options)[0]

    for kind in weighing.KINDS:
        for size in small, large:
            weighing.write_weights(f"{folder}/{size}.csv", kind, size)
        few, many = (audit(size, "--weights", f"{folder}/{size}.csv") for size in (small, large))
        bare, weighted = best([audit(small), few], rounds=5)
        (longer,) = best([many], rounds=1)
        print(f"{kind}: {bare}, {weighted}, {longer}", file=sys.stderr)
        figures.append((f"{kind}: 10^5, × without weights", weighted.seconds / bare.seconds, 8))
        figures.append((f"{kind}: 10^6, × 10^5", longer.seconds / weighted.seconds, 15))
    return on_target("audit --weights --certificate, on random arrivals", figures)


def _wide_logs(edges: int) -> Iterator[tuple[str, list[dict[str, object]], list[str]]]:
    """Logs with this many edges, each with its name and the options for its audit."""
    water = ["--algorithm", "water-level"]
    custom = ["--algorithm", "custom", "--ratio", "1/2"]
    rng = random.Random(1)
    arrivals = [rng.sample(range(edges // 5), 5) for _ in range(edges // 5)]
    yield "degree 5", [{"neighbors": each} for each in arrivals], water
    hubs = [{"neighbors": rng.sample(range(edges // 2), 10**4)} for _ in range(edges // 10**4)]
    yield "degree 10^4", hubs, water
    for name, beta in (
        ("custom, floats that never repeat", lambda step: 0.5 + step * 1e-9 / 7),
        ("custom, denominators that never repeat", lambda step: f"{step + 3}/{2 * step + 5}"),
    ):
        log = [
            {"neighbors": [*range(5 * i, 5 * i + 5)], "flow": 0.2, "alpha": 0.01, "beta": beta(i)}
            for i in range(edges // 5)
        ]
        yield name, log, custom


def growth_in_edges(folder: str) -> None:
    """Print how the time grows with ten times the edges, above degree 2."""
    path, costs = f"{folder}/wide.jsonl", dict[str, list[list[Cost]]]()
    for edges in 5 * 10**4, 5 * 10**5:
        for name, log, options in _wide_logs(edges):
            Path(path).write_text("".join(json.dumps(record) + "\n" for record in log))
            costs.setdefault(name, []).append(best(pair(path, *options), rounds=1))
    rows = []
    for name, (few, many) in costs.items():
        rows.append([name])
        for small, large in zip(few, many, strict=True):
            rows[-1] += [f"{large.seconds:.1f}", f"{large.seconds / small.seconds:.1f}"]
    headers = ["", "audit, s", "growth", "check, s", "growth"]
    show("500,000 edges, and the growth in time from 50,000", headers, rows)


def showing(folder: str) -> bool:
    """Print what it costs to show steps and tables. True if every target is met."""
    trace = f"{folder}/shown.txt"
    generate(trace, "random", MILLION, MILLION)
    rows, met = [], True
    for command in pair(trace):
        forms = ["plain", "csv", "json"]
        shown = [[*command, "--steps", "all", "--format", form] for form in forms]
        bare, *costs = best([command, *shown], rounds=1)
        for form, cost in zip(forms, costs, strict=True):
            times, memory = cost.seconds / bare.seconds, cost.mebibytes / bare.mebibytes
            met = met and memory <= 2
            rows.append([f"{command[len(CERTIFY)]}, {form}", f"{times:.1f}", f"{memory:.2f}"])
    show("--steps all on 10^6 arrivals", ["", "× time", "× memory (at most 2)"], rows)
    table = [*CERTIFY, "table", "--transitions", "--upto"]
    long_ratio = ["--ratio", "0.7177715301368152722699" + "1234567" * 100]
    tables = {
        "--upto 200": [*table, "200"],
        "--upto 400, with four times the rows": [*table, "400"],
        "the same for a ratio of 722 digits": [*table, "400", *long_ratio],
    }
    costs = best(list(tables.values()), rounds=3)
    rows = [
        [name, f"{cost.seconds:.1f}", f"{cost.seconds / costs[0].seconds:.1f}"]
        for name, cost in zip(tables, costs, strict=True)
    ]
    show("table --transitions", ["", "s", "× the first"], rows)
    return met


def fresh_duals(folder: str) -> None:
    """The worst case: no two steps claim the same duals, so each needs a transition of its own."""
    log, rows = f"{folder}/fresh.jsonl", []
    for size in 10**4, 10**5:
        with open(log, "w") as stream:
            for i in range(size):
                record = {
                    "neighbors": [i % 1000, 1000 + i % 999],
                    "alpha": 0.75 + i / 1e9,
                    "beta": 0,
                }
                print(json.dumps(record), file=stream)
        audit, check = best(pair(log, "--tolerance", "1"), rounds=1)
        figures = audit.seconds, audit.mebibytes, check.seconds, check.mebibytes
        written = os.path.getsize(f"{log}.proof") / size
        rows.append([f"{size:,}", *(f"{figure:.1f}" for figure in figures), f"{written:.0f}"])
    headers = ["arrivals", "audit, s", "MiB", "check, s", "MiB", "bytes an arrival"]
    show("Claimed duals that never repeat", headers, rows)


def results_in_a_loop() -> None:
    """What it costs to ask an Auditor for its result after every step, with distinct duals."""

    def seconds(steps: int, asks: bool) -> float:
        auditor, start = certify.Auditor(ratio="1/2"), time.perf_counter()
        for i in range(steps):
            auditor.add((2 * i, 2 * i + 1), alpha=f"0.25{i:06}", beta=f"0.4{i:06}")
            if asks:
                auditor.result()
        return time.perf_counter() - start

    rows = []
    for steps in 10**3, 10**4:
        asking, bare = seconds(steps, asks=True), seconds(steps, asks=False)
        rows.append([f"{steps:,}", f"{asking:.2f}", f"{asking / bare:.1f}"])
    show("Auditor.result() after every step", ["steps", "s", "× the steps alone"], rows)


def shapes(folder: str, arrivals: int, only: str) -> Iterator[tuple[str, list[list[str]]]]:
    """Each shape's name, and its audit and check commands, with the trace ready on disk."""
    trace, log = f"{folder}/shape.txt", f"{folder}/log.jsonl"
    for shape, family, offline, logging in (
        ("sparse", "random", arrivals, None),
        ("dense", "random", 1000, None),
        ("path", "path", None, None),
        ("star", "star", None, None),
        ("repeated pair", "repeated-pair", None, None),
        ("lower-bound", "lower-bound", None, None),
        ("decisions", "random", arrivals // 10, []),
        ("claimed duals", "random", arrivals // 10, ["--duals"]),
    ):
        if algorithms := [name for name in ALGORITHMS if only in f"{shape}, {name}"]:
            generate(trace, family, arrivals, offline)
        for algorithm in algorithms:
            if logging is None:
                yield f"{shape}, {algorithm}", pair(trace, "--algorithm", algorithm)
            else:
                measure([*CERTIFY, "run", trace, "--algorithm", algorithm, *logging, "-o", log])
                yield f"{shape}, {algorithm}", pair(log)


def scaling(folder: str, arrivals: int, only: str) -> None:
    """Print each shape's cost at `arrivals`, and its growth in time from a tenth as many."""
    sizes = arrivals // 10, arrivals
    few: dict[str, list[Cost]] = {}
    many: dict[str, list[Cost]] = {}
    for size, found in zip(sizes, (few, many), strict=True):
        for name, commands in shapes(folder, size, only):
            found[name] = best(commands, rounds=1)
            print(f"{size:,} {name}: {found[name]}", file=sys.stderr)
    rows = []
    for name in few:
        # The lower-bound family comes in powers of two, so its growth is scaled to ten times.
        growth = 2 ** (sizes[1].bit_length() - sizes[0].bit_length()) if "bound" in name else 10
        rows.append([name])
        for small, large in zip(few[name], many[name], strict=True):
            ratio = large.seconds / small.seconds * 10 / growth
            rows[-1] += [f"{large.seconds:.1f}", f"{ratio:.1f}", f"{large.mebibytes:.0f}"]
    headers = ["", "audit, s", "growth", "MiB", "check, s", "growth", "MiB"]
    show(f"{sizes[1]:,} arrivals, and the growth in time from {sizes[0]:,}", headers, rows)


def main() -> int:
    """Run the parts that the options select. The exit status is 1 if a target is missed."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--arrivals", type=int, default=MILLION, help="for the shapes; 0 skips them"
    )
    parser.add_argument(
        "--only", default="", help="the shapes with this word in their names; or design, or weights"
    )
    options = parser.parse_args()
    print(f"Python {platform.python_version()}, {platform.machine()}, {os.cpu_count()} cores")
    compileall.compile_dir(Path(certify.__file__).parent, quiet=1)  # as an install does
    with tempfile.TemporaryDirectory() as folder:
        met = bool(options.only) or all([targets(folder), any_degree(folder), showing(folder)])
        if options.only in ("", "weights"):
            met = with_weights(folder) and met
        if options.only in ("", "design"):
            rows = designing.design_rows(folder, lambda command: best([command], 1)[0].seconds)
            show("design, against the check of its table", designing.HEADERS, rows)
        if options.arrivals and options.only not in ("design", "weights"):
            scaling(folder, options.arrivals, options.only)
        if options.arrivals and not options.only:
            fresh_duals(folder)
            # These two come last. They swell this process, and a child inherits its peak memory.
            growth_in_edges(folder)
            results_in_a_loop()
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())
