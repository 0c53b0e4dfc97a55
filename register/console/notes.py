"""What a section's panel shows besides its trains: dangers, failures, messages to read out and forms to print."""

from collections.abc import Iterator
from datetime import timedelta
from typing import NamedTuple

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from interlock import Step, hazards
from interlock.case import Case
from interlock.causes import CAUSES
from interlock.fields import MEANS
from interlock.rules import cautions
from interlock.rules.danger import DUTIES
from interlock.rules.failure import may_resume_alone
from interlock.rules.running import FIRST_TRAIN_KMH
from interlock.state import CLEARED, ENTERED, Caution, Line, Movement
from interlock.surroundings import RUNAWAYS
from register import clock
from register.api.shapes import form_url
from register.console import spoken
from register.console.desk import Desk
from register.console.phone_scripts import wording
from register.console.questions import line_in_words
from register.sections import permissions
from register.sections.presentation import Seen
from register.sections.running_times import block_end
from register.sections.works import caution_in_words, unit_in_words

FRESH = timedelta(minutes=10)  # how long a message or form stays once nothing waits for it
LAST_HEARD = 3
_WHAT_NEXT = {
    hazards.ACCIDENT: gettext_noop("Admit only relief, until Obstruction Removed is exchanged for each line."),
    hazards.PORTION: gettext_noop("Admit only relief, until every vehicle is accounted for."),
    hazards.TOKEN_OUT: gettext_noop("No train may go until it is recorded as found or lost."),
    hazards.SHUNT_KEY_OUT: gettext_noop("No train may go until a special occurrence records it as back."),
    hazards.TOKEN_LOST: gettext_noop("Do not accept it from any Loco Pilot."),
    hazards.KEY_LOST: gettext_noop("Work on paper until it is found."),
    hazards.LSS_FAILED: gettext_noop(
        "Every train from there needs a ticket, until the signal is recorded as put right."
    ),
    hazards.WITH_ST: gettext_noop("No Line Clear may be given on it until it is taken back."),
    hazards.DISCONNECTED: gettext_noop(
        "No Line Clear may be given on it, and it cannot be certified or resumed, until it is reconnected."
    ),
    hazards.LSS_DISCONNECTED: gettext_noop("Every train from there needs a ticket until it is reconnected and tested."),
}


class Note(NamedTuple):
    tone: str  # bad, warn or plain
    text: str
    until: float = 0  # when the browser takes it away, if time alone does


class FormLink(NamedTuple):
    name: str
    train: str
    url: str
    until: float = 0


def notes(desk: Desk) -> list[Note]:
    return [note for kind in _KINDS for note in kind(desk)]


def forms_issued(desk: Desk) -> list[FormLink]:
    """This station's, newest first: those still in a Loco Pilot's hands, and for a while any other just made."""
    held = desk.state.authorities() | {it.entry for it in desk.state.cautions if it.trolley}
    outdated = {it.caution_order for line in desk.state.lines for it in with_outdated_order(desk, line)}
    return [
        FormLink(
            _("%(type)s No. %(serial)s") % form,
            seen.entry.train,
            form_url(form["id"]),
            0 if seq in held else _fresh_until(seen),
        )
        for seq, seen in reversed(desk.seen.items())
        if seen.entry.station == desk.station and seq not in outdated
        for form in seen.data.get("forms", ())
        if seq in held or form["type"] not in (cautions.ORDER, cautions.NIL_ORDER)  # so none that was replaced
    ]


def with_outdated_order(desk: Desk, line: Line) -> list[Movement]:
    """The trains that have yet to leave this station, and hold a caution order that lacks a caution now in force."""
    holders = (it for it in line.moves if it.caution_order and it.stage != ENTERED and it.origin == desk.station)
    return [it for it in holders if cautions.is_outdated(desk.state, line.name, it)]


def _fresh_until(seen: Seen) -> float:
    return (seen.entry.recorded_at + FRESH).timestamp()


