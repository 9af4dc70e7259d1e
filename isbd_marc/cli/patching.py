"""Writes fixed records among the untouched bytes of their files."""

import os
from collections.abc import Iterator

from isbd_marc.batch import Done, Output
from isbd_marc.batch.account import Account
from isbd_marc.batch.editing import Patch
from isbd_marc.cli.ledger import Ledger
from isbd_marc.cli.records_out import RecordsOut
from isbd_marc.cli.run import Run
from isbd_marc.errors import IsbdMarcError
from isbd_marc.formats import Dialect, Splicer

_BETWEEN_FILES = {"mrc": b"", "mrk": b"\n\n"}
_BYTE_ORDER_MARK = b"\xef\xbb\xbf"


def _spliced(done: Done[tuple[dict[int, bytes], Account]], splicer: Splicer, keeps: bool) -> Iterator[bytes]:
    source, chunk, (patches, account) = done
    dropped = set() if keeps else {failure.position for failure in account.failures}
    yield b"".join(
        [
            splicer.add(piece.before, None if position in dropped else patches.get(position, piece.raw))
            for position, piece in enumerate(chunk.pieces, chunk.first)
        ]
    )
    if keeps and chunk.pieces and chunk.pieces[-1].oversize:
        raise IsbdMarcError(
            f"{chunk.file}: left as it was, as a record is too long to keep; write to another file"
        )
    if chunk.last:
        yield splicer.end(source.tail)


def patch_into(run: Run, job: Patch, ledger: Ledger, out: RecordsOut, *, written: bool) -> None:
    """Every source into one file."""
    first, ending = run.first, b""
    for done in run.results(job):
        source, chunk, (_, account) = done
        joins = chunk.first == 1 and source is not first
        if chunk.first == 1:
            out.begin(source)
            splicer = Splicer(source.dialect)
        if joins and written:
            if source.dialect[:2] != first.dialect[:2] or source.dialect.encoding:
                raise IsbdMarcError(
                    f"{source.name} ({_kind(source.dialect)}) cannot follow {first.name} "
                    f"({_kind(first.dialect)}) in one file; use --in-place, or convert them first"
                )
            between = _BETWEEN_FILES.get(source.dialect.format, b"\n")
            out.file.write(b"" if ending.replace(b"\r", b"").endswith(between) else between)
        ledger.enter(source, chunk, account)
        for data in _spliced(done, splicer, ledger.keeps):
            out.file.write(data.removeprefix(_BYTE_ORDER_MARK) if joins else data)
            ending = (ending + data[-4:])[-4:]
    out.end(ledger)


def _kind(dialect: Dialect) -> str:
    return f"{dialect.format} in {dialect.encoding}" if dialect.encoding else dialect.format


def patch_in_place(run: Run, job: Patch, ledger: Ledger) -> int:
    """Each source into its own file. Returns how many were replaced."""
    replaced = 0
    for done in run.results(job):
        source, chunk, (patches, account) = done
        if chunk.first == 1:
            if source.dialect.compression in ("zip", "tar") or not os.path.isfile(source.name):
                raise IsbdMarcError(f"{source.name}: a file in an archive cannot be fixed in place; use -o")
            out = run.adopt(Output(source.name, gzip=source.dialect.compression == "gzip"))
            splicer, changed = Splicer(source.dialect), False
        ledger.enter(source, chunk, account)
        changed = changed or bool(patches)
        for data in _spliced(done, splicer, keeps=True):
            out.write(data)
        if not chunk.last:
            continue
        if changed and any(line.startswith(f"{source.name}: ") for line in run.inputs.problems):
            raise IsbdMarcError(f"{source.name}: left as it was, since it cannot be read to its end; use -o")
        if changed:
            out.finish()
            replaced += 1
        else:
            out.discard()
    return replaced
