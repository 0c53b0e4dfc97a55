"""Password links for many people at once, as a file to print from or to merge into letters."""

from collections.abc import Iterable
from typing import IO

from register import csv_sheets
from register.accounts import credentials
from register.models import Staff

COLUMNS = ("staff_id", "name", "role", "stations", "email", "phone", "link")


def waiting(people: Iterable[Staff]) -> list[Staff]:
    """A file that goes astray must open no account that is in use."""
    return [person for person in people if person.is_active and not person.has_password]


def write(file: IO[bytes], people: Iterable[Staff], by: Staff | None = None) -> None:
    rows = []
    for person in people:
        link = credentials.password_link(person, by)
        posting = " ".join(person.stations)
        rows.append((person.staff_id, person.name, person.role, posting, person.email, person.phone, link))
    csv_sheets.write_csv(file, "links", COLUMNS, rows)
