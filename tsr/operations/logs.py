"""Log formats. Both mask what libraries may quote in a message: Private Numbers, keys, links and rows."""

import copy
import json
import logging
import re
import traceback
from datetime import UTC, datetime
from typing import Any

_SECRETS = [
    (re.compile(r"(?<=://)[^/\s@]+@"), "***@"),  # an address's password
    (re.compile(r"(?<=\S)\?\S+"), "?***"),
    (
        re.compile(r"(?<!\w)(?=[a-z_-]*[A-Z\d])(?=[\w-]*\d|[\w-]*[A-Z][\w-]*[A-Z_-])[\w-]{32,}", re.ASCII),
        "***",
    ),  # a key
]
_PRIVATE_NUMBER = re.compile(r"(?<!\w)(?<!\d[.:-])\d\d(?!\w|[.:-]\d)")  # but not part of a date, time or address


def masked(text: str) -> str:
    for pattern, mask in _SECRETS:
        text = pattern.sub(mask, text)
    return text


def _said_by(error: BaseException) -> str:
    """Only the first line: PostgreSQL goes on to quote the row and the statement."""
    return _PRIVATE_NUMBER.sub("**", masked(str(error).partition("\n")[0]))


def _message(record: logging.LogRecord) -> str:
    if isinstance(record.args, tuple):
        record = copy.copy(record)
        record.args = tuple(_safe(it, getattr(record, "request", None)) for it in record.args or ())
    return masked(record.getMessage())


def _safe(argument: Any, request: Any) -> Any:
    if isinstance(argument, BaseException):
        return _said_by(argument)
    if isinstance(argument, str) and argument == getattr(request, "path", None) and request.resolver_match:
        return f"/{request.resolver_match.route}"  # the path itself may be a one-time link
    return argument


def _traceback(record: logging.LogRecord) -> str:
    error, chain = record.exc_info[1] if record.exc_info else None, list[BaseException]()
    while error and error not in chain:
        chain.insert(0, error)
        error = error.__cause__ or error.__context__
    return "\n".join(
        f"Traceback:\n{''.join(traceback.format_tb(it.__traceback__))}{type(it).__name__}: {_said_by(it)}"
        for it in chain
    )


class Plain(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        line = f"{self.formatTime(record)} {record.levelname} {record.name} {_message(record)}"
        return f"{line}\n{_traceback(record)}".rstrip()


class Json(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        line = {
            "time": datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds"),
            "level": record.levelname,
            "logger": record.name,
            "process": record.process,
            "message": _message(record),
            "request_id": getattr(getattr(record, "request", None), "META", {}).get("HTTP_X_REQUEST_ID"),
            "traceback": _traceback(record),
        }
        return json.dumps({name: value for name, value in line.items() if value})
