"""Indian time, as the register writes it."""

from datetime import date, datetime, time, timedelta, timezone

IST = timezone(timedelta(hours=5, minutes=30), "IST")


def now() -> datetime:
    return datetime.now(IST)


def today() -> date:
    return now().date()


def from_epoch(seconds: float) -> datetime:
    return datetime.fromtimestamp(seconds, IST)


def whole_minute(moment: datetime) -> datetime:
    """Any part of a minute counts as a whole one (GR 14.07(3))."""
    floor = moment.astimezone(IST).replace(second=0, microsecond=0)
    return floor if floor == moment else floor + timedelta(minutes=1)


def hhmm(moment: datetime) -> str:
    minute = whole_minute(moment)
    return f"{minute.hour:02}:{minute.minute:02}"


def day_of(moment: datetime) -> date:
    return moment.astimezone(IST).date()


def span(first: date, last: date | None = None) -> tuple[datetime, datetime]:
    """From the midnight that begins `first` up to, but not including, the one that ends `last`."""
    return datetime.combine(first, time(), IST), datetime.combine((last or first) + timedelta(days=1), time(), IST)
