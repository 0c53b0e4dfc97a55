"""Absolute Block working as pure Python: no Django, no clock, no randomness, no input or output.

A block section is the track between two stations. Its two Station Masters are two parties to one state machine, and
every entry in their register is a step of it.

A line's state
--------------
A section has an Up and a Down line, or one single line. The state of a line (`state.Line`) is its movements, its
hazards, whether its instrument is suspended, and whether it is under a line block. Two things are read from the state
and never stored:

    the indication   line_closed, line_clear or train_on_line, by the movement that holds the line
    the working      instrument; paper (by message and ticket); single_line (one line of two, used both ways);
                     or interrupted (no communication at all)

The stages of a movement
------------------------
A movement is one train, shunt or test. S is the end that it leaves from, and R the other.

    step                 by   stage afterwards   the line shows
    enquire              S    enquired           Line Closed
    give_pn              R    pn_given           Line Closed
    ask_line_clear       S    asked              Line Closed     S has repeated R's Private Number
    give_line_clear      R    cleared            Line Clear      from here on, the movement holds the line
    train_entering       S    entered            Train On Line
    train_out            R    entered            Train On Line
    acknowledge          S    off the line       Line Closed

Before `cleared`, S may withdraw and R may refuse. From then on it takes both ends to free the line: one sends a
signal, and the other acknowledges it. That is the pattern everywhere. What holds a line acts at once, and what frees
it waits for the other end.

On paper, R's reply goes from `enquired` straight to `cleared`, and a ticket takes the place of the Last Stop Signal.
A shunt shows Train On Line from `cleared` on. A relief engine begins at `agreed`. A unit in a line block, or a trolley
that follows a train, is `proposed`, then `agreed` under a Private Number, then `cleared` by its written authority. In a
total interruption nobody can answer, so a movement begins at `cleared` with a written authority, and most signals take
effect as they are sent.

Gates and cautions
------------------
A movement carries its own exchange with each gateman, so an exchange serves one train and ends with it. A caution is a
speed restriction, a failed gate, or a trolley that has no block protection. It holds no line, but a train may need a
caution order that lists it. The gates themselves are imported, and are handed to `decide` in the step. What goes
without Line Clear does not wait for a gateman: its written authority names each gate that is not proved closed.

Hazards
-------
A hazard is one thing that makes a line unsafe: a danger signal, an accident, part of a train left behind, a token or
key that is not accounted for, a failed signal, or an instrument in the hands of S&T. Each is held by the entry that
reported it until that very thing is recorded as over. A second hazard never replaces the first, and neither a change of
working nor a gap entry ends one. A danger also bars every authority already given, and lifting it revives none.

What is never allowed
---------------------
- Two movements never hold authority for one track. The books make these exceptions: trains or engines 30 minutes apart
  in a total interruption, a shunt or motor trolley behind a train, a relief engine, and the units in one line block.
- No authority but a relief engine's is given against a danger, or while a token or key is not accounted for. No
  ordinary train is given one into a line block.
- No Train Entering Section is accepted without an authority that still stands, with its ticket, token or order.
- No Line Clear is asked or given before that station's non-interlocked gates are closed for that train.
- An authority is never altered. It is cancelled, and a fresh one is written.
- A danger is never refused. Any Station Master of either end can record one, an irregularity or a suspension in every
  state. A train that entered without authority is recorded so, and holds the line like any other.
- A section is never stuck. From every state there is a way back to Line Closed that records nothing untrue.

`tests/interlock/proof` checks the table against an observer that shares none of this code.

Where to read on
----------------
`rules/` has a row (`rule.Rule`) for each action, with all that is known of it, and `table` gathers the rows. A row's
guards are its conditions, each with its paragraph; an exception to one is written with `unless` or `only_if`. `decide`
tries the guards, `available` lists the steps that would pass them, `apply` gives the state after a step, and `cards`
puts a row into words.
"""

from interlock.case import Step, Target
from interlock.engine import Decision, apply, decide
from interlock.layout import INSTRUMENTS, RULE_BOOKS, Layout
from interlock.offers import Offer, available
from interlock.rule import Refusal, Rule
from interlock.state import State
from interlock.table import GROUPS, RULES, actions_where

__all__ = [
    "GROUPS",
    "INSTRUMENTS",
    "RULES",
    "RULE_BOOKS",
    "Decision",
    "Layout",
    "Offer",
    "Refusal",
    "Rule",
    "State",
    "Step",
    "Target",
    "actions_where",
    "apply",
    "available",
    "decide",
]
