"""Undoes a slip in setting up, such as a wrong code or swapped ends. A section that has any record stays for good."""

from django.db import transaction
from django.db.models import ProtectedError, Q
from django.utils.translation import gettext as _

from interlock.citations import OWN_POLICY
from register.errors import Refused
from register.models import Change, Section, Staff, Station


@transaction.atomic
def remove_unused(section: Section, by: Staff) -> None:
    try:
        Section.objects.select_for_update().get(pk=section.id).delete()
        removed = [(Change.Action.SECTION_REMOVED, section.id)]
        removed += [(Change.Action.STATION_REMOVED, code) for code in section.ends if _drop_if_bare(code)]
    except ProtectedError:
        message = _("This section has records, so it stays in the register.")
        raise Refused("section_in_use", message, rule=OWN_POLICY) from None
    for action, subject in removed:
        Change.objects.create(by=by.staff_id, division=section.division_id, action=action, subject=subject)


def _drop_if_bare(code: str) -> bool:
    divisions = set(Section.objects.filter(Q(up_from=code) | Q(up_to=code)).values_list("division", flat=True))
    # Left posted there, they would see whatever sections another division has or adds at that station.
    if posted := [it.staff_id for it in Staff.objects.exclude(division__in=divisions) if code in it.stations]:
        message = _("%(staff)s would be left at %(code)s with no section. Change their stations first.")
        raise Refused("station_staffed", message % {"staff": ", ".join(posted), "code": code}, rule=OWN_POLICY)
    if not divisions:
        Station.objects.filter(pk=code).delete()
    return not divisions
