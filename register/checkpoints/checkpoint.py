"""A signed statement that a chain's entry had a certain hash. Printed ones depend on its wording: never change it."""

import re
from collections.abc import Iterable
from datetime import datetime
from typing import NamedTuple

from register import clock
from register.checkpoints import keys

TAG = "TSR1"
_TYPED = re.compile(rf"\s*{TAG}\s+([A-Z0-9][A-Z0-9.-]*)\s+(\d{{1,18}})\s+(\d{{4}}-\d\d-\d\d)\s+(\d\d:\d\d)\s(.*)", re.S)


class Checkpoint(NamedTuple):
    chain: str  # a section's id, or a failure record as AAA.F3
    seq: int
    signed_at: str  # YYYY-MM-DD HH:MM, Indian time, rounded up as an entry's is
    hash: str
    signature: str

    @classmethod
    def sign(cls, chain: str, seq: int, head: str, now: datetime) -> "Checkpoint":
        unsigned = cls(chain, seq, f"{clock.whole_minute(now):%Y-%m-%d %H:%M}", head, "")
        return unsigned._replace(signature=keys.sign(unsigned.statement))

    @classmethod
    def parse(cls, text: str) -> "Checkpoint":
        """Takes it as stored, or as typed from paper: in any case, with any spacing in the hex."""
        match = _TYPED.fullmatch(text.upper())
        if not match:
            raise ValueError(f"a checkpoint begins like `{TAG} AAA-BBB 120 2030-01-31 23:45`")
        chain, seq, day, time, rest = match.groups()
        digits = keys.typed_hex(rest)
        if not re.fullmatch("[0-9a-f]{192}", digits):
            raise ValueError(f"its hash and signature are 192 characters from 0-9 and a-f; this has {len(digits)}")
        return cls(chain, int(seq), f"{_ascii(day)} {_ascii(time)}", digits[:64], digits[64:])

    @property
    def heading(self) -> str:
        return f"{TAG} {self.chain} {self.seq} {self.signed_at}"

    @property
    def statement(self) -> str:
        """What is signed."""
        return f"{self.heading} {self.hash}"

    def __str__(self) -> str:
        return f"{self.statement} {self.signature}"

    def printed(self) -> list[str]:
        """Four lines for paper."""
        return [self.heading, *map(keys.in_groups, (self.hash, self.signature[:64], self.signature[64:]))]

    def is_genuine(self, public_keys: Iterable[str]) -> bool:
        return keys.is_signed(self.statement, self.signature, public_keys)


def _ascii(text: str) -> str:
    return re.sub(r"\d", lambda digit: str(int(digit[0])), text)
