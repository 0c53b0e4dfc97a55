"""A station's own rules: its running lines, the written authorities to pass its signals, and its duty.

A running line
--------------
A line holds any number of blocks and trains, and at most one nomination. Its state is read from those:

    blocked     something was recorded as obstructing it
    occupied    a train stands on it
    nominated   it is kept for one train
    clear       none of these

A nominated line is occupied from its train's arrival until that train enters a section, or the line is recorded as
clear. Those events are in the sections' logs. Each that changes a line is copied into the station's log as a step of
its own (`following`), so that this log replays alone. A train that arrives with no nomination is held as
`unplaced`, and shown as a warning, until it is placed on a line or leaves.

What is never allowed
---------------------
- A train is never nominated to a line that is not clear, except with a T/509. A line is never kept for two trains, nor
  two lines for one.
- A nomination never outlives a new obstruction, and the forms that were written on it are barred with it.
- No line is freed on a guess. Where two standing trains bear one name, a departure frees neither.
- A block, or a train that stands on a line, is never refused.

As in a section, `decide` may grow stricter, and `apply` checks nothing.
"""

from interlock.station.engine import Decision, apply, decide
from interlock.station.rule import Rule, Step, Target
from interlock.station.table import FOLLOWED, RULES
from interlock.station.yard import Yard

__all__ = ["FOLLOWED", "RULES", "Decision", "Rule", "Step", "Target", "Yard", "apply", "decide"]
