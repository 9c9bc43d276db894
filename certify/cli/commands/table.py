"""`certify table`."""

from __future__ import annotations

from argparse import Namespace

from ...library.tables import table
from ...report.degree_plot import write_degree_plot
from ...report.degree_table import Degrees
from ...report.plot import write_plot
from ...report.table import finished
from ..arguments import form_of
from ..messages import notify, report_stream


def main(arguments: Namespace) -> int:
    """Print α(k), the table of splits for each k, or the two ratios for each degree."""
    form, stream = form_of(arguments), report_stream([], [arguments.plot])
    chosen = table(
        arguments.upto,
        transitions=arguments.transitions,
        ratio=arguments.ratio,
        rows=arguments.rows,
        digits=arguments.digits,
        show=arguments.show,
        degrees=arguments.degrees,
    )
    notify("note", chosen.notes_on(form))
    if arguments.plot and isinstance(chosen, Degrees):
        write_degree_plot(chosen.bounds, arguments.plot)
    elif arguments.plot:
        write_plot(chosen.values, chosen.ratio, arguments.plot)
    stream.writelines(finished(chosen.pieces(form), form))
    return 0
