"""The rows as versions 0.2.0 and 0.3.0 applied them, for the entries that they made. Never change these.

Only what differs from today's row is here.
"""

from dataclasses import replace

from interlock.table import RULES as TODAY

RULES = TODAY | {
    # The state did not hold the time at which a line block was due to end.
    "impose_block": replace(TODAY["impose_block"], effect=lambda case: case.change_line(blocked=case.fields["reason"])),
}
