"""Who may use each route. Every object named here is of section AAA-BBB, station AAA or division SOUTH."""

from typing import NamedTuple

from django.urls import get_resolver

NOBODY = "anonymous"
OFFICERS = frozenset({"TI", "DRM"})
S_AND_T = frozenset({"SE", "MAINT"})
POSTS = OFFICERS | S_AND_T | {"CTRL", "ADMIN"}
ENDS = frozenset({"AAA", "BBB"})
SECTION = ENDS | POSTS
STATION = SECTION - {"BBB"}
# CCC is another station of the division. XXX and the -N posts are of another division.
STRANGERS = frozenset({"CCC", "XXX", *(f"{post}-N" for post in POSTS)})
STAFF = SECTION | STRANGERS
ANYONE = STAFF | {NOBODY}
MASTERS = ENDS | {"CCC", "XXX"}
ADMINS = frozenset({"ADMIN", "ADMIN-N"})
READERS = STAFF - ADMINS


def in_any_division(*posts):
    return frozenset({*posts, *(f"{post}-N" for post in posts)})


class Use(NamedTuple):
    """Those in `who` are served, and everybody else is refused. `{names}` are filled in from the scene."""

    who: frozenset
    query: str = ""
    body: dict | None = None  # without one it is a GET
    method: str = "POST"


def post(who, **body):
    return Use(who, body=body)


ANY_OFFICER = in_any_division(*OFFICERS)
BOOK = "section=AAA-BBB&station=AAA&day={day}"
NOTE = {"id": "{id}", "action": "note", "text": "Seen"}
EXPLANATION = {"id": "{id}", "action": "explain", "text": "Seen"}
REPORT = {"id": "{id}", "station": "AAA", "gear": "signal", "gear_name": "S1", "details": "Dark"}
PLAN = {"id": "{id}", "station": "AAA", "gear": "point", "gear_name": "11", "work": "Overhaul", "minutes": "30"}
DANGER = {"id": "{id}", "station": "AAA", "action": "emergency", "line": "down", "bell": "6", "details": "Tree"}
TRACK = {"instrument": "double_line", "rule_book": "standard", "km": "9"}
PERSON = {"name": "SM", "role": "station_master", "stations": "AAA", "in_service": "on"}
STEP_POSTS = {"SE", "MAINT", "TI", "ADMIN"}

