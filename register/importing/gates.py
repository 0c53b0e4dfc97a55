"""The rules for adding, changing and removing level crossing gates."""

import json
import re
from collections import defaultdict
from functools import partial

from django.db import connection
from django.utils.translation import gettext as _

from interlock.rules.cautions import distance
from interlock.state import Gate
from register import parsers
from register.errors import Malformed
from register.importing.choices import Ambiguous
from register.importing.layout import Column, Layout
from register.importing.plan import Plan, Values
from register.models import Change, Section, Staff
from register.sections import store

INTERLOCKED, NON_INTERLOCKED, REMOVED = "interlocked", "non_interlocked", "removed"
_KINDS = {
    INTERLOCKED: r"i|il|intl|interlock(ed|ing)?",
    NON_INTERLOCKED: r"ni|n(on|ot)?(il|intl|interlock(ed|ing)?)|noni",
    REMOVED: r"removed|eliminated|abolished",
}


def _section(text: str) -> str:
    found = re.sub(r" ?[-–—/] ?| TO ", "-", parsers.plain(text).upper())
    if not re.fullmatch(r"[A-Z0-9]{1,8}(-[A-Z0-9]{1,8}){1,2}", found):
        raise ValueError(_("must be the id of a section, such as AAA-BBB"))
    return found


def _gate(text: str) -> str:
    """The Station Master says 21 for what an office writes as LC No. 21."""
    name = re.sub(r"^(L\.?C\.?|GATE)[ -]*(GATE)? *(NO\.?)?[ -]*(?=[0-9])|\.0+$", "", parsers.plain(text).upper())
    if not re.fullmatch(r"[A-Z0-9][A-Z0-9 /()-]{0,19}", name):
        raise ValueError(_("must be up to 20 English letters and digits, such as 21 or 21A"))
    return name


def _kind(text: str) -> str:
    letters = re.sub(r"manned|engg|engineering|traffic|gate|[^a-z]", "", text.lower())
    for kind, words in _KINDS.items():
        if re.fullmatch(words, letters):
            return kind
    options = {INTERLOCKED: _("Interlocked"), NON_INTERLOCKED: _("Not interlocked")}
    raise Ambiguous(_("must be interlocked, non_interlocked or removed"), options)


def _km(text: str) -> str:
    km = re.sub(r"^km\.? ?| ?kms?\.?$", "", parsers.text(parsers.plain(text), 40), flags=re.IGNORECASE)
    if distance(km) is None:
        raise ValueError(_("must be a kilometre, such as 77/3 or 77.3"))
    return km


GATE = Layout(
    section=Column(_section, headings="block section, section id, between, between stations"),
    gate=Column(_gate, headings="gate no, LC, LC no, L.C. no, LC gate, LC gate no, level crossing, level crossing no"),
    station=Column(
        parsers.station,
        headings="station code, controlling station, telephone with, telephone connected to, connected to, phone with",
    ),
    kind=Column(_kind, headings="type, gate type, interlocked, interlocking, I/NI, interlocked/non-interlocked"),
    km=Column(_km, False, "", "kilometre, kilometrage, location, location km, at km, chainage"),
)


class Gates(Plan):
    columns = GATE

    def __init__(self, by: Staff | None, dry_run: bool) -> None:
        super().__init__(by, dry_run)
        self.sections = Section.objects.in_bulk()
        self.changed: dict[str, dict[str, Gate | None]] = defaultdict(dict)

    def take(self, number: int, values: Values) -> None:
        section, name = self._section(values["section"]), values["gate"]
        if values["station"] not in section.ends:
            raise Malformed("station", _("is not an end of %(section)s") % {"section": section.id})
        if self.is_repeat(f"{section.id} {name}", "gate", number, values | {"section": section.id}):
            return
        old = next((it for it in section.gates if it.name == name), None)
        km = values.get("km", old.km if old else "")
        new = None if values["kind"] == REMOVED else Gate(name, values["station"], values["kind"] == INTERLOCKED, km)
        if new == old:
            return
        if section.id not in self.changed:
            self.writes.append(partial(self._write, section.id))
        self.changed[section.id][name] = new
        noted = {f"gate {name}": [old and _in_words(old), _in_words(new)]}
        self._note(Change.Action.SECTION_CHANGED, section.division_id, section.id, noted)

    def _section(self, typed: str) -> Section:
        first, second, *track = typed.split("-")
        section = self.sections.get(typed) or self.sections.get("-".join((second, first, *track)))
        if section is None:
            raise Malformed("section", _("is not a section of this register; import the sections first"))
        if section.closed:
            raise Malformed("section", _("is closed; give the gate to the section that has taken its place"))
        if self.by and section.division_id != self.by.division_id:
            raise Malformed("section", _("belongs to another division"))
        return section

    def _write(self, section_id: str) -> None:
        """Under the section's lock, so that two imports at once cannot lose each other's gates."""
        with connection.cursor() as cursor:
            section = store.lock_section(cursor, section_id) or self.sections[section_id]
        gates = {it.name: it for it in section.gates} | self.changed[section_id]
        section.stored_gates = json.dumps([it._asdict() for it in gates.values() if it])
        section.save(update_fields=["stored_gates"])


def _in_words(gate: Gate | None) -> str:
    if gate is None:
        return REMOVED
    kind = INTERLOCKED if gate.interlocked else NON_INTERLOCKED
    return ", ".join(filter(None, (kind, gate.station, gate.km and f"km {gate.km}")))
