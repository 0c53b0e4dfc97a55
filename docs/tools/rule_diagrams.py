"""State diagrams, drawn by taking every step that the rule table accepts and noting where it leads."""

from collections import defaultdict
from typing import NamedTuple

from tests.interlock.proof.families import CUT_OFF, INSTRUMENT, PAPER, RESET, SHUNTING, SINGLE_LINE, TESTING, each
from tests.interlock.proof.likeness import likeness
from tests.interlock.proof.world import World

RUN = each("acknowledge train_entering train_out")
CANCEL = each("ask_cancel consent cancel")
STAGES = {
    "enquired": "Enquired",
    "pn_given": "PN given",
    "asked": "PN repeated",
    "agreed": "Agreed",
    "cleared": "Line Clear",
    "entered": "In the section",
}
WORKINGS = {"instrument": "", "paper": "Suspended", "interrupted": "Interrupted", "single_line": "Single line working"}


class Diagram(NamedTuple):
    title: str
    tries: tuple
    instrument: str = "double_line"
    after: str = ""  # the actions that lead to its first state
    movements: int = 1


CLEARED = "enquire give_pn ask_line_clear give_line_clear"
DIAGRAMS = (
    Diagram("A train on the instrument", INSTRUMENT + RUN + CANCEL + each("withdraw refuse")),
    Diagram("A train on a token", INSTRUMENT + RUN + each("push_back"), "token"),
    Diagram("Block forward", each("enquire", purpose="block_forward") + INSTRUMENT[1:] + RUN + SHUNTING),
    Diagram("Block back", each("enquire", purpose="block_back") + INSTRUMENT[1:] + RUN + SHUNTING),
    Diagram(
        "A train on paper",
        PAPER[1:] + RUN + each("spoil_ticket withdraw"),
        after="suspend acknowledge adopt_means acknowledge",
    ),
    Diagram("Danger after Line Clear", each("acknowledge obstruction_removed") + CANCEL, after=f"{CLEARED} emergency"),
    Diagram("Suspension and resumption", each("acknowledge adopt_means certify resume"), after="suspend"),
    Diagram(
        "Total interruption on a double line",
        RUN + each("issue_authority cancel_authority restore"),
        after="suspend interrupt",
        movements=2,
    ),
    Diagram("Opening communication on a single line", RUN + CUT_OFF[4:], "token", after="suspend interrupt"),
    Diagram("Temporary single line working", SINGLE_LINE + each("acknowledge resume")),
    Diagram("Testing the instrument", TESTING + each("acknowledge")),
    Diagram("Resetting an axle counter", RESET[1:] + each("acknowledge"), "axle_counter_panel", after="ask_reset"),
)
# Y beginning one of these would only mirror X.
_EITHER_END = {"enquire", "open_communication", "start_single_line", "end_single_line", "resume", "restore"}
_EITHER_END |= {"adopt_means", "obstruction_removed"}


def movement(move):
    stage = "Authority given" if move.stage == "cleared" and move.authority.endswith("602") else STAGES[move.stage]
    if move.is_shunt and move.stage == "cleared":
        stage = "Blocked"
    facts = [stage, move.authority, move.token and "token", move.barred and "barred"]
    facts.append(move.cancelling and f"cancellation {move.cancelling}")
    return ", ".join(filter(None, facts))


def label(state):
    line, failure = state.lines[0], state.failure
    parts = [WORKINGS[state.working(line.name)], failure and failure.means and "Means agreed"]
    parts += [failure and failure.certified and "Certified", line.danger and "Danger"]
    parts += [line.reset and f"Reset {line.reset}", line.opening and f"Engine {line.opening.stage}"]
    parts += [movement(move) for move in line.moves] or ["Line Closed"]
    parts += [f"{signal.action} unacknowledged" for signal in state.awaited]
    return "<br>".join(filter(None, parts))


def first_world(diagram):
    world = World.new(diagram.instrument, "standard")
    for action in diagram.after.split():
        world = world.after(world.entries(each(action), world.layout.instrument.lines[:1])[0])
    return world.waited()


def arrows(diagram):
    """Who does what, by the pair of states that it joins."""
    found, queue = defaultdict(dict), [first_world(diagram)]
    seen = {likeness(queue[0])}
    for world in queue:
        for entry in world.entries(diagram.tries, world.layout.instrument.lines[:1]):
            step, after = entry.step, world.after(entry).waited()
            mirrored = step.action in _EITHER_END and step.station == "Y"
            if mirrored or len(after.state.lines[0].moves) > diagram.movements:
                continue
            if label(world.state) != label(after.state):
                who = "SE/JE" if step.action == "certify" else step.station
                found[label(world.state), label(after.state)][f"{who} {step.action}"] = None
            if likeness(after) not in seen:
                seen.add(likeness(after))
                queue.append(after)
    return found


def mermaid(diagram):
    found = arrows(diagram)
    names = {it: f"s{number}" for number, it in enumerate(dict.fromkeys(it for pair in found for it in pair))}
    lines = [f'state "{it}" as {name}' for it, name in names.items()] + ["[*] --> s0"]
    lines += [f"{names[start]} --> {names[end]}: {', '.join(steps)}" for (start, end), steps in found.items()]
    return "\n    ".join(["stateDiagram-v2", *lines])
