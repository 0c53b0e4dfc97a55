"""A station's actions: those that a Station Master sends, and those that follow from a section's entries."""

from interlock.station import corrections, defective_signals, duty, following, running_lines

_ROWS = (*running_lines.ROWS, *defective_signals.ROWS, *duty.ROWS)
RULES = {rule.action: rule for rule in (*_ROWS, corrections.row(_ROWS))}
FOLLOWED = {rule.action: rule for rule in following.ROWS}
EVERY_RULE = RULES | FOLLOWED