USES = {
    # Open to all.
    "healthz": [Use(ANYONE)],
    "readyz": [Use(ANYONE)],
    "api-docs": [Use(ANYONE)],
    "api-schema": [Use(ANYONE)],
    "language": [post(ANYONE, language="hi", next="/")],
    "sign-in": [Use(ANYONE), post(ANYONE, username="AAA", password="wrong")],
    "sign-out": [post(ANYONE)],
    # The address itself, or a token of its own, is the key.
    "set-password": [Use(ANYONE)],
    "admin-first": [Use(ANYONE)],
    "form-check": [Use(ANYONE)],
    "metrics": [Use(frozenset())],
    # The register.
    "home": [Use(STAFF)],
    "change-password": [Use(STAFF), post(STAFF, old_password="wrong")],
    "api-sections": [Use(STAFF)],
    "api-section": [Use(SECTION)],
    "api-entries": [Use(SECTION), post({"AAA"}, **DANGER)],
    "api-attempts": [Use(OFFICERS)],
    "api-inquiry": [Use(OFFICERS, "from={day}&to={day}")],
    "book": [Use(STAFF), Use(STATION, BOOK)],
    "book-pn-log": [Use(STAFF), Use(STATION, BOOK)],
    "book-search": [Use(STAFF, "train={train}")],
    "board": [Use(in_any_division("CTRL", *OFFICERS), "day={day}")],
    "api-timings": [Use(in_any_division("CTRL", *OFFICERS))],
    "timeline": [Use(ANY_OFFICER), Use(OFFICERS, "stations=AAA+BBB&from={day}")],
    "replay": [Use(ANY_OFFICER), Use(OFFICERS, "stations=AAA+BBB&from={day}&at=2999-01-01")],
    "api-timeline": [Use(OFFICERS, "stations=AAA+BBB&from={day}")],
    "api-timeline-pdf": [Use(OFFICERS, "stations=AAA+BBB&from={day}")],
    "inspection": [Use(ANY_OFFICER), Use(OFFICERS, "station=AAA")],
    "rule-cards": [Use(STAFF)],
    "rule-card": [Use(STAFF)],
    # The console.
    "console": [Use(MASTERS), Use({"AAA"}, "station=AAA")],
    "catch-up": [Use(MASTERS), Use({"AAA"}, "station=AAA")],
    "console-feed": [Use({"AAA"}, "station=AAA")],
    "take-charge": [Use({"AAA"}, "station=AAA"), Use({"AAA"}, "station=AAA", {})],
    "hand-over": [Use({"AAA"}, "station=AAA"), Use({"AAA"}, "station=AAA", {"AAA-BBB.chosen": "on"})],
    "console-watch": [Use(MASTERS)],
    "console-panel": [Use({"AAA"})],
    "console-register": [Use({"AAA"})],
    "console-menu": [Use(STATION)],
    "console-step": [Use(STATION, "action=correct")],
    "console-record": [post({"AAA"}, **DANGER)],
    "console-outcome": [Use(STATION, "id={id}")],
    "steps": [Use(in_any_division(*STEP_POSTS)), Use(STEP_POSTS, "section=AAA-BBB")],
    "steps-feed": [Use(STEP_POSTS, "section=AAA-BBB")],
    # The station.
    "api-station": [Use(STATION)],
    "api-station-entries": [Use(STATION), post({"AAA"}, id="{id}", action="time_check")],
    "api-station-attempts": [Use(OFFICERS)],
    "station": [
        Use(STAFF),
        Use(STATION, "station=AAA"),
        Use({"AAA"}, "station=AAA", {"id": "{id}", "action": "time_check"}),
    ],
    "station-lines": [Use(STATION, "station=AAA")],
    "station-take-charge": [Use({"AAA"}, "station=AAA")],
    "station-hand-over": [Use({"AAA"}, "station=AAA")],
    "station-pn-log": [Use(STAFF), Use(STATION, "station=AAA&day={day}")],
    "train": [Use(STAFF, "train={train}&day={day}")],
    # Failures and messages.
    "api-failures": [Use(READERS), Use(SECTION - ADMINS, "section=AAA-BBB"), post({"AAA"}, **REPORT)],
    "api-failure": [Use(SECTION - ADMINS)],
    "api-failure-events": [post(ENDS | S_AND_T, **NOTE)],
    "api-messages": [Use(STAFF)],
    "api-message-read": [post({"SE", "MAINT", "CTRL", "DRM", "BBB"})],
    "api-disconnections": [Use(READERS), post(S_AND_T, **PLAN)],
    "disconnections": [Use(READERS), post(S_AND_T, **PLAN)],
    "failure-banner": [Use(READERS)],
    "failures": [Use(READERS), Use(READERS, "section=AAA-BBB&station=AAA")],
    "failures-open": [Use(READERS)],
    "failure-report": [Use(MASTERS), post({"AAA"}, **REPORT)],
    "failure-figures": [Use(READERS), Use(SECTION - ADMINS, "section=AAA-BBB")],
    "failure": [Use(SECTION - ADMINS), post(ENDS | S_AND_T, **NOTE)],
    "instruments": [Use(READERS)],
    "instrument": [Use(SECTION - ADMINS), post({"SE"}, id="{id}", make="SGE")],
    "messages": [Use(READERS)],
    "messages-sent": [Use(READERS)],
    "message-telephoned": [post({"AAA"})],
    # Forms and printed registers.
    "api-forms": [Use(STAFF)],
    "api-form": [Use(SECTION)],
    "api-form-pdf": [Use(SECTION)],
    "api-register-pdf": [Use(SECTION)],
    "api-gate-register-pdf": [Use(SECTION)],
    "api-caution-register-pdf": [Use(SECTION)],
    "api-station-register-pdf": [Use(STATION)],
    "api-failure-register-pdf": [Use(STATION - ADMINS)],
    # The office. An export is its requester's alone, and the scene's are the DRM's.
    "office": [Use(ANY_OFFICER)],
    "office-exceptions": [Use(ANY_OFFICER, "day={day}")],
    "office-exports": [Use(ANY_OFFICER), post(ANY_OFFICER, content="entries")],
    "office-export-file": [Use({"DRM"})],
    "office-export-remove": [post({"DRM"})],
    "office-inquiry": [Use(OFFICERS, "section=AAA-BBB&from={day}&to={day}")],
    "office-find": [Use(ANY_OFFICER | MASTERS)],
    "api-exceptions": [Use(ANY_OFFICER)],
    "office-follow-up": [Use(ANY_OFFICER | MASTERS)],
    "office-line": [Use(OFFICERS | {"AAA"}), post({"AAA"}, **EXPLANATION)],
    "office-failure-position": [Use(ANY_OFFICER, "day={day}")],
    "api-own-exceptions": [Use(MASTERS)],
    "api-exception": [Use(OFFICERS | {"AAA"})],
    "api-exception-notes": [post({"AAA"}, **EXPLANATION), post(OFFICERS, **EXPLANATION | {"action": "close"})],
    "api-failure-position": [Use(ANY_OFFICER)],
    "api-failure-position-pdf": [Use(ANY_OFFICER)],
    "api-reports": [Use(ANY_OFFICER)],
    "api-report": [Use(ANY_OFFICER)],
    "api-report-pdf": [Use(ANY_OFFICER)],
    "api-exports": [Use(ANY_OFFICER), post(ANY_OFFICER, content="entries")],
    "api-export": [Use({"DRM"}), Use({"DRM"}, body={}, method="DELETE")],
    "api-export-file": [Use({"DRM"})],
    "api-registers": [Use(ANY_OFFICER | MASTERS)],
    # Administration.
    "admin-staff": [Use(ADMINS)],
    "admin-add-person": [Use(ADMINS), post(ADMINS, staff_id="NEW", **PERSON)],
    "admin-person": [Use({"ADMIN"}), post({"ADMIN"}, **PERSON)],
    "admin-password-link": [post({"ADMIN"})],
    "admin-password-links": [post(ADMINS)],
    "admin-unlock": [post({"ADMIN"})],
    "admin-revoke-token": [post({"ADMIN"})],
    "admin-sections": [Use(ADMINS)],
    "admin-add-section": [Use(ADMINS), post(ADMINS, up_from="AAA", up_to="CCC", **TRACK)],
    "admin-section": [Use({"ADMIN"}), post({"ADMIN"}, **TRACK)],
    "admin-paper": [post({"ADMIN"}, id="{id}", end="BBB", reason="No terminal")],
    "admin-split-section": [Use({"ADMIN"}), post({"ADMIN"}, up_to="MID", up_to_name="Middle", km="3")],
    "admin-close-section": [Use({"ADMIN"}), post({"ADMIN"}, reason="Dismantled", sure="on")],
    "admin-remove-section": [post({"ADMIN"})],
    "admin-station": [Use({"ADMIN"}), post({"ADMIN"}, name="Alpha")],
    "admin-import": [Use(ADMINS), post(ADMINS, kind="staff")],
    "admin-changes": [Use(in_any_division("ADMIN", "TI"))],
}


def patterns(included=None):
    for pattern in (included or get_resolver()).url_patterns:
        yield from patterns(pattern) if hasattr(pattern, "url_patterns") else [pattern]


def uses():
    """Each route of the URLconf with each of its stated uses."""
    return [(pattern, use) for pattern in patterns() for use in USES.get(pattern.name, [])]