def _dangers(desk: Desk) -> Iterator[Note]:
    for hazard in dict.fromkeys(it for standing in desk.dangers.values() for it in standing):
        if hazard.kind in DUTIES:
            sender, receiver = DUTIES[hazard.kind]
            advice = _(sender if hazard.station == desk.station else receiver)
            if hazard.kind in RUNAWAYS and hazard.station != desk.station:
                advice += " " + _("Give no Line Clear in any other section.")
        elif hazard.kind == hazards.DISCONNECTED and desk.section.gear_disconnected:
            advice = _("This is planned work. Give no Line Clear on it until it is reconnected and tested.")
        else:
            advice = _(_WHAT_NEXT[hazard.kind])
        yield Note("bad", f"{desk.describe(hazard)}. {advice}")


def _to_speak(desk: Desk) -> Iterator[Note]:
    """A dial shows one Private Number. These are its others, and those of the whole section."""
    for it in (it for line in desk.state.lines for it in spoken.to_say(desk, line)[1:]):
        hearer = _("Gate %(gate)s") % {"gate": it.gate} if it.gate else desk.far
        about = " · ".join(filter(None, (hearer, it.train)))
        yield Note("warn", _("%(signal)s: say PN %(pn)s.") % {"signal": about, "pn": it.pn})
    for signal in desk.state.awaited:
        if signal.pn and not signal.line and signal.station == desk.station and (pn := desk.seen[signal.entry].pn):
            yield Note("warn", _("%(signal)s: say PN %(pn)s.") % {"signal": desk.seen[signal.entry].label, "pn": pn})


def _for_the_paper_end(desk: Desk) -> Iterator[Note]:
    """What a neighbour with a paper book cannot see: what it must be told, and what was recorded in its name."""
    if not (desk.end.on_paper or desk.far_end.on_paper):
        return
    latest = [it for it in desk.seen.values() if it.entry.seq > (desk.far_end.paper_since or desk.end.paper_since)]
    if desk.far_end.on_paper:
        awaited = {signal.entry for signal in desk.state.awaited}
        own = [it for it in latest if it.entry.station == desk.station and _concerns_both(it)]
        for seen in (it for it in own if it.entry.seq in awaited or it.entry.seq == desk.section.seq):
            text = _("Tell %(far)s, for its paper book: %(entry)s")
            yield Note("warn", text % {"far": desk.far, "entry": _in_brief(seen)})
    for seen in [it for it in latest if it.heard][-LAST_HEARD:]:
        text = _("Recorded for %(station)s by %(name)s, as heard: %(entry)s")
        yield Note(
            "plain", text % {"station": seen.entry.station, "name": seen.data["staff_name"], "entry": _in_brief(seen)}
        )


def _concerns_both(seen: Seen) -> bool:
    return seen.red or bool(seen.entry.line or seen.entry.run)


def _in_brief(seen: Seen) -> str:
    return " · ".join(filter(None, (seen.time, seen.label, seen.entry.train, wording(seen))))


def _misheard(desk: Desk) -> Iterator[Note]:
    spent = permissions.spent_pns(desk.section)
    for pn in (pn for line in desk.state.lines for pn in desk.pns_on(line) if pn.entry in spent):
        text = _("The Private Number from %(station)s was misheard three times, and cannot be used.")
        yield Note("warn", text % {"station": desk.seen[pn.entry].entry.station})


def _messages(desk: Desk) -> Iterator[Note]:
    """The far end's awaited message is shown with its Acknowledge button instead."""
    awaited = {signal.entry for signal in desk.state.awaited}
    messages = [seen for seen in desk.seen.values() if "message" in seen.data]
    for seen in reversed(messages):
        own, waiting = seen.entry.station == desk.station, seen.entry.seq in awaited
        names = {"far": desk.far, "message": wording(seen)}
        if own and waiting:
            yield Note("warn", _("Read out to %(far)s. %(message)s") % names)
        elif seen.entry.seq == desk.section.seq and not waiting:
            text = _("Read out to %(far)s. %(message)s") if own else _("From %(far)s. %(message)s")
            yield Note("plain", text % names, _fresh_until(seen))


