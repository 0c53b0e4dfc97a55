"""Keeps a worksheet's rows in a scratch file until its workbook is saved.

Left to itself, openpyxl puts them in a named file in /tmp, which a killed worker leaves there. It has no option for
this, so the sheet is given its writer here.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from openpyxl.worksheet._writer import WorksheetWriter

from register.storage import scratch_file


class _ScratchWriter(WorksheetWriter):
    def cleanup(self) -> None:
        """A scratch file has no name to remove."""


@contextmanager
def spooled(sheet: Any) -> Iterator[None]:
    """Set the sheet's columns before this, and append its rows and save its workbook inside."""
    with scratch_file() as spool:
        sheet._writer = _ScratchWriter(sheet, f"/proc/self/fd/{spool.fileno()}")  # openpyxl wants a path
        sheet._writer.write_top()
        try:
            yield
        finally:
            if not sheet.closed:
                sheet.close()
