"""The running lines of Y, its written authorities, its relief, and vehicles that run away in the section beyond.

A train is received where the Station Master's screen says. The checks hold that screen against what is on the ground.
"""

from functools import partial

from tests.simulator.moves import FIRST, IF_STUCK, Event, say, setting, source
from tests.simulator.procedures.duty import go_off
from tests.simulator.safety import unsafe
from tests.simulator.world import ARRIVED, Rake, Yard

TOPIC = "stations"
_LINES = ("1", "2", "3")
_GIVING = ("give_line_clear", "reply_on_paper")


def _say(action, station="Y", **fields):
    about = fields.get("train"), fields.get("running_line"), fields.get("entry")
    return say(station, action, **fields).that(in_station_log=True, about=about)


def _shown(console):
    return console.register.station.view()


def _can_work(world, console):
    """Y's Station Master sees to the section's signals before he turns to his lines."""
    return world.yard and world.paper_end != "Y" and not console.awaited()


def _coming(world):
    return [it for it in world.trains if it.bound_for == "Y" and it.place != ARRIVED and it.job != "shunt" and it.known]


def _kept_for(shown, name):
    return next((line for line, it in shown.lines.items() if it.nominated_for == name), "")


def _known_on(world, line):
    """What the register has been told stands there."""
    return [it for it in world.yard.on(line) if it.line_told and (not it.train or it.train.arrival_told)]


@source(60, TOPIC)
def import_running_lines(world, console):
    def imported(class_a):
        if console.register.import_running_lines(_LINES, class_a):
            world.yard = Yard(_LINES, class_a)

    if not world.yard and not world.trains:
        class_a = world.pick(True, False, False)
        words = f"the running lines of Y are imported, as class {'A' if class_a else 'B'}"
        yield Event("running_lines_imported", None, words, partial(imported, class_a))


def watch(world, console, move):
    """After every move: trains that have reached Y take a line, and the screen must hide none of them."""
    yard, shown = world.yard, _shown(console)
    for train in world.trains_at(ARRIVED):
        if train.bound_for == "Y" and train.job != "shunt" and train not in yard.received:
            _receive(world, shown, train)
    if getattr(move, "action", "") == "train_entering" and move.station == "Y":  # an engine that goes back
        yard.rakes[:] = [it for it in yard.rakes if not (it.train and it.train.name == move.fields["train"])]
    for rake in yard.rakes:
        told = rake.train.arrival_told if rake.train else rake.line_told
        if told and rake.line and not (shown.lines[rake.line].obstructed or shown.unplaced):
            raise unsafe("an occupied running line is shown clear", f"{rake.name} stands on line {rake.line}.")
    for entry, (train, line, allowed) in yard.forms.items():
        unforeseen = [it for it in _known_on(world, line) if it not in allowed and it.train is not train]
        if unforeseen and shown.forms.get(entry) is False and not shown.unplaced:
            raise unsafe("a form outlives a new obstruction", f"{unforeseen[0].name} is not on entry {entry}.")
    if getattr(move, "action", "") in _GIVING and move.station == "Y" and yard.class_a and world.paper_end != "Y":
        _check_class_a(world, shown, move.fields["train"])


def _check_class_a(world, shown, name):
    line = _kept_for(shown, name)
    is_train = any(it.name == name and it.job == "train" for it in world.trains)
    if is_train and (not line or _known_on(world, line)):
        raise unsafe("Line Clear at a class A station with no clear line", f"{name} has nowhere to go.")


def _receive(world, shown, train):
    yard = world.yard
    said = _kept_for(shown, train.name) or next((n for n, it in shown.lines.items() if train.name in it.trains), "")
    free = (name for name, it in shown.lines.items() if not (yard.on(name) or it.obstructed or it.nominated_for))
    yard.received.append(train)
    yard.rakes.append(Rake(train.tag, train.name, said or next(free, ""), train, line_told=bool(said)))


@source(20, TOPIC)
def nominate(world, console):
    """Any line is tried, whatever stands on it."""
    for train in _coming(world) if _can_work(world, console) else ():
        line, piloted = world.pick(*_LINES), world.pick(True, None, None)
        step = _say("nominate", train=train.name, running_line=line, obstructed=piloted, loco_pilot=piloted and "LP")
        yield step.that(then=partial(_nominated, world, _shown(console), train, line))


@source(0, homeward=IF_STUCK)
def nominate_a_clear_line(world, console):
    for train in _coming(world) if _can_work(world, console) and world.yard.class_a else ():
        for line in () if _kept_for(shown := _shown(console), train.name) else _LINES:
            step = _say("nominate", train=train.name, running_line=line)
            yield step.that(then=partial(_nominated, world, shown, train, line))