def _failure(desk: Desk) -> Iterator[Note]:
    state, failure = desk.state, desk.state.failure
    if failure is None:
        return
    parts = [_("Suspended: %(causes)s.") % {"causes": "; ".join(_(CAUSES[it].label) for it in failure.causes)}]
    if state.interrupted:
        parts.append(_("Communication is totally interrupted."))
    elif failure.means:
        parts.append(_("Working by %(means)s.") % {"means": _(MEANS[failure.means])})
    if failure.certified:
        parts.append(_("Certified by the SE/JE: resume when the section is clear."))
    elif not may_resume_alone(Case(desk.layout, state, Step("resume", desk.station, ""))):
        parts.append(_("The SE/JE must certify before you resume."))
    yield Note("bad", " ".join(parts))


def _line_blocks(desk: Desk) -> Iterator[Note]:
    for line in desk.state.lines:
        if line.blocked:
            names, end = {"line": line_in_words(desk, line.name), "reason": line.blocked}, block_end(line)
            timed = _("%(line)s: line block until %(time)s. %(reason)s")
            text = timed if end else _("%(line)s: line block. %(reason)s")
            yield Note("bad", text % {**names, "time": end and clock.hhmm(end)})
        yield from (Note("plain", unit_in_words(move)) for move in line.units)


def _outdated_orders(desk: Desk) -> Iterator[Note]:
    for move in (it for line in desk.state.lines for it in with_outdated_order(desk, line)):
        text = _("The caution order for %(train)s is outdated. Take it back, and issue a fresh one.")
        yield Note("bad", text % {"train": move.train})


def _cautions(desk: Desk) -> Iterator[Note]:
    for caution in sorted(desk.state.cautions, key=lambda it: not it.gate):
        yield Note("bad" if caution.gate else "warn", caution_in_full(caution))


def caution_in_full(caution: Caution) -> str:
    said = ": ".join(filter(None, (caution_in_words(caution), caution.reason.rstrip("."))))
    return f"{said}. {_('Every train needs a caution order.')}" if caution.each_train else f"{said}."


def _holds(desk: Desk) -> Iterator[Note]:
    for line in desk.state.lines:
        name = line_in_words(desk, line.name)
        if line.opening and line.opening.waiting:
            text = _("Engine %(engine)s opens communication for these trains at %(station)s: %(trains)s.")
            yield Note("warn", text % {**line.opening._asdict(), "trains": ", ".join(line.opening.waiting)})
        if line.ticket_next:
            yield Note("warn", _("%(line)s: the next train goes on a ticket.") % {"line": name})
        if line.repaired:
            text = _("%(line)s: caution the first train since the repair to %(speed)s km/h (SR 6.02.1(17)).")
            yield Note("warn", text % {"line": name, "speed": FIRST_TRAIN_KMH})
        for move in (it for it in line.moves if it.misnamed and it.authority and it.stage == CLEARED):
            text = _("The %(form)s for %(train)s bears its wrong number. Cancel it, and write a fresh one.")
            yield Note("bad", text % {"form": move.authority, "train": move.train})
    for order in desk.state.station_orders:
        if order.station == desk.station and order.fouls:
            text = _("Shunting of %(train)s fouls the approach. Give no Line Clear until it is complete.")
            yield Note("warn", text % {"train": order.train})


def _ends(desk: Desk) -> Iterator[Note]:
    names = {"far": desk.far, "station": desk.station, "staff": desk.end.in_charge}
    if desk.end.on_paper:
        yield Note("warn", _("%(station)s is marked as kept on paper, and %(far)s records its signals.") % names)
    elif desk.end.in_charge and not desk.in_charge:
        yield Note("warn", _("%(staff)s is in charge of this instrument.") % names)
    if desk.far_end.on_paper:
        yield Note("warn", _("%(far)s keeps a paper book. Record its signals as you hear them.") % names)
    elif not desk.far_end.in_charge:
        yield Note("plain", _("Nobody has taken charge at %(far)s.") % names)


_KINDS = (
    _dangers,
    _to_speak,
    _misheard,
    _outdated_orders,
    _messages,
    _line_blocks,
    _failure,
    _holds,
    _cautions,
    _ends,
    _for_the_paper_end,
)
