"""How large each measure is. The targets are set for FULL."""

from typing import NamedTuple


class Scale(NamedTuple):
    sections: int
    rounds: int  # the product and its baseline take turns, so that a drift in the machine's speed falls on both
    entries_a_round: int
    steady_rate: int  # entries a second
    steady_seconds: float
    trains_a_day: int  # on each section
    days: int  # in the shorter of the two stored registers
    tickets: int
    consoles: int
    console_seconds: float
    demo_days: int = 30  # in the large demo


FULL = Scale(500, 10, 500, 100, 30, 100, 30, 100, 1000, 40)
QUICK = Scale(100, 5, 200, 50, 5, 10, 30, 20, 200, 15, 7)
SMOKE = Scale(8, 1, 16, 20, 0.3, 1, 4, 1, 4, 0.5, 1)
