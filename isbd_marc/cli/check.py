"""isbd-marc check"""

import json
from dataclasses import dataclass
from typing import Any

import click

from isbd_marc.batch import Chunk, Failure, attempt
from isbd_marc.batch.chunks import place
from isbd_marc.cli.options import input_options, output_option
from isbd_marc.cli.rule_options import chosen_checker, rule_options
from isbd_marc.cli.run import Run
from isbd_marc.cli.terminal import counted, say
from isbd_marc.escaping import terminal_text
from isbd_marc.rules.checker import Checker
from isbd_marc.rules.finding import LEADER, Finding


@dataclass(frozen=True)
class _Job:
    checker: Checker
    format: str

    def __call__(self, chunk: Chunk) -> tuple[bytes, int]:
        lines, alarms = [], 0
        results = attempt(chunk, lambda record, *_: (record.id, self.checker.check(record)))
        for position, result in enumerate(results, chunk.first):
            if isinstance(result, Failure):
                result = result.id, [Finding("F101", "error", result.cause, "ISO 2709")]
            for finding in result[1]:
                alarms += finding.severity != "hint"
                lines.append(self._line(chunk.file, position, result[0], finding) + "\n")
        return "".join(lines).encode(errors="backslashreplace"), alarms

    def _line(self, file: str, position: int, id: str | None, finding: Finding) -> str:
        if self.format == "text":
            what = f"{finding.tag or ''} {finding.code} {finding.message} ({finding.clause})"
            return terminal_text(f"{place(file, position, id)}: {what}")
        row = {
            "file": file,
            "record": position,
            "id": id,
            "tag": finding.tag,
            "field": None if finding.field is None or finding.field == LEADER else finding.field + 1,
            "subfield": finding.subfield,
            "code": finding.code,
            "severity": finding.severity,
            "message": finding.message,
            "clause": finding.clause,
            "fix": finding.fix_safety,
        }
        return json.dumps(row, ensure_ascii=False)


@click.command()
@output_option("the report")
@click.option("--format", type=click.Choice(["text", "jsonl"]), default="text")
@rule_options
@input_options
def check(
    paths: tuple[str, ...],
    output: str | None,
    format: str,
    jobs: int | None,
    scheduler: str | None,
    **rules: Any,
) -> int:
    """Report what is wrong with the records.

    \b
    Example:
      isbd-marc check catalogue.mrc
    """
    job, alarms = _Job(chosen_checker(rules, hints=format != "text"), format), 0
    with Run(paths, jobs, scheduler) as run:
        out = run.output(output)
        for _, _, (data, count) in run.results(job):
            out.write(data)
            alarms += count
    say(f"{counted(run.records, 'record')} checked: {counted(alarms, 'finding')}")
    return 1 if alarms else run.status
