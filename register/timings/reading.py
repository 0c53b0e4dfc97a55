"""Takes a reader on through several sections' logs at once, in the order that the entries were recorded."""

from datetime import datetime
from typing import NamedTuple

from django.db.models import Min, OuterRef, QuerySet, Subquery
from django.utils.translation import gettext as _

from interlock.citations import OWN_POLICY
from register.api.pagination import PAGE
from register.errors import Refused
from register.models import Entry, Section
from register.sections import reads
from register.timings import events
from register.timings.cursor import Place

BATCH = 2000
MOST_BATCHES = 20  # for one page, which may therefore be short and still have a next


class Page(NamedTuple):
    timings: list[events.Timing]
    place: Place
    more: bool


def place_at(sections: QuerySet[Section], start: datetime) -> Place:
    """Just before each section's first entry that is timed at `start` or later."""
    # Within a section ids rise with `seq`, and SQLite finds the least id in its index alone.
    since = Entry.objects.filter(section=OuterRef("pk"), at__gte=start).values("section").annotate(it=Min("pk"))
    found = list(sections.annotate(first=Subquery(since.values("it"))).values_list("pk", "seq", "first"))
    seqs = dict(Entry.objects.filter(pk__in=[first for _section, _seq, first in found]).values_list("pk", "seq"))
    return {section: seqs[first] - 1 if first else seq for section, seq, first in found}


def page(sections: QuerySet[Section], start: Place) -> Page:
    # The counts are read first. Every entry that they count is committed, so each later statement sees it.
    ends = dict(sections.values_list("pk", "seq"))
    if lost := sorted(section for section, seq in ends.items() if start.get(section, 0) > seq):
        message = _(
            "This cursor is beyond the end of the register of %(section)s, which may have been restored from a "
            "backup. Begin again with `from`."
        )
        raise Refused("cursor_ahead", message % {"section": lost[0]}, rule=OWN_POLICY)
    place, found = dict.fromkeys(ends, 0) | start, list[events.Timing]()
    for _batch in range(MOST_BATCHES):
        if len(found) >= PAGE or not _behind(place, ends):
            break
        found += events.of(_advance(place, ends, PAGE - len(found)))
    return Page(found, place, bool(_behind(place, ends)))


def _behind(place: Place, ends: Place) -> list[str]:
    return [section for section, seq in ends.items() if place[section] < seq]


def _advance(place: Place, ends: Place, wanted: int) -> list[Entry]:
    """Moves `place` on, never over an entry, and gives those passed that may bear on a timing."""
    behind = _behind(place, ends)
    firsts = {it.section_id: it.pk for it in reads.entries_by("seq", ((it, place[it] + 1) for it in behind))}
    if missing := [it for it in behind if it not in firsts]:
        fault = f"{missing[0]}: entry {place[missing[0]] + 1} is missing"
        message = _("The register does not hold: %(fault)s. Tell the IT cell.") % {"fault": fault}
        raise Refused("register_contradicted", message, rule=OWN_POLICY)
    passed = []
    onward = Entry.objects.filter(pk__gte=min(firsts.values())).order_by("pk")
    for pk, section, seq, action in onward.values_list("pk", "section", "seq", "action")[:BATCH]:
        if section in ends and place[section] + 1 == seq <= ends[section]:
            place[section] = seq
            passed.append(pk)
            wanted -= action in events.MOVING
            if not wanted:
                break
    bearing = onward.filter(events.BEARING, pk__lte=passed[-1]).select_related("section")
    chosen = set(passed)
    return [entry for entry in bearing if entry.pk in chosen]
