"""The signed checkpoint at the foot of a day's register. It ties the paper to the log, and the log to the paper."""

import logging
from collections.abc import Callable
from datetime import date

from forms.pdf import marks
from forms.pdf.pages import PADDING, Cell, Row, across
from forms.pdf.text import RED, Text
from register import checkpoints
from register.checkpoints import keys
from register.models import Section

log = logging.getLogger(__name__)
HOW = (
    "To check the log against this page, scan the code or type the four lines into:",
    'tsr verify --checkpoint "..."',
)


def row(section: Section, day: date, through: int) -> Row:
    return of_log(section.id, through) if through else _row(section.id, lambda: checkpoints.for_day(section, day))


def of_log(name: str, through: int) -> Row:
    return _row(name, lambda: checkpoints.covering(name, through))


def _row(name: str, sign: Callable[[], checkpoints.Checkpoint | None]) -> Row:
    """If the checkpoint is missing or wrong, the page is still printed and says so."""
    try:
        signed = sign()
    except (checkpoints.Contradiction, OSError) as fault:
        log.error("The register of %s is printed with no checkpoint: %s", name, fault)
        why = fault if isinstance(fault, checkpoints.Contradiction) else "the checkpoints cannot be read or written"
        return across(Text(f"NOT SIGNED: {why}. Tell the IT cell.", 8, True, RED))
    if signed is None:
        return across(Text("The log had no entries yet, so there is no checkpoint.", 7))
    lines = [Text("Signed checkpoint", 8, bold=True), *(Text(line, 9) for line in signed.printed())]
    about = [Text(line, 7.5) for line in (*HOW, "Public key:", keys.in_groups(keys.public_key()))]
    code = marks.qr_code(str(signed).upper())  # capitals make a QR code with fewer, larger squares
    return Row([Cell(lines, 0.5), Cell(about, 0.38), Cell(share=0.12, picture=code)], marks.QR_SIZE + 2 * PADDING, 0)
