"""`make fuzz`: coverage-guided fuzzing of the parsers, from numbers to level tables.

Any exception but CertifyError is a finding, and so is an accepted input whose result contradicts
itself. libFuzzer saves the input under build/fuzz/.
"""

from __future__ import annotations

import argparse
import bz2
import contextlib
import csv
import hashlib
import io
import json
import lzma
import subprocess
import sys
from pathlib import Path
from typing import Any

import atheris

with atheris.instrument_imports(include=["certify"]):
    import certify
    from certify.algorithms.table_play import TablePlay
    from certify.files import archives
    from certify.instances.optimum_any_degree import optimum_of
    from certify.instances.weighted_optimum import heaviest_matched
    from certify.kernel.certificate import Outcome, check
    from certify.kernel.errors import CertifyError, Rejected
    from certify.kernel.exact import exact, parse, parse_stated
    from certify.kernel.level_tables import checker
    from certify.kernel.level_tables import reading as table_reading
    from certify.kernel.records import content
    from certify.library.audits import audit
    from certify.notation import decimal, latex
    from certify.number import as_json
    from certify.paper.extensions import table_runs
    from certify.report import summary
    from certify.traces import printed, rows
    from certify.traces.alphas import read_table
    from certify.traces.model import Reading
    from certify.traces.options import Options
    from certify.traces.programs import read_program
    from certify.traces.reader import read

ROOT = Path(__file__).parents[1]
WORK = ROOT / "build" / "fuzz"
OPTIONS = [
    Options(),
    Options(layout="edges"),
    Options(layout="lists"),
    Options(header=True),
    Options(header=False, separator="space"),
    Options(columns=("2", "1"), missing=("-1",)),
    Options(layout="pairs", once=True),
    Options(field=(("matched", "3"),), runs="4"),
    Options(ignore=("1",), separator="::", encoding="latin-1"),
]


def number(data: bytes) -> None:
    """A number that parses must print in each notation, and its text must parse back to it."""
    value = parse(data.decode(errors="replace"))
    decimal(value)
    latex(value)
    if parse_stated(str(value)) != value:
        raise AssertionError("a number does not survive printing")


def trace(data: bytes, **options: Any) -> None:
    """An audit must render as JSON and as text, and must not verify when P < ratio·OPT."""
    sys.stdin = io.TextIOWrapper(io.BytesIO(data))
    result = audit("-", **options)
    as_json(result)
    summary.render(result, [])
    if (
        result.verified
        and result.primal is not None
        and result.primal.high < result.ratio * result.optimum * result.overflow
    ):
        raise AssertionError("verified, but P < ratio·OPT")


def custom(data: bytes) -> None:
    """The same for a custom log and for Water-Level at degree 6, with a step worked through."""
    with contextlib.suppress(CertifyError):
        trace(data, algorithm="custom", ratio="1/2", tolerance="0.3", explain=1, picture=True)
    trace(data, algorithm="water-level", degree=6, explain=1)


def _arrivals(data: bytes, options: Options) -> tuple[list[tuple[str, ...]], Reading]:
    sys.stdin = io.TextIOWrapper(io.BytesIO(data))
    batches, reading = read("-", options)
    return [names for batch in batches for names in batch.neighbors], reading


def options(data: bytes) -> None:
    """The first byte picks reading options. A file is refused just if it has a doubt."""
    chosen, data = OPTIONS[sum(data[:1]) % len(OPTIONS)], data[1:]
    arrivals, reading = _arrivals(data, chosen._replace(strict=False))
    if any(len(set(names)) != len(names) or "" in names for names in arrivals):
        raise AssertionError("an arrival has an empty or a repeated name")
    try:
        strictly, _ = _arrivals(data, chosen)
    except CertifyError:
        strictly = None
    if strictly != (None if reading.doubts else arrivals):
        raise AssertionError("a strict reading does not agree with the doubts")


def value(data: bytes) -> None:
    """A printed list of names must read as the same names after Python has printed those."""
    items = printed.parse(data.decode(errors="replace"))
    if isinstance(items, list):
        names = [name for name in map(str, items) if name.isprintable()]
        if printed.parse(repr(names)) != names:
            raise AssertionError("a list of names does not survive printing")


def row(data: bytes) -> None:
    """The cells of a line must be the same again after the csv module has put them in quotes."""
    line = "".join(filter(str.isprintable, data.decode(errors="replace")))
    separator = rows.separator_in(line) or rows.SPACE
    cells = rows.split(line, separator)
    if (fast := rows.split_plain([line], separator)) and list(fast[0]) != cells:
        raise AssertionError("the fast way to split a line gives other cells")
    written = io.StringIO()
    csv.writer(written, quoting=csv.QUOTE_ALL, lineterminator="").writerow(cells)
    if cells and rows.split(written.getvalue(), ",") != cells:
        raise AssertionError("cells do not survive quotes")


