"""All that the office says of a failure's number and duration, so that it agrees with the failure's own page."""

from datetime import timedelta

from failures.models import Failure
from failures.templatetags.failures import span


def number(failure: Failure) -> str:
    return failure.number


def minutes_out(failure: Failure) -> int:
    return failure.minutes_out_of_use


def in_words(minutes: int) -> str:
    return span(timedelta(minutes=minutes))


def detained(failure: Failure) -> str:
    return "; ".join(f"{it['train']}: {it['minutes']} min" for it in failure.detained)
