"""The red entries that change the network. Each function joins its caller's transaction, and locks its section."""

from typing import Any
from uuid import uuid4

from django.db import connection, transaction
from django.db.models import Q
from django.utils.translation import gettext as _

from interlock import Decision, Rule, Step
from interlock.citations import OWN_POLICY
from interlock.rules import network
from register import clock
from register.errors import NotFound, Refused
from register.journal import repeats
from register.models import Change, Entry, Role, Section, Staff
from register.sections import outside_facts, recording, store
from register.sections.entry_requests import Request

ON_THE_SERVER = "Administrator, on the server"  # it is part of the record, so it is not translated


def locked(section_id: str) -> Section:
    """As it stands under its lock, which keeps its stations waiting until the change is committed."""
    with connection.cursor() as cursor:
        section = store.lock_section(cursor, section_id)
    if section is None:
        raise NotFound("no_such_section", _("There is no section %(section)s.") % {"section": section_id})
    return section


def is_at_rest(section: Section) -> bool:
    return network.at_rest(section.state) and not outside_facts.hazards_of(section)


def _resting(section_id: str) -> Section:
    section = locked(section_id)
    if section.closed:
        raise Refused("section_closed", _("%(section)s is already closed.") % {"section": section}, rule=OWN_POLICY)
    if not is_at_rest(section):
        message = _(
            "%(section)s is not at rest. Wait until it has no train, danger, failure, block or unanswered signal."
        )
        raise Refused("not_at_rest", message % {"section": section}, rule=OWN_POLICY)
    return section


def cautions_in_the_way(section: Section) -> str:
    """A closed section's cautions would warn nobody, so the Station Masters must move them first."""
    if not section.state.cautions:
        return ""
    message = _(
        "%(section)s has cautions in force, under entries %(entries)s. "
        "Have its Station Masters end them, and impose those that still hold on the section that takes its place."
    )
    return message % {"section": section.id, "entries": ", ".join(str(it.entry) for it in section.state.cautions)}


def close_section(section_id: str, reason: str, by: Staff | None) -> Entry:
    """Closes a section by itself, outside an import, and lists that among the administrative changes."""

    def write() -> Entry:
        entry = close(section_id, reason, by)
        Change.objects.create(
            by=entry.staff_id,
            division=entry.section.division_id,
            action=Change.Action.SECTION_CHANGED,
            subject=section_id,
            values={"closed": [False, True], "reason": [None, reason]},
        )
        return entry

    return repeats.once(write, section_id)


@transaction.atomic
def close(section_id: str, reason: str, by: Staff | None) -> Entry:
    section = _resting(section_id)
    if cautions := cautions_in_the_way(section):
        raise Refused("not_at_rest", cautions, rule=OWN_POLICY)
    section.closed = True
    section.save(update_fields=["closed"])
    return _enter(section, network.CLOSE, by, section.up_from_id, {"reason": reason}, {})


@transaction.atomic
def refit(section_id: str, instrument: str, rule_book: str, by: Staff | None) -> None:
    """Each entry bears the layout that it brings in, so a replay needs nothing but the log."""
    section = _resting(section_id)
    for rule, column, now in (
        (network.REFIT, "instrument", instrument),
        (network.NEW_RULE_BOOK, "rule_book", rule_book),
    ):
        if (was := getattr(section, column)) != now:
            setattr(section, column, now)
            section.save(update_fields=[column])
            _enter(section, rule, by, section.up_from_id, {}, {"was": was, "now": now})


@transaction.atomic
def announce_name(code: str, was: str, now: str, by: Staff | None) -> None:
    """Writes a station's new name in each of its open registers. A name holds no line, so trains may be running."""
    touching = Section.objects.filter(Q(up_from=code) | Q(up_to=code))
    for section in map(locked, touching.values_list("id", flat=True)):
        if not section.closed:
            _enter(section, network.RENAME, by, code, {}, {"was": was, "now": now})


def gates_notice(section: Section) -> str:
    """What whoever closes a section must be told, if it has gates."""
    if section.stored_gates == "[]":
        return ""
    notice = _(
        "The level crossing gates of %(section)s are not carried over. "
        "Import them again for each section that replaces it, before a train runs."
    )
    return notice % {"section": section}


def _enter(
    section: Section, rule: Rule, by: Staff | None, station: str, fields: dict[str, Any], facts: dict[str, str]
) -> Entry:
    author = by or Staff(staff_id="", name=ON_THE_SERVER, role=Role.ADMIN)
    state, step = section.state, Step(rule.action, station, author.staff_id, section.seq + 1, fields=fields)
    request = Request(uuid4(), "", station, rule, "", fields, "", None, "")
    decision = Decision(
        step, line="", train="", run=0, bells=(), red=True, forms=(), gives_pn=False, repeats=0, facts=facts
    )
    entry = recording.entry_for(author, section, state, request, decision, clock.now())
    with connection.cursor() as cursor:
        return recording.append(cursor, section, state, entry)