def archive(data: bytes) -> None:
    """An archive that is accepted must start as the standard library unpacks it."""
    kind = archives.format_of(data)
    if kind in ("bzip2", "xz"):
        archives.refuse_unsound(io.BytesIO(data), kind, len(data))
        unpack = bz2.BZ2Decompressor() if kind == "bzip2" else lzma.LZMADecompressor()
        whole = b"".join(archives.unpacked(io.BytesIO(data), kind))
        if not whole.startswith(unpack.decompress(data)):
            raise AssertionError("an archive's first stream is not all there")


def alphas(data: bytes) -> None:
    """An α table that is read has at least the row for k = 1."""
    sys.stdin = io.TextIOWrapper(io.BytesIO(data))
    if not read_table("-", Reading("the table")):
        raise AssertionError("an empty table was read")


def weights(data: bytes) -> None:
    """Whatever weights are read, Half-Half must be verified with them."""
    sys.stdin = io.TextIOWrapper(io.BytesIO(data))
    result = audit([("a", "b"), ("b", "c"), ("a", "c")], weights="-", explain=2, picture=True)
    summary.render(result, [])
    if not result.verified or result.expected.high < result.ratio * result.optimum:
        raise AssertionError("Half-Half misses its ratio with these weights")


def _judged(data: bytes) -> Outcome:
    """The digest is mended, so that a changed certificate can get to its end."""
    *body, last = [line.strip() for line in data.split(b"\n") if line.strip()] or [b""]
    text = b"".join(line + b"\n" for line in body)
    with contextlib.suppress(ValueError, TypeError, RecursionError):
        last = json.dumps(json.loads(last) | {"sha256": hashlib.sha256(text).hexdigest()}).encode()
    return check(io.BytesIO(text + last))


def flows(data: bytes) -> None:
    """Flows that are accepted must reach their ratio, even when scaled down to fit."""
    outcome = _judged(data)
    if outcome.failure or outcome.claim.is_played or not outcome.primal:
        return
    records = [json.loads(text) for line in data.split(b"\n") if (text := content(line))]
    arrivals = [step[0] for record in records for step in record.get("steps", ())]
    weights = [
        parse_stated(each) if isinstance(each, str) else exact(each) / outcome.claim.scale
        for record in records
        for each in record.get("weights", ())
    ]
    optimum = sum(heaviest_matched(arrivals, weights)) if weights else optimum_of(arrivals)
    if outcome.primal.high < outcome.ratio * optimum * outcome.overflow:
        raise AssertionError("verified, but P < ratio·OPT")


def certificate(data: bytes) -> None:
    """A certificate that is accepted with no miss must not have P < D."""
    outcome = _judged(data)
    if (
        not outcome.failure
        and outcome.miss == 0
        and outcome.primal
        and outcome.dual
        and outcome.primal.high < outcome.dual.low
    ):
        raise AssertionError("verified, but P < D")


def levels(data: bytes) -> None:
    """A level table that is accepted must reach its ratio when it is run, and keep within y."""
    table = table_reading.read(data)
    try:
        checker.check(table)
    except Rejected:
        return
    play = TablePlay(table)
    for instance in [[[0, 1], [0]], [[0, 1], [1]], *table_runs.instances(table.degree)[:4]]:
        chances, standings = play.outcomes(instance)
        if play.expected_size(instance) < table.ratio * optimum_of(instance):
            raise AssertionError("accepted, but E|M| < ratio·OPT")
        for vertex, standing in standings.items():
            free = sum(chance for taken, chance in chances.items() if vertex not in taken)
            if free > table.levels[standing.level].y:
                raise AssertionError("accepted, but a vertex is free with probability above y")


def program(data: bytes) -> None:
    """No program's bound is above 1, or below a ratio that is known to be reached."""
    sys.stdin = io.TextIOWrapper(io.BytesIO(data))
    found = read_program("-")
    reached = {1: 1, 2: 0.7177, 3: 0.6817}.get(found.degree, 0.632)
    if not reached <= found.bound <= 1:
        raise AssertionError("a program's bound contradicts a theorem")


