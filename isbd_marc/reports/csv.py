"""One row a finding, for a spreadsheet."""

from collections.abc import Iterator

from isbd_marc.escaping import CSV_START, csv_rows
from isbd_marc.reports.entry import Checked, field_number
from isbd_marc.reports.jsonl import KEYS
from isbd_marc.reports.report import Renderer, Report
from isbd_marc.reports.totals import Totals

_ROWS_IN_EXCEL = 1_048_576


def _render(checked: Checked) -> Iterator[str]:
    record = (checked.file, checked.position, checked.id)
    for f in checked.findings:
        row = (*record, f.tag, field_number(f), f.subfield, f.code, f.severity, f.message, f.clause)
        yield csv_rows([(*row, f.fix_safety)]).decode()


class CsvReport(Report[str]):
    hints = True
    lines = False

    def renderer(self) -> Renderer[str]:
        return _render

    def begin(self) -> str:
        return (CSV_START + csv_rows([KEYS])).decode()

    def caution(self, totals: Totals) -> str:
        if totals.count() < _ROWS_IN_EXCEL:
            return ""
        return f"Excel loads only the first {_ROWS_IN_EXCEL:,} rows; --no-hints or --select gives fewer"
