"""How a log's records are written down, hashed and checked. Stored records depend on it, so none of it may change.

hash = SHA-256(the previous record's hash, in hex, or nothing for the first + the body), all as UTF-8
"""

import hashlib
import json
from collections.abc import Mapping
from typing import Any

_encode = json.JSONEncoder(sort_keys=True, separators=(",", ":"), ensure_ascii=False).encode


def canonical(data: Mapping[str, Any]) -> str:
    return _encode(data)


def link(previous: str, body: str) -> str:
    return hashlib.sha256((previous + body).encode()).hexdigest()


def appended(head: str, data: Mapping[str, Any]) -> tuple[str, str]:
    """The body and hash of a record that follows `head`."""
    body = canonical(data)
    return body, link(head, body)


class Fault(Exception):
    """What is wrong with a log, in words."""


class Misnumbered(Fault):
    pass


class Unlinked(Fault):
    pass


class Walk:
    """Hashes a chain afresh, a record at a time, from its start or from a record that is trusted."""

    def __init__(self, seq: int = 0, head: str = "", noun: str = "entry") -> None:
        self.seq, self.head, self.noun = seq, head, noun

    def take(self, seq: int, body: str, stored_hash: str) -> None:
        self.seq += 1
        if seq > self.seq:
            raise Misnumbered(f"{self.noun} {self.seq} is missing")
        if seq != self.seq:
            raise Misnumbered(f"an {self.noun} numbered {seq} was added")
        self.head = link(self.head, body)
        if self.head != stored_hash:
            raise Unlinked(f"{self.noun} {self.seq} does not match its hash")

    def reaches(self, seq: int) -> None:
        if self.seq < seq:
            raise Misnumbered(f"{self.noun} {self.seq + 1} is missing")
