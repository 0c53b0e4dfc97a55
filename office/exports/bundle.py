"""A ZIP of forms and registers, written one PDF at a time, with an index."""

import hashlib
import io
from collections.abc import Callable, Iterator
from typing import IO
from zipfile import ZIP_DEFLATED, ZipFile

from forms import documents
from office import register_days
from office.batches import one_by_one
from office.exports import sheets
from office.filters import FormSearch
from register import clock

INDEX = ("file", "type", "station", "section", "date", "serial", "train", "status", "sha256")


def write(file: IO[bytes], search: FormSearch, step: Callable[[], None]) -> None:
    index = []
    with ZipFile(file, "w", ZIP_DEFLATED) as archive:
        for name, content, particulars in _documents(search):
            archive.writestr(name, content)
            index.append([name, *particulars, hashlib.sha256(content).hexdigest()])
            step()
        listing = io.BytesIO()
        sheets.write_csv(listing, "index", INDEX, index)
        archive.writestr("index.csv", listing.getvalue())


def _documents(search: FormSearch) -> Iterator[tuple[str, bytes, list[sheets.Value]]]:
    for form in one_by_one(search.found, "issued_at"):
        day = clock.day_of(form.issued_at)
        particulars = [form.type, form.station, form.section_id, day, form.serial, form.train, form.status]
        yield f"{form.station}/forms/{documents.file_name(form)}", documents.form_pdf(form), particulars
    for volume in register_days.found_by(search):
        station, section = volume.station.code, volume.section.id if volume.section else None
        particulars = [volume.type, station, section, volume.day, None, None, None]
        yield f"{station}/registers/{volume.file_name}", volume.pdf(search.staff), particulars
