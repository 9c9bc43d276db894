"""`certify verify`."""

from __future__ import annotations

import os
from argparse import Namespace

from ... import files
from ...export import smtlib
from ...kernel.errors import CertifyError
from ...library.verification import verify
from ...number import as_json
from ...paper.extensions import every_statement
from ...paper.statement import with_premises
from ...report import verify_latex, verify_text
from ...results.verification import VerifyResult
from ..messages import notify, report_stream


def _smtlib_scripts(result: VerifyResult, folder: str) -> dict[str, str]:
    """By its path, a script for each obligation of the statements and of all that they rest on."""
    scripts = {}
    for statement in with_premises(every_statement()[each.id] for each in result.asked):
        for obligation in statement.obligations():
            path = os.path.join(folder, smtlib.file_name(statement.id, obligation))
            scripts[path] = smtlib.script(statement.id, obligation)
    return scripts


def main(arguments: Namespace) -> int:
    """Re-check the paper's proofs or a user's own, and write the files that were asked for."""
    inputs, folder = [arguments.alpha, arguments.level_table, arguments.adversary], arguments.smtlib
    stream = report_stream(inputs, [arguments.latex])
    has_own_file = arguments.level_table or arguments.adversary
    if has_own_file and (arguments.latex or folder or arguments.witnesses):
        raise CertifyError(
            "--latex, --smtlib and --witnesses are about statements, and do not go with --levels "
            "or --adversary"
        )
    if folder:
        files.make_folder(folder)
    scripts = {}
    with files.Outputs() as outputs:
        latex = outputs.open(arguments.latex) if arguments.latex else None
        result = verify(
            arguments.statements,
            ratio=arguments.ratio,
            alpha=arguments.alpha,
            levels=arguments.level_table,
            adversary=arguments.adversary,
            formal=arguments.formal,
            progress=lambda news: notify("coq", [news]),
        )
        if folder:
            scripts = _smtlib_scripts(result, folder)
            stream = report_stream(inputs, [arguments.latex, *scripts])
            for path, script in scripts.items():
                outputs.write_text(path, script)
        if latex:
            latex.write(verify_latex.render(result).encode(errors="backslashreplace"))
    if folder:
        notify("note", [f"{len(scripts)} obligations are in {folder}; each should be unsat"])
    if arguments.json:
        stream.write(as_json(result))
    else:
        detailed = bool(arguments.statements) or arguments.witnesses
        stream.write(verify_text.render(result, detailed, in_full=arguments.witnesses))
    return 1 if result.verdict == "refuted" else 0
