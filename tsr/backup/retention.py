"""The names of dated backups, and which of them are old enough to remove."""

from contextlib import suppress
from datetime import datetime, timedelta
from pathlib import Path

from register import clock
from register.storage import DRAFT

_NAME = "tsr-%Y-%m-%d-%H%M%S.zip"
_LONGEST_PAUSE = timedelta(days=1)  # a draft that has not grown for this long belongs to a backup that was killed


def dated_name(moment: datetime) -> str:
    return moment.strftime(_NAME)


def dated_backups(folder: Path) -> list[tuple[datetime, Path]]:
    """Newest first. The date is read from the name, because copying a file changes its other times."""
    found = []
    for path in folder.iterdir():
        with suppress(ValueError):
            made = datetime.strptime(path.name, _NAME).replace(tzinfo=clock.IST)
            if path.name == dated_name(made) and path.is_file():
                found.append((made, path))
    return sorted(found, reverse=True)


def expired(folder: Path, keep_days: int) -> list[Path]:
    """One backup for each day of the period is always kept, so a wrong clock or a long stop cannot expire them all."""
    now = clock.now()
    return [path for made, path in dated_backups(folder)[keep_days:] if (now - made).days >= keep_days]


def abandoned_drafts(folder: Path) -> list[Path]:
    before = clock.now() - _LONGEST_PAUSE
    return [it for it in folder.glob(f"{DRAFT}*") if clock.from_epoch(it.stat().st_mtime) < before]
