"""The rules for adding and changing staff."""

from django.utils.translation import gettext as _

from register.accounts import credentials
from register.errors import Malformed
from register.importing import columns
from register.importing.plan import Plan, Values
from register.models import Change, Role, Staff

_DETAILS = ("name", "role", "stations", "email", "phone")


class People(Plan):
    columns = columns.STAFF

    def __init__(self, by: Staff | None, dry_run: bool) -> None:
        super().__init__(by, dry_run)
        self.staff = {it.staff_id.upper(): it for it in Staff.objects.all()}
        self.zeros_lost = {it.lstrip("0"): it for it in self.staff if it.isdigit()}

    def take(self, number: int, values: Values) -> None:
        staff_id, division = values["staff_id"], self.division(values["division"])
        details = {"division_id": division} | {name: values[name] for name in _DETAILS if name in values}
        if values.get("in_service") is not None:
            details["is_active"] = values["in_service"]
        self._check_posting(details)
        if self.is_repeat(staff_id.upper(), "staff_id", number, details):
            return
        if person := self.staff.get(staff_id.upper()):
            self._change(person, details)
        else:
            self._add(staff_id, details)

    def _check_posting(self, details: Values) -> None:
        if details["role"] == Role.STATION_MASTER and not details["stations"]:
            raise Malformed("stations", _("must name at least one station for a Station Master"))
        if unknown := [code for code in details["stations"] if details["division_id"] not in self.divisions_at[code]]:
            problem = _("has %(codes)s, not on any section of %(division)s; add the sections first")
            raise Malformed("stations", problem % {"codes": " ".join(unknown), "division": details["division_id"]})

    def _add(self, staff_id: str, details: Values) -> None:
        if staff_id.isdigit() and (known := self.zeros_lost.get(staff_id.lstrip("0"))):
            problem = _("differs from %(known)s only in its leading zeros; format the column as Text")
            raise Malformed("staff_id", problem % {"known": known})
        self.add(Staff(staff_id=staff_id), Change.Action.STAFF_ADDED, details["division_id"], staff_id, details)

    def _change(self, person: Staff, details: Values) -> None:
        leaves = person.is_active and details.get("is_active") is False
        if self.by and person.division_id != self.by.division_id:
            raise Malformed("staff_id", _("belongs to somebody in another division"))
        # Or a division could be left with nobody to administer it.
        if person == self.by and (leaves or details["role"] != person.role):
            raise Malformed(
                "in_service" if leaves else "role", _("is your own; ask another administrator to change it")
            )
        if sorted(person.stations) == details["stations"]:
            details = details | {"stations": person.stations}
        self.update(person, Change.Action.STAFF_CHANGED, details["division_id"], person.staff_id, details)
        if leaves:
            self.writes.append(lambda: credentials.withdraw(person, self.by))
