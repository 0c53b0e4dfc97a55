"""Writes rows as CSV, so that a spreadsheet shows text as the text that it is."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from datetime import date, datetime
from typing import IO

from register import clock

Value = str | int | date | datetime | None
Rows = Iterable[Sequence[Value]]

# Control characters break an XLSX file, and direction overrides make text read as something else.
_UNSAFE = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")
FORMULA = re.compile(r"[\s\u200b-\u200f\ufeff]*[=+\-@＝＋－＠]|[\t\n']")
_NUMBER_OR_DATE = re.compile(r"\s*[.(]?\d[\d\s.,:/%+eE)-]*")
_PLAIN_NUMBER = re.compile(r"0|[1-9][0-9]{0,10}")


def write_csv(file: IO[bytes], title: str, columns: Sequence[str], rows: Rows) -> None:
    # The byte order mark is what makes Excel read Devanagari.
    text = io.TextIOWrapper(file, "utf-8-sig", newline="")  # type: ignore[type-var,unused-ignore]
    writer = csv.writer(text, quoting=csv.QUOTE_ALL)
    writer.writerow(columns)
    writer.writerows([_for_csv(value) for value in row] for row in rows)
    text.detach()


def _for_csv(value: Value) -> Value:
    """CSV has no types, so an apostrophe goes before any text that a spreadsheet would run or convert."""
    if isinstance(value, datetime):
        return local(value).isoformat(" ")
    if not isinstance(value, str):
        return value
    text = printable(value)
    converted = _NUMBER_OR_DATE.fullmatch(text) and not _PLAIN_NUMBER.fullmatch(text)
    return f"'{text}" if converted or FORMULA.match(text) else text


def printable(text: str) -> str:
    return _UNSAFE.sub("\ufffd", text)


def local(moment: datetime) -> datetime:
    return moment.astimezone(clock.IST).replace(tzinfo=None, microsecond=0)
