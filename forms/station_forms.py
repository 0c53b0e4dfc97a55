"""Issues the forms that a station's entry names, and adds a version to those that it uses, bars or cancels."""

from typing import Any

from django.dispatch import receiver

from forms import versions
from forms.models import Form, Status
from forms.particulars import when
from interlock.station.fields import APPROACH_SIGNALS, SIGNALS
from interlock.station.table import EVERY_RULE
from register.models import Staff, Station, StationEntry
from register.stations.appending import Recorded, station_entry_recorded

_AS_TYPED = ("loco_pilot", "signal_number", "book_serial", "remarks")


@receiver(station_entry_recorded)
def follow(recorded: Recorded, **signal: Any) -> None:
    entry, before, after = recorded
    for issued in entry.data.get("forms", ()):
        division = Staff.objects.get(staff_id=entry.data["staff_id"]).division_id
        form = Form(**issued, station=entry.log_id, division_id=division, train=entry.train, issued_at=entry.at)
        versions.first(form, {"format": 1, "entries": {}, "corrections": [], "blanks": _blanks(entry)})
    still_out = {paper.entry for paper in after.papers}
    ended = Status.USED if EVERY_RULE[entry.action].uses_forms else Status.CANCELLED
    for paper in (it for it in before.papers if it not in after.papers):
        _close(entry, paper.entry, Status.BARRED if paper.entry in still_out else ended)


def _blanks(entry: StationEntry) -> dict[str, str]:
    data, fields = entry.data, entry.data["fields"]
    time, _, day = when(entry.at).partition(" on ")
    departing = "signal" in fields and fields["signal"] not in APPROACH_SIGNALS
    return {
        **{name: fields[name] for name in _AS_TYPED if name in fields},
        "station": str(Station.objects.get(pk=entry.log_id)),
        "for_station": str(Station.objects.get(pk=fields["for_station"])) if "for_station" in fields else "",
        "date": day,
        "time": time,
        "train": entry.train,
        "by": data["staff_name"],
        "reception_line": "" if departing else fields.get("reception_line") or data.get("line", ""),
        "obstruction": data.get("facts", {}).get("obstruction", ""),
        "defective_signal": SIGNALS.get(fields.get("signal", ""), ""),
        "departing": "Yes" if departing else "",
        "occurred_at": when(fields["occurred_at"]) if "occurred_at" in fields else "",
        "late": f"{when(data['recorded_at'])}: {data['late_reason']}" if "late_reason" in data else "",
    }


def _close(entry: StationEntry, issued_by: int, status: str) -> None:
    (issued,) = StationEntry.objects.get(log=entry.log_id, seq=issued_by).data["forms"]
    form = Form.objects.get(pk=issued["id"])
    content = form.latest().content
    blanks = {
        "closing_when": when(entry.at),
        "closing_by": entry.data["staff_name"],
        "closing_how": EVERY_RULE[entry.action].label,
        "reason_reason": entry.data.get("fields", {}).get("reason", ""),
    }
    changed = {"blanks": content["blanks"] | blanks, "station_entry": entry.seq}
    versions.add(form, content | changed, status, status, entry.at)
