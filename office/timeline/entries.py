"""Sections' entries on a timeline, each with the forms that it issued or changed."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from django.urls import reverse
from django.utils.translation import gettext as _

from failures.signals import MESSAGE, NOTICE
from forms.models import Status, Version
from interlock import RULES, actions_where
from interlock.fields import FIELDS
from office.timeline.items import FormNote, Item, Window, occurred
from office.timeline.scope import Scope
from register import clock
from register.api.shapes import form_url
from register.models import Entry, Section
from register.sections import daybook, presentation
from register.sections.presentation import Seen


def read(scope: Scope, window: Window) -> list[Item]:
    """Both ends' signals are in a station's book. The far end's housekeeping is not, unless it is in red."""
    in_their_books = Entry.objects.filter(section__in=scope.sections).exclude(
        action__in=actions_where(lambda rule: rule.own_book_only),
        station__in={end for it in scope.sections for end in it.ends}.difference(scope.stations),
        body__contains='"ink":"black"',
    )
    return items_of(scope.sections, window.rows(in_their_books))


def items_of(sections: Iterable[Section], entries: list[Entry]) -> list[Item]:
    by_section, changes, items = defaultdict(list), _form_changes(entries), []
    for entry in entries:
        by_section[entry.section_id].append(entry)
    book = reverse("book")
    for section in (it for it in sections if it.id in by_section):
        # With no reader, every Private Number that has not been repeated is withheld.
        for seen in presentation.read(section, by_section[section.id]):
            items.append(_item(seen, changes[section.id, seen.entry.seq], book))
    return sorted(items, key=lambda it: (it.at, it.key))


def issued(data: Mapping[str, Any]) -> list[FormNote]:
    return [note(it, "issued", _("issued")) for it in data.get("forms", ())]


def _form_changes(entries: list[Entry]) -> dict[tuple[str, int], list[FormNote]]:
    found: dict[tuple[str, int], list[FormNote]] = defaultdict(list)
    if not entries:
        return found
    times = [it.at for it in entries]
    versions = Version.objects.filter(
        form__section__in={it.section_id for it in entries}, number__gt=1, at__range=(min(times), max(times))
    ).exclude(form__type__in=(NOTICE, MESSAGE))
    columns = ("form__section", "seq", "change", "form_id", "form__type", "form__serial")
    for section, seq, change, form_id, kind, serial in versions.order_by("pk").values_list(*columns):
        words = str(Status(change).label) if change in Status.values else _("amended")
        found[section, seq].append(note({"id": form_id, "type": kind, "serial": serial}, change, words))
    return found


def note(form: Mapping[str, Any], change: str, words: str) -> FormNote:
    name = _("%(type)s No. %(serial)s") % form
    return FormNote(form["type"], form["serial"], form_url(form["id"]), change, f"{name}: {words}")


def _item(seen: Seen, changes: list[FormNote], book: str) -> Item:
    entry, data = seen.entry, seen.data
    return Item(
        "entry",
        entry.pk,
        entry.at,
        entry.recorded_at,
        entry.section_id,
        entry.seq,
        entry.station,
        entry.staff_id,
        entry.action,
        seen.label,
        section=entry.section_id,
        staff_name=data["staff_name"],
        line=entry.line,
        train=entry.train,
        pn=seen.pn,
        red=seen.red,
        late_reason=data.get("late_reason", ""),
        occurred_at=occurred(seen.fields),
        details=list(_details(seen)),
        forms=issued(data) + changes,
        url=f"{book}?section={entry.section_id}&day={clock.day_of(entry.at)}#entry-{entry.run or entry.seq}",
    )


def _details(seen: Seen) -> Iterator[str]:
    data, facts = seen.data, seen.facts
    if (about := facts.get("answers") or facts.get("withdrawn")) in RULES:
        yield _(RULES[about].label)
    if seen.entry.corrects:
        yield from _struck(seen.entry)
    if "bells" in data:
        yield _("Bell") + " " + ", ".join(data["bells"])
    if seen.pn:
        yield _("PN %(pn)s") % {"pn": seen.pn}
    elif seen.secret:
        yield _("PN not yet repeated, so withheld")
    for value in seen.values():
        if value.struck:
            was = {"label": value.label, "was": value.struck[0], "now": value.text}
            yield _("%(label)s: %(was)s, later corrected to %(now)s") % was
        elif value.name != "train":
            yield f"{value.label}: {value.text}"
    if message := data.get("message"):
        yield f"No. {message['number']}: {message['text']}"
    if seen.heard:
        names = {"station": seen.entry.station, "name": data["staff_name"]}
        yield _("as heard, recorded for %(station)s by %(name)s") % names
    if omitted := facts.get("omitted"):
        yield _("not given: %(fields)s") % {"fields": ", ".join(_(FIELDS[name].label) for name in omitted)}
    if facts.get("relieved"):
        yield _("%(staff)s had not handed over") % {"staff": facts["relieved"]}
    yield from daybook.Remark(seen, "", []).notes


def _struck(correction: Entry) -> Iterator[str]:
    """What the corrected entry said at first."""
    name = correction.data["fields"]["field"]
    for entry in Entry.objects.filter(section=correction.section_id, seq=correction.corrects):
        was = entry.data.get("fields", {}).get(name)
        said = {"step": _(RULES[entry.action].label), "was": "" if was is None else presentation.in_words(name, was)}
        yield _("%(step)s said “%(was)s”") % said
