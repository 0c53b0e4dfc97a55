"""What a section's two Station Masters send: they take charge, and then pass Up and Down trains in turn."""

from dataclasses import dataclass
from typing import Any
from uuid import uuid4

TAKING_CHARGE = 2
TRAIN = (
    ("sender", "enquire"),
    ("receiver", "give_pn"),
    ("sender", "ask_line_clear"),
    ("receiver", "give_line_clear"),
    ("sender", "train_entering"),
    ("receiver", "acknowledge"),
    ("receiver", "train_out"),
    ("sender", "acknowledge"),
)
SECTIONS_A_TRAIN = 40  # so many neighbouring sections see the same hundred train numbers


@dataclass
class Dialogue:
    section: str
    place: int  # along the line
    seq: int = 0
    pn: str | None = None  # of the last entry

    @property
    def route(self) -> str:
        return f"/api/v1/sections/{self.section}/entries"

    @property
    def at_rest(self) -> bool:
        """Between two trains."""
        return self.seq % len(TRAIN) == TAKING_CHARGE

    def request(self) -> dict[str, Any]:
        """The next one. Its sender's staff ID is its `station`."""
        ends = self.section.split("-")
        if self.seq < TAKING_CHARGE:
            return {"id": str(uuid4()), "station": ends[self.seq], "action": "take_charge", "test": "passed"}
        trains, step = divmod(self.seq - TAKING_CHARGE, len(TRAIN))
        (by, action), down = TRAIN[step], trains % 2
        request = {"id": str(uuid4()), "station": ends[down if by == "sender" else 1 - down], "action": action}
        if action == "acknowledge":
            return {**request, "entry": self.seq}
        train = 10000 + self.place // SECTIONS_A_TRAIN * 100 + trains % 100
        more: dict[str, dict[str, Any]] = {"ask_line_clear": {"pn": self.pn}, "train_out": {"proof": "tail_lamp"}}
        return {**request, "line": "down" if down else "up", "train": str(train), **more.get(action, {})}

    def answered(self, pn: str | None) -> None:
        self.seq, self.pn = self.seq + 1, pn
