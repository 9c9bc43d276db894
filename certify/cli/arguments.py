"""The commands' arguments and their help."""

from __future__ import annotations

import argparse
from typing import Any, NoReturn

from .. import __version__
from ..algorithms import ALGORITHMS, CUSTOM, DEFAULT
from ..instances.generators import FAMILIES
from ..report.formats import FORMATS, PAGES, Form
from .messages import UsageError
from .reading_options import add_reading_options

_EXAMPLES = {
    "verify": [
        "certify verify",
        "certify verify lemma-9",
        "certify verify case-2 --witnesses",
        "certify verify separation",
        "certify verify --formal",
        "certify verify --ratio 0.717772",
        "certify verify --ratio 0.7177 --alpha table.csv",
        "certify verify --levels mine.json --formal",
        "certify verify --adversary program.txt",
    ],
    "table": [
        "certify table --upto 15 --format latex",
        "certify table --upto 7 --transitions",
        "certify table --upto 127 --rows spine --fit column --caption 'The dips.' --label tab:dips",
        "certify table --rows 1-3,7 --digits 4 --show k,alpha,alpha_decimal",
        "certify table --upto 130 --plot alpha.pdf",
        "certify table --degrees 2-10",
    ],
    "audit": [
        "certify audit trace.txt --steps all",
        "certify audit trace.txt --explain 3 --picture step.svg",
        "certify audit graph.txt --layout edges --algorithm water-level",
        "certify audit mine.jsonl --algorithm custom --ratio 0.632",
        "certify audit run.csv --tolerance 1e-6 --certificate proof.jsonl --report run.html",
    ],
    "check": [
        "certify check proof.jsonl --trace trace.txt",
        "certify check proof.jsonl --ratio eta",
        "certify check proof.jsonl --explain 3",
    ],
    "run": ["certify run trace.txt --seed 7 --duals | certify audit -"],
    "generate": [
        "certify generate lower-bound --phases 3 | certify audit -",
        "certify generate lower-bound --degree 3",
        "certify generate random --arrivals 1000 --offline 500 --seed 1 -o trace.jsonl",
    ],
    "expect": [
        "certify expect trace.txt --rule ranking",
        "certify expect trace.txt --rule rules.py:mine -o flows.jsonl",
        "certify expect large.txt --rule rules.py:mine --samples 1000",
    ],
    "search": [
        "certify search --rule uniform --arrivals 4 --degree 3",
        "certify search --rule rules.py:mine --arrivals 5 -o worst.txt",
        "certify search --rule ranking --arrivals 8 --degree 3 --tries 3000",
    ],
    "design": [
        "certify design --degree 3 --levels 9 -o free.json",
        "certify design --degree 3 --levels 12 --pick picks.py:squares -o mine.json",
    ],
}
_RULES = """\
a rule of your own is a Python function, and its file is run:

  def mine(neighbors, free, memory, rng):
      return rng.choice(free) if free else None

It returns one of the tuple `free`, or None. `memory` is a dict that lasts for one run. `rng` has
choice, choices, randrange, randint, integers, shuffle, permutation and sample. It also has random
and uniform, whose draws can be scaled, shifted and compared. With --samples they are real numbers.
Under `expect --weights`, a fifth parameter `weights` gets those of the vertices seen so far.

"""


_PICKS = """\
a pick of your own is a Python function, and its file is run:

  def squares(ys):
      return [y * y for y in ys]

It is given the y of the free neighbours, largest first, and returns their weights. A vertex's y is
the table's bound on the probability that it is free. One neighbour is taken, in proportion to its
weight.

"""


class _Parser(argparse.ArgumentParser):
    """A parser whose complaints are errors like any other, so that --json reports them too."""

    def error(self, message: str) -> NoReturn:
        """Raise the message, with the usage."""
        raise UsageError(message, self.format_usage())


def _path(text: str) -> str:
    """An empty path is most likely a variable that a script did not set."""
    if not text:
        raise argparse.ArgumentTypeError("the path is empty")
    return text


def _playing_a_trace(parser: argparse.ArgumentParser, algorithms: list[str]) -> None:
    add = parser.add_argument
    add("trace", type=_path, metavar="TRACE", help="a file, or - for standard input")
    add(
        "--algorithm",
        choices=algorithms,
        help=f"default: {DEFAULT.name}, unless the trace names another or logs flows",
    )
    add(
        "--degree",
        type=int,
        metavar="D",
        help="the most neighbours that an arrival may have (default: the trace's largest)",
    )


