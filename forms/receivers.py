"""Follows a section's log: issues the forms that an entry names, and adds a version to those that it changes."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any, NamedTuple

from django.db.models import Q, QuerySet

from forms import snapshots, statuses, versions
from forms.models import Form, Status
from forms.snapshots import Content
from forms.statuses import AUTHORITIES, CONDITIONAL_REPLY, MESSAGES, Papers
from register.models import Section
from register.outbox.queues import BULK
from register.sections.followers import Follower
from register.signals import Recorded


class Change(NamedTuple):
    name: str
    status: str = ""
    entries: dict[str, Any] = {}
    content: Content = {}


def _concerns_forms(recorded: Recorded) -> bool:
    """Asks the database nothing, because it is asked of every entry."""
    _, entry, before, after = recorded
    repeats = entry.repeats and statuses.awaiting_repeat(before, entry.repeats)
    return bool(
        "forms" in entry.data
        or entry.corrects
        or repeats
        or statuses.changes(before, after)
        or entry.action == "signal_in_error"
        or (entry.action == "gate_closed" and before.failure)
    )


def follow(recorded: Recorded) -> None:
    """Safe to repeat: an entry gives a form at most one version."""
    changes = defaultdict(list)
    for find in (_replies, _closures, _repeats, _corrections, _statuses, _reinstated):
        for form, change in find(recorded):
            changes[form].append(change)
    for issued in recorded.entry.data.get("forms", ()):  # first, so that a ticket is printed first
        if not Form.objects.filter(pk=issued["id"]).exists():
            _issue(issued, recorded)
    for form, its_changes in changes.items():
        _revise(form, its_changes, recorded)


def _issue(issued: dict[str, Any], recorded: Recorded) -> None:
    section, entry = recorded.section, recorded.entry
    content = snapshots.at_issue(issued["type"], recorded)
    content["corrections"] = snapshots.corrections(issued["type"], content, recorded)
    found_by = {name: getattr(entry, name) for name in ("station", "seq", "run", "train")}
    form = Form(**issued, **found_by, section=section, division_id=section.division_id, issued_at=entry.at)
    versions.first(form, content)


def _revise(form: Form, changes: list[Change], recorded: Recorded) -> None:
    entry, latest = recorded.entry, form.latest()
    if latest.seq >= entry.seq:
        return
    content, status = latest.content, latest.status
    for change in changes:
        content = {**content, **change.content, "entries": content["entries"] | change.entries}
        status = change.status or status
    if form.type not in AUTHORITIES:  # the Loco Pilot's copy cannot change, so nor does this one
        content["corrections"] = snapshots.corrections(form.type, content, recorded)
    versions.add(form, content, status, changes[-1].name, entry.at, entry.seq)


def _replies(recorded: Recorded) -> Iterator[tuple[Form, Change]]:
    entry = recorded.entry
    if entry.action == "reply_on_paper":
        for form in _forms(recorded.section, Papers("messages", entry.run)):
            if form.type == "T/A 1425":
                yield form, Change("replied", entries={"reply": entry.data}, content=snapshots.pn_of(entry))
            else:  # its PN was misheard, and this reply takes its place
                yield form, Change(Status.CANCELLED, Status.CANCELLED, snapshots.closing(recorded))


def _closures(recorded: Recorded) -> Iterator[tuple[Form, Change]]:
    """An enquiry is written before its station's gates are closed, so their numbers are added to it."""
    entry = recorded.entry
    if entry.action == "gate_closed":
        for form in _forms(recorded.section, Papers("messages", entry.run)).filter(station=entry.station):
            yield form, Change("gate_closed", content=snapshots.closures(recorded, entry.station))


def _repeats(recorded: Recorded) -> Iterator[tuple[Form, Change]]:
    section, entry = recorded.section, recorded.entry
    if entry.repeats:
        run = section.entries.get(seq=entry.repeats).run
        for form in section.forms.filter(Q(run=run) if run else Q(seq=entry.repeats)):
            if form.latest().content.get("withheld") == entry.repeats:
                yield form, Change("pn_repeated", content=snapshots.pn_of(entry))


def _corrections(recorded: Recorded) -> Iterator[tuple[Form, Change]]:
    section, entry = recorded.section, recorded.entry
    if not entry.corrects or entry.run:  # a train's new number is for the forms that are yet to be issued
        return
    target = section.entries.get(seq=entry.corrects)
    quoting = Q(run=target.run) if target.run else Q(seq=target.seq)
    for form in section.forms.filter(quoting).exclude(type__in=AUTHORITIES):
        if snapshots.is_corrected_by(form.type, form.latest().content, entry):
            yield form, Change("corrected")


def _statuses(recorded: Recorded) -> Iterator[tuple[Form, Change]]:
    section, entry, before, after = recorded
    for papers, status in statuses.changes(before, after).items():
        answers = entry.data.get("facts", {}).get("answers")
        if papers.kind == "restoration" and answers == "restore":
            change = Change("replied", entries={"reply": entry.data})
        elif papers.kind == "notice" and answers != "signal_in_error":
            change = Change(Status.USED, Status.USED, snapshots.closing(recorded))
        else:
            change = Change(status, status, snapshots.closing(recorded))
        yield from ((form, change) for form in _forms(section, papers))


def _reinstated(recorded: Recorded) -> Iterator[tuple[Form, Change]]:
    section, entry, before, after = recorded
    if entry.action == "signal_in_error":
        for papers, status in statuses.out_again(before, after, entry.seq).items():
            for form in section.forms.filter(seq=papers.number):
                yield form, Change(status, status, snapshots.closing(recorded))


def _forms(section: Section, papers: Papers) -> QuerySet[Form]:
    forms = section.forms.exclude(status=Status.CANCELLED)
    if papers.kind == "messages":
        return forms.filter(run=papers.number, type__in=MESSAGES)
    forms = forms.filter(seq=papers.number)
    return forms.filter(type=CONDITIONAL_REPLY) if papers.kind == "reply" else forms.exclude(type=CONDITIONAL_REPLY)


_FOLLOWER = Follower("forms.catch_up", BULK, concerns=_concerns_forms, write=follow, in_order=False)
_FOLLOWER.connect()
on_entry, catch_up = _FOLLOWER.on_entry, _FOLLOWER.catch_up
