"""Keeps the failure register in step with the Train Signal Register, inside each entry's own transaction."""

from collections.abc import Callable
from typing import Any

from failures import store
from failures.gear import BLOCK, LSS
from failures.messages import recipients, wording
from failures.models import Event, Failure, Stage
from interlock import RULES
from interlock.causes import CAUSES
from interlock.rules.tokens import LOW_BALANCE
from register.models import Entry, Section
from register.outbox.queues import BULK
from register.sections.followers import Follower
from register.sections.numbered_messages import cause_of
from register.signals import Recorded

CATCH_UP = "failures.catch_up"
News = dict[str, Any]  # what an entry means to the failure register


def _write(recorded: Recorded) -> None:
    for news in _news(recorded):
        _WRITERS[news["what"]](recorded.section, recorded.entry, news)


def _news(recorded: Recorded) -> list[News]:
    """Read from the two states alone: an ordinary step must cost no query."""
    entry, old, new = recorded.entry, recorded.before.failure, recorded.after.failure
    found: list[News] = []
    if old and (not new or new.entry != old.entry):
        found.append({"what": "resume", "opened": old.entry})
    elif new and (not old or new.last_cause != old.last_cause):
        named = cause_of(recorded.section, entry.action, entry.data.get("facts", {}) | entry.data.get("fields", {}))
        found.append({"what": "suspend", "opened": new.entry, "cause": named or new.causes[-1]})
    elif new and entry.action == "certify":
        found.append({"what": "certify", "opened": new.entry})
    if RULES[entry.action].told_to_failure_register:
        found.append({"what": entry.action})
    elif _tokens_ran_low(recorded):
        found.append({"what": "low_tokens"})
    return found


def _tokens_ran_low(recorded: Recorded) -> bool:
    """At each low count, on falling to the limit, and on running out; not at every train in between."""
    facts = recorded.entry.data.get("facts", {})
    return bool(facts.get("low")) and (recorded.entry.action == "token_balance" or facts["balance"] in (LOW_BALANCE, 0))


def _draft(entry: Entry, action: str, **more: Any) -> store.Draft:
    data = entry.data
    said: dict[str, Any] = {name: data[name] for name in ("line", "train") if name in data}
    return store.Draft(
        **{name: data[name] for name in ("id", "station", "staff_id", "staff_name", "role", "at", "recorded_at")},
        fingerprint=entry.fingerprint,
        action=action,
        fields={**data.get("fields", {}), **said, **more},
        entry={"seq": entry.seq, "hash": entry.hash},
        late_reason=data.get("late_reason", ""),
    )


def _places(section: Section, entry: Entry) -> dict[str, Any]:
    return {"section_id": section.id, "division_id": section.division_id, "entry_seq": entry.seq}


def _append(section: Section, news: News, draft: store.Draft) -> None:
    failure = store.locked(Failure.objects.filter(section=section, entry_seq=news["opened"]))
    if failure is None:
        raise LookupError(f"no failure record follows {section.id} entry {news['opened']}")
    store.append(failure, draft)


def _suspend(section: Section, entry: Entry, news: News) -> None:
    cause, layout = news["cause"], section.layout
    gear_fault = CAUSES[cause].gear_fault
    resume_alone = cause in layout.resumed_alone()
    facts = {"cause": cause, "gear_fault": gear_fault, "needs_st": gear_fault or not resume_alone}
    if news["opened"] == entry.seq:
        other = layout.other(entry.station)
        store.begin(_draft(entry, "report", **facts), gear=BLOCK, other_station_id=other, **_places(section, entry))
    else:
        _append(section, news, _draft(entry, "add_cause", **facts))


def _lss_failed(section: Section, entry: Entry, news: News) -> None:
    """A signal's failure, in its own station's register. It stays one record however many trains it delays."""
    if failure := store.locked(Failure.objects.open().filter(section=section, station=entry.station, gear=LSS)):
        store.append(failure, _draft(entry, "fail_again"))
    else:
        details = entry.data.get("fields", {}).get("details", "Would not clear after Line Clear was obtained")
        towards = f"towards {section.layout.other(entry.station)}"
        store.begin(_draft(entry, "report", details=details, gear_name=towards), gear=LSS, **_places(section, entry))


def _lss_restored(section: Section, entry: Entry, news: News) -> None:
    """It closes a record that S&T has rectified. Any other stays open for S&T's findings."""
    rectified = Failure.objects.open().filter(section=section, station=entry.station, gear=LSS, stage=Stage.RECTIFIED)
    if failure := store.locked(rectified.filter(disconnection="")):
        store.append(failure, _draft(entry, "accept"))


def _correct(section: Section, entry: Entry, news: News) -> None:
    followed = Event.objects.filter(request_id__in=section.entries.filter(seq=entry.corrects).values("request_id"))
    if failure := store.locked(Failure.objects.filter(pk__in=followed.values("failure"))):
        store.append(failure, _draft(entry, "correct"))


def _warn(section: Section, entry: Entry, news: News) -> None:
    message = wording.of_entry(section, entry.data)
    recipients.send(entry.data, message, section_id=section.id, division_id=section.division_id)


_WRITERS: dict[str, Callable[[Section, Entry, News], None]] = {
    "suspend": _suspend,
    "certify": lambda section, entry, news: _append(section, news, _draft(entry, "certify")),
    "resume": lambda section, entry, news: _append(section, news, _draft(entry, "resume")),
    "lss_failed": _lss_failed,
    "lss_restored": _lss_restored,
    "correct": _correct,
    "emergency": _warn,
    "low_tokens": _warn,
}

_FOLLOWER = Follower(CATCH_UP, BULK, concerns=_news, write=_write, in_order=True)
_FOLLOWER.connect()
follow, catch_up = _FOLLOWER.on_entry, _FOLLOWER.catch_up