def _for_latex(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("LaTeX (each of these implies --format latex)").add_argument
    add(
        "--fit", choices=list(PAGES), help="article (default), a two-column page's column, or slide"
    )
    add("--caption", metavar="TEXT", help="your own LaTeX; it makes the table a float")
    add("--label", metavar="KEY", help="for \\ref; it needs a caption")
    add("--standalone", action="store_true", help="a whole document, not a fragment")


def form_of(arguments: argparse.Namespace) -> Form:
    """The format that a command's options ask for."""
    return Form.of(
        arguments.format, arguments.fit, arguments.caption, arguments.label, arguments.standalone
    )


def _showing_steps(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("showing the steps").add_argument
    add("--steps", metavar="all|N|A-B", help="show all steps, the first N, or those from A to B")
    add("--exact", action="store_true", help="give their exact values in place of the margins")
    add("--digits", type=int, metavar="N", help="decimal places in the table of steps")
    add("--explain", metavar="STEP", help="work one step through, as on a blackboard")
    add("--format", choices=FORMATS, help="of these; the summary then goes to standard error")
    _for_latex(parser)


def _verify(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("statements", nargs="*", metavar="STATEMENT", help="show these, such as lemma-9 or case-1")
    add("--witnesses", action="store_true", help="also show every obligation, and its witness")
    add("--formal", action="store_true", help="have Coq check the whole proof, or your own file")
    add(
        "--ratio",
        metavar="R",
        help="ask whether Half-Half, or the table of --levels, is proved R-competitive",
    )
    add("--alpha", type=_path, metavar="TABLE", help="check a CSV of k,alpha for that ratio")
    add(
        "--levels",
        dest="level_table",
        type=_path,
        metavar="FILE",
        help="check that a level table proves its ratio on all instances",
    )
    add(
        "--adversary",
        type=_path,
        metavar="FILE",
        help="compute the bound that a program of gates puts on all integral algorithms",
    )
    add("--smtlib", type=_path, metavar="DIR", help="write each polynomial obligation as SMT-LIB")
    add("--latex", type=_path, metavar="FILE", help="write the repaired proof as a LaTeX document")
    add("--json", action="store_true", help="print the result as JSON")


def _table(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--upto", type=int, metavar="K", help="the last level (default 16; 7 with --transitions)")
    add("--transitions", action="store_true", help="the paper's table of splits for each k")
    add("--ratio", metavar="R", help="the best table for a ratio below eta, which is finite")
    formats = parser.add_mutually_exclusive_group().add_argument
    formats("--format", choices=FORMATS, help="default: plain")
    formats("--json", action="store_const", dest="format", const="json", help="as --format json")
    add("--rows", metavar="1-3,7|spine", help="these levels only; the spine is k = 2^m - 1")
    add("--digits", type=int, metavar="N", help="decimal places; --transitions turns to decimals")
    add(
        "--show",
        metavar="COLUMNS",
        help="such as k,alpha. They are k, alpha, beta, x, case; or for --transitions k, p, q, x1, "
        "x2, delta_p, old_alpha1, old_alpha2, alpha, beta, case, delta_d, slack. Add _decimal to a "
        "value's name for its decimals. For --degrees they are d, fractional, fractional_exact, "
        "integral_at_most, gap_at_least, integral_at_least, upper_status",
    )
    add(
        "--degrees",
        metavar="2-10",
        help="instead, the fractional ratio and bounds on the integral one, at these degrees",
    )
    add("--plot", type=_path, metavar="FILE", help="also draw it, as .pdf, .svg or .png")
    _for_latex(parser)


def _audit(parser: argparse.ArgumentParser) -> None:
    _playing_a_trace(parser, [*ALGORITHMS, CUSTOM])
    add = parser.add_argument
    add(
        "--certificate",
        type=_path,
        metavar="FILE",
        help="write the certificate, if the trace is verified",
    )
    add(
        "--ratio",
        metavar="R",
        help="the ratio to prove (default: the algorithm's ratio; custom needs it)",
    )
    add(
        "--tolerance",
        metavar="T",
        help="let misses up to T pass (default: 1e-12 for logged values)",
    )
    add("--report", type=_path, metavar="FILE", help="write a self-contained HTML page")
    add("--picture", type=_path, metavar="FILE", help="draw the graph, as .svg, or .tex for TikZ")
    add("--json", action="store_true", help="print the result as JSON")
    _showing_steps(parser)
    add_reading_options(parser)


def _check(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("certificate", type=_path, metavar="CERTIFICATE", help="a file, or - for standard input")
    add(
        "--trace",
        type=_path,
        metavar="TRACE",
        help="confirm that the certificate is about this trace",
    )
    add(
        "--ratio",
        metavar="R",
        help="exit 1 unless the certificate proves at least R (default: the algorithm's ratio; "
        "for a custom one, the ratio that it states, and at least 1/2)",
    )
    add(
        "--tolerance",
        metavar="T",
        help="how far the trace's flows, x and delta_p may miss (default: as far as the "
        "certificate's own steps may, but from 1e-12 to 0.01)",
    )
    add("--json", action="store_true", help="print the result as JSON")
    _showing_steps(parser)
    add_reading_options(parser)


def _run(parser: argparse.ArgumentParser) -> None:
    _playing_a_trace(parser, list(ALGORITHMS))
    add = parser.add_argument
    add("--seed", type=int, default=0, metavar="S", help="of the coins (default 0)")
    add("--duals", action="store_true", help="also log the algorithm's alpha and beta")
    add("-o", "--output", default="-", type=_path, metavar="FILE", help="default: standard output")
    add_reading_options(parser)


def _generate(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("family", choices=FAMILIES, metavar="FAMILY", help=", ".join(FAMILIES))
    add("--phases", type=int, metavar="K", help="for lower-bound, which has D^K arrivals")
    add(
        "--degree",
        type=int,
        metavar="D",
        help="for lower-bound and random: the neighbours of an arrival (default 2). With it, "
        "--phases defaults to the fewest that separate the two ratios",
    )
    add("-n", "--arrivals", type=int, metavar="N", help="for the other families")
    add(
        "--offline", type=int, metavar="M", help="for random: the vertices to draw from (default N)"
    )
    add("--seed", type=int, default=0, metavar="S", help="for lower-bound and random (default 0)")
    add("--format", choices=("jsonl", "plain"), help="default: jsonl, or plain for a .txt file")
    add("-o", "--output", default="-", type=_path, metavar="FILE", help="default: standard output")


def _with_a_rule(parser: argparse.ArgumentParser, output: str) -> None:
    parser.epilog = f"{_RULES}{parser.epilog}"
    add = parser.add_argument
    add(
        "--rule",
        required=True,
        help="uniform, ranking, greedy, half-half, levels (the table for degree 3), a level table "
        "FILE.json, or FILE.py:FUNCTION",
    )
    add("-o", "--output", type=_path, metavar="FILE", help=output)
    add("--json", action="store_true", help="print the result as JSON")
    add("--max-states", type=int, metavar="S", help="raise the limit on the states of a run")


def state_limit(arguments: argparse.Namespace) -> dict[str, Any]:
    """--max-states as the library's keyword argument, if it was given."""
    return {} if arguments.max_states is None else {"max_states": arguments.max_states}


def _expect(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("trace", type=_path, metavar="TRACE", help="a file, or - for standard input")
    _with_a_rule(parser, "write each edge's probability, as a log of flows")
    add("--samples", type=int, metavar="N", help="estimate the mean from N runs, at any size")
    add("--seed", type=int, metavar="S", help="for --samples (default 0)")
    add_reading_options(parser)


def _search(parser: argparse.ArgumentParser) -> None:
    _with_a_rule(parser, "write the worst instance: as JSON Lines, or plain for a .txt file")
    add = parser.add_argument_group("the instances to try").add_argument
    add("-n", "--arrivals", type=int, required=True, metavar="N", help="at most so many arrivals")
    add("--offline", type=int, metavar="M", help="at most so many offline vertices (default N)")
    add("--degree", type=int, default=2, metavar="D", help="at most so many neighbours (default 2)")
    add("--tries", type=int, metavar="T", help="try only T of them, by local search")
    add("--seed", type=int, metavar="S", help="for --tries (default 0)")
    add(
        "--unordered",
        action="store_true",
        help="try one order of the neighbours only; you vouch that the rule ignores the order",
    )
    parser.add_argument("--cores", type=int, metavar="C", help="processes to use (default: all)")


def _design(parser: argparse.ArgumentParser) -> None:
    parser.epilog = f"{_PICKS}{parser.epilog}"
    add = parser.add_argument
    add("--degree", type=int, required=True, metavar="D", help="at most so many neighbours")
    add("--levels", type=int, required=True, metavar="N", help="at most so many levels")
    add("--pick", help="uniform, or FILE.py:FUNCTION (default: the search chooses the pick too)")
    add("-o", "--output", default="-", type=_path, metavar="FILE", help="default: standard output")
    add("--json", action="store_true", help="print the result as JSON")


def build_parser() -> argparse.ArgumentParser:
    """The parser of the whole command line. It sets `command` to the command's name."""
    layout = argparse.RawDescriptionHelpFormatter
    parser = _Parser(
        prog="certify",
        description="Exact checks for 'Optimal Online Bipartite Matching in Degree-2 Graphs',\n"
        "and for your own algorithm at any degree.",
        epilog="examples:\n"
        + "".join(f"  {examples[0]}\n" for examples in _EXAMPLES.values())
        + "\nexit status: 0 verified, 1 refuted, 2 error",
        formatter_class=layout,
    )
    parser.add_argument("--version", action="version", version=f"certify {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    for name, define, summary in (
        ("verify", _verify, "re-check the paper's proofs"),
        ("table", _table, "print the dual values alpha(k), or the ratios by degree"),
        ("audit", _audit, "replay a trace and certify every step"),
        ("check", _check, "re-check a certificate with the kernel"),
        ("run", _run, "run an algorithm on a trace and log its decisions"),
        ("generate", _generate, "write an instance from a family"),
        ("expect", _expect, "compute or estimate a rule's expectation on a trace"),
        ("search", _search, "find a rule's worst small instance"),
        ("design", _design, "find a level table that proves a ratio"),
    ):
        epilog = "examples:\n" + "".join(f"  {example}\n" for example in _EXAMPLES[name])
        define(
            commands.add_parser(
                name, help=summary, description=summary, epilog=epilog, formatter_class=layout
            )
        )
    return parser
