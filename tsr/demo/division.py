"""The demo's stations, sections and posts.

RMP ---- SNG                                   a third line, on an axle counter panel
RMP ==== SNG ==== MDJ ==== KSP ==== NDG        double line; Up is to the right
                   |
                  GPL ---- HRP ---- CHN ---- VNP     token, handle, push button, axle counter panel
"""

from collections.abc import Iterable, Mapping

from django.contrib.auth.hashers import make_password

from interlock.state import Gate
from register.models import Division, Role, Section, Staff, Station
from tsr.demo import gates

CODE = "DEMO"
PASSWORD = "demo"
HOME = "MDJ"  # the station that a visitor is invited to work

STATIONS = {
    "RMP": "Rampur Road",
    "SNG": "Shantinagar",
    "MDJ": "Madhuban Junction",
    "KSP": "Krishnapuram",
    "NDG": "Nandigram",
    "GPL": "Gopalpur",
    "HRP": "Haripur",
    "CHN": "Chandanpur",
    "VNP": "Vanpur",
}
MAIN_LINE = [
    ("RMP", "SNG", "double_line", 9),
    ("SNG", "MDJ", "double_line", 7),
    ("MDJ", "KSP", "double_line", 8),
    ("KSP", "NDG", "double_line", 10),
]
BRANCH = [
    ("MDJ", "GPL", "token", 8),
    ("GPL", "HRP", "tokenless_handle", 9),
    ("HRP", "CHN", "tokenless_push_button", 7),
    ("CHN", "VNP", "axle_counter_panel", 6),
]
THIRD_LINE = ("RMP", "SNG", "axle_counter_panel", 9)
# The junction's own gate is on the branch, so that a visitor's first trains need no gateman.
GATES = {
    "MDJ-KSP": [Gate("27", "KSP", km="133/2")],
    "MDJ-GPL": [Gate("2", "MDJ", km="1/8")],
    "HRP-CHN": [Gate("14", "HRP", km="19/5"), Gate("15", "CHN", interlocked=True, km="23/1")],
}
POSTS = {
    "SE": Role.SIGNAL_ENGINEER,
    "ESM": Role.MAINTAINER,
    "CONTROL": Role.CONTROLLER,
    "TI": Role.INSPECTOR,
    "DRM": Role.DRM_OFFICE,
    "ADMIN": Role.ADMIN,
}


def simulated(station: str) -> str:
    """The staff ID of a station's simulated Station Master. A visitor's is the station's code."""
    return f"{station}-SIM"


def sections_of(route: str, spans: Iterable[tuple[str, str, str, int]], track: str = "") -> list[Section]:
    sections = [
        Section(id=Section.id_of(a, b, track), up_from_id=a, up_to_id=b, track=track, instrument=kind, km=km)
        for a, b, kind, km in spans
    ]
    for section in sections:
        section.division_id, section.route = CODE, route
        section.stored_gates = gates.stored(GATES.get(section.id, ()))
    return sections


def create() -> None:
    main = sections_of("Main line", MAIN_LINE) + sections_of("Main line", [THIRD_LINE], "3RD")
    build(STATIONS, main + sections_of("Vanpur branch", BRANCH))


def build(stations: Mapping[str, str], sections: list[Section]) -> None:
    division = Division.objects.create(code=CODE, name="Demo division")
    Station.objects.bulk_create(Station(code=code, name=name) for code, name in stations.items())
    Section.objects.bulk_create(sections)
    password, master = make_password(PASSWORD), Role.STATION_MASTER
    posts = [(post, str(role.label), role, list[str](), password) for post, role in POSTS.items()]
    for code, name in stations.items():
        posts.append((code, f"SM {name}", master, [code], password))
        posts.append((simulated(code), f"Simulated SM {name}", master, [code], make_password(None)))
    Staff.objects.bulk_create(
        Staff(staff_id=staff_id, name=name, role=role, division=division, stations=stations, password=password)
        for staff_id, name, role, stations, password in posts
    )