def _nominated(world, before, train, line, entry):
    if before.lines[line].nominated_for not in ("", train.name):
        raise unsafe("one running line kept for two trains", f"{train.name} takes line {line} from another.")
    if entry.forms:
        world.yard.forms[entry.seq] = train, line, _known_on(world, line)
    elif there := [it for it in _known_on(world, line) if before.lines[line].obstructed or not before.unplaced]:
        raise unsafe("a train received on an occupied line", f"{there[0].name} stands on line {line}.")


@source(2, TOPIC)
def withdraw_nomination(world, console):
    for train in _coming(world) if _can_work(world, console) else ():
        yield _say("withdraw_nomination", train=train.name)


@source(2, TOPIC)
def stable_a_load(world, console):
    """It may be put on a line that is kept for a train, and any Station Master may record it."""
    if _can_work(world, console) and len(world.yard.rakes) < 4:
        load = Rake(world.tag, world.new_number("Load "), world.pick(*_LINES), line_told=True)
        step = _say("block_running_line", running_line=load.line, reason=load.name)
        yield step.that(must="a blocked running line", then=lambda entry: world.yard.rakes.append(load))


@source(4, TOPIC)
def say_where_it_stands(world, console):
    for rake in world.yard.rakes if _can_work(world, console) else ():
        if rake.line and not rake.line_told and rake.train.arrival_told:
            step = _say("place_train", train=rake.train.name, running_line=rake.line)
            yield step.that(must="a train that stands on a line", then=setting(rake, line_told=True))


@source(3, TOPIC, homeward=IF_STUCK)
def make_room(world, console):
    """Vehicles go, and the screen is rid of what is no longer there."""
    if not _can_work(world, console):
        return
    yard, shown = world.yard, _shown(console)
    for rake in (it for it in yard.rakes if it.train not in world.trains):
        yield Event("leaves_the_station", rake.tag, f"{rake.name} leaves Y", partial(_go_on, world, console, rake))
    expected = [it.name for it in world.trains]
    for line, it in shown.lines.items():
        if it.obstructed and not yard.on(line):
            yield _say("clear_running_line", running_line=line)
        if it.nominated_for and it.nominated_for not in expected:
            yield _say("withdraw_nomination", train=it.nominated_for)
    for entry in shown.forms:
        if yard.forms[entry][0].place != ARRIVED or yard.forms[entry][0] not in world.trains:
            yield _say("cancel_form", entry=entry, recovered=True)


def _go_on(world, console, rake):
    world.yard.rakes.remove(rake)
    if rake.train:
        console.register.station.send_onward(rake.train.name)


@source(4, TOPIC)
def pass_a_defective_home_signal(world, console):
    for train in _coming(world) if _can_work(world, console) else ():
        said, line = {"train": train.name, "signal": "home", "loco_pilot": "LP"}, world.pick(*_LINES)
        at_the_signal = _say("pass_defective_signal", points_secured=True, **said)
        yield at_the_signal.that(then=partial(_may_pass, world, console, train))
        in_advance = _say("warn_of_defective_signal", "X", for_station="Y", reception_line=line, **said)
        if world.paper_end != "X":
            yield in_advance.that(then=partial(_forewarned, world, console, train, line))


def _may_pass(world, console, train, entry):
    if not (line := _kept_for(_shown(console), train.name)):
        raise unsafe("a signal passed with no line set", f"{train.name} holds entry {entry.seq}.")
    world.yard.forms[entry.seq] = train, line, _known_on(world, line)


def _forewarned(world, console, train, line, entry):
    if _kept_for(shown := _shown(console), train.name) != line or shown.lines[line].obstructed:
        raise unsafe("a signal passed with no line set", f"Line {line} is not ready for {train.name}.")


@source(0.7, TOPIC)
def hand_over_the_station(world, console):
    if _can_work(world, console) and world.on_duty["Y"]:
        yield _say("hand_over", reason="End of the shift").that(then=partial(_handed_over, world, console))


def _handed_over(world, console, entry):
    listed = _shown(console).outstanding
    for load in (it for it in world.yard.rakes if not it.train and it.name not in listed):
        raise unsafe("a handover that leaves out a blocked line", f"{load.name} stands on line {load.line}.")
    go_off(world, "Y", entry)


@source(1.5, TOPIC)
def run_away_beyond(world, console):
    if world.yard and not world.yard.runaway:
        words = "Y is signalled that vehicles are running away towards it, from the section beyond"
        yield Event("runaway_beyond", None, words, partial(_runaway, world, console, True))


@source(3, TOPIC, homeward=FIRST)
def stop_the_runaway(world, console):
    if world.yard and world.yard.runaway:
        words = "Obstruction Removed is exchanged in the section beyond Y"
        yield Event("runaway_stopped", None, words, partial(_runaway, world, console, False))


def _runaway(world, console, standing):
    world.yard.runaway = standing
    console.register.station.note_runaway(standing)
