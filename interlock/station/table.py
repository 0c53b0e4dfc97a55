"""A station's actions: those that a Station Master sends, and those that follow from a section's entries."""

from interlock.station import defective_signals, duty, following, running_lines

RULES = {rule.action: rule for rule in (*running_lines.ROWS, *defective_signals.ROWS, *duty.ROWS)}
FOLLOWED = {rule.action: rule for rule in following.ROWS}
EVERY_RULE = RULES | FOLLOWED
