"""A ZIP of forms and registers, written one PDF at a time, with an index. It may hold the spreadsheets too."""

import hashlib
from collections.abc import Callable, Iterator
from typing import IO
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

from forms import documents
from office import register_days
from office.batches import one_by_one
from office.exports import sheets
from office.exports.tables import TABLES
from office.filters import FormSearch
from register import clock
from register.storage import scratch_file

INDEX = ("file", "type", "station", "section", "date", "serial", "train", "status", "sha256")


def write(
    file: IO[bytes],
    search: FormSearch,
    step: Callable[[], None],
    with_sheets: bool = False,
    watched: Callable[[IO[bytes]], IO[bytes]] = lambda file: file,
) -> None:
    """The index and each spreadsheet grow in a scratch file, because a ZIP takes one member at a time."""

    def filed(archive: ZipFile) -> Iterator[list[sheets.Value]]:
        for name, content, particulars in _documents(search):
            archive.writestr(name, content)
            yield [name, *particulars, hashlib.sha256(content).hexdigest()]
            step()
        for kind, table in TABLES.items() if with_sheets else ():
            with scratch_file() as sheet:
                table.write(watched(sheet), "xlsx", table.search(search.staff, search.query), step)
                digest = _copy(sheet, archive, f"{kind}.xlsx")
            yield [f"{kind}.xlsx", "spreadsheet", *[None] * (len(INDEX) - 3), digest]

    with ZipFile(file, "w", ZIP_DEFLATED) as archive, scratch_file() as index:
        sheets.write_csv(index, "index", INDEX, filed(archive))
        _copy(index, archive, "index.csv")


def _copy(scratch: IO[bytes], archive: ZipFile, name: str) -> str:
    """Gives the file's SHA-256."""
    digest = hashlib.sha256()
    scratch.seek(0)
    member = ZipInfo(name, clock.now().astimezone(clock.IST).timetuple()[:6])
    member.compress_type, member.external_attr = ZIP_DEFLATED, 0o600 << 16
    with archive.open(member, "w", force_zip64=True) as packed:
        while chunk := scratch.read(1 << 20):
            digest.update(chunk)
            packed.write(chunk)
    return digest.hexdigest()


def _documents(search: FormSearch) -> Iterator[tuple[str, bytes, list[sheets.Value]]]:
    for form in one_by_one(search.found, "issued_at"):
        day = clock.day_of(form.issued_at)
        particulars = [form.type, form.station, form.section_id, day, form.serial, form.train, form.status]
        yield f"{form.station}/forms/{documents.file_name(form)}", documents.form_pdf(form), particulars
    for volume in register_days.found_by(search):
        station, section = volume.station.code, volume.section.id if volume.section else None
        particulars = [volume.type, station, section, volume.day, None, None, None]
        yield f"{station}/registers/{volume.file_name}", volume.pdf(search.staff), particulars