PARSERS = number, value, row, archive, alphas, weights, trace, custom, options
TARGETS = {target.__name__: target for target in (*PARSERS, certificate, flows, levels, program)}
TEXT_SEEDS = {
    "number": ["11/4 - 3*eta", "0.7177", "1e-9", "3η/2"],
    "value": ["frozenset({0, 'a'})", "tensor([0., 1.], dtype=float32)", "c(a = 1L)", "{1: (2,)}"],
    "row": ['a,"b ""c"", d",[1, (2, 3)]', "| a | {'b': 1} |", "1 2 {'weight': 3}"],
    "flows": [
        f'{{"format":"certify-certificate","version":{version},'
        '"algorithm":"custom","degree":3,"scale":8,'
        f'"ratio":"1/2","tolerance":"{tolerance}"}}\n{{"names":["a","b","c"]{weighed}}}\n'
        '{"steps":[[[0,1,2],[4,2,"1/4"],[2,1,1],4],[[0],[4],[4],1],[[1,2],[6,0],[4,3],1]]}\n'
        '{"arrivals":3,"offline":3,"sha256":""}'
        for tolerance in (0, 9)
        for version, weighed in ((2, ""), (3, ',"weights":[8,"1",8]'))
    ],
    "custom": [
        '{"neighbors": [1, 2, 3], "flow": [0.5, 0.25, 0.25], "alpha": 0.125, "beta": 0.5}\n'
        '{"neighbors": [1], "flow": {"1": "1/2"}, "alpha": [0.5], "beta": 0, "x": 1}\n',
        "i1,i2,i3,matched,alpha1,alpha2,alpha3,beta\na,b,c,a,0.5,0,0,0.5\nb,a,,b,0.5,0.5,,0.5\n",
        "% bip\n1 1\n1 2\n1 3\n2 1\n",
        "[[1, 2, 3], [2, 3, 4, 5], []]",
    ],
    "weights": ["vertex,weight\na,1\nb,2.5\nc,1e9\n", '{"a": 1, "b": "7/3", "c": 0.001}'],
    "program": ["a b c\nd e f\ng h i\nb e h\nc f i\ne f\nf\nh i\ni\n", "0,1 # two\n1\n"],
    "alphas": [
        "k,alpha\n1,0.3\n2,np.float64(0.6)\n",
        "k    α(k)\n---  -----\n1    1 - η\n",
        '[{"k": 1, "alpha": {"exact": "1/3"}}]',
        "{1: Fraction(1, 3)}",
    ],
}


def seeds(name: str) -> list[bytes]:
    """The inputs from which a target starts."""
    if name in TEXT_SEEDS:
        return [text.encode() for text in TEXT_SEEDS[name]]
    if name == "archive":
        return [2 * pack(b"a b\n") for pack in (bz2.compress, lzma.compress)]
    if name == "levels":
        texts = [certify.design(2, 3).text, certify.design(2, 4).text, certify.design(3, 3).text]
        return [text.encode() for text in texts]
    if name == "certificate":
        certify.audit(ROOT / "examples/five.txt", certificate=WORK / "five")
        paths = [WORK / "five", *ROOT.glob("tests/samples/certificate-v1-*")]
        return [path.read_bytes() for path in paths]
    patterns = "tests/samples/trace-*", "tests/inputs/*", "tests/misread/*"
    traces = [path.read_bytes() for pattern in patterns for path in sorted(ROOT.glob(pattern))]
    traces += [b"[(0, 1, {}),\n (1, 2, {})]", b"{'neighbors': {'a'}, 'flow': {'a': 1.}}\n"]
    traces += [b"c graph\np edge 3 2\ne 1 2\ne 2 3\n", b"p asn 3 1\nn 1\na 1 2 5\n"]
    if name == "trace":
        return traces
    return [bytes([index]) + text for text in traces for index in range(len(OPTIONS))]


def fuzz(name: str, seconds: int) -> None:
    """Seed one target's corpus, and fuzz it for `seconds`. libFuzzer then ends the process."""
    corpus = WORK / name
    corpus.mkdir(parents=True, exist_ok=True)
    for index, seed in enumerate(seeds(name)):
        (corpus / f"seed{index}").write_bytes(seed)

    def one(data: bytes) -> None:
        with contextlib.suppress(CertifyError):
            TARGETS[name](data)

    flags = [f"-max_total_time={seconds}", "-timeout=10", f"-artifact_prefix={WORK}/{name}-"]
    atheris.Setup([sys.argv[0], str(corpus), *flags, "-verbosity=0", "-print_final_stats=1"], one)
    atheris.Fuzz()


def main() -> int:
    """Fuzz one target, or each in a process of its own. The exit status is 0 if none fails."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("target", nargs="?", choices=TARGETS, help="default: each in turn")
    parser.add_argument("--seconds", type=int, default=60, help="for each target")
    arguments = parser.parse_args()
    if arguments.target:
        fuzz(arguments.target, arguments.seconds)  # libFuzzer ends the process
    command = [sys.executable, __file__, "--seconds", str(arguments.seconds)]
    codes = [subprocess.run([*command, name]).returncode for name in TARGETS]
    return 1 if any(codes) else 0


if __name__ == "__main__":
    sys.exit(main())
