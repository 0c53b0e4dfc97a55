"""All that can happen or be said on a section, one procedure to a module."""

from tests.simulator.procedures import (
    cancelling,
    dangers,
    duty,
    failures,
    gaps,
    interruption,
    line_blocks,
    line_clear,
    mistakes,
    relief,
    running,
    shunting,
    signals,
    single_line,
    station,
    tokens,
    units,
    warnings,
)

ALL = (
    cancelling,
    dangers,
    duty,
    failures,
    gaps,
    interruption,
    line_blocks,
    line_clear,
    mistakes,
    relief,
    running,
    shunting,
    signals,
    single_line,
    station,
    tokens,
    units,
    warnings,
)
SOURCES = list(dict.fromkeys(it for module in ALL for it in vars(module).values() if hasattr(it, "homeward")))
TOPICS = sorted({it.topic for it in SOURCES} - {""})
