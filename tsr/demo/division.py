"""The demo's stations, sections and posts.

RMP ---- SNG                                   a third line, on an axle counter panel
RMP ==== SNG ==== MDJ ==== KSP ==== NDG        double line; Up is to the right
                   |
                  GPL ---- HRP ---- CHN ---- VNP     token, handle, push button, axle counter panel
"""

from django.contrib.auth.hashers import make_password

from register.models import Division, Role, Section, Staff, Station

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


def create() -> None:
    division = Division.objects.create(code=CODE, name="Demo division")
    Station.objects.bulk_create(Station(code=code, name=name) for code, name in STATIONS.items())
    Section.objects.bulk_create(
        Section(
            id=Section.id_of(a, b, track),
            division=division,
            up_from_id=a,
            up_to_id=b,
            track=track,
            instrument=kind,
            km=km,
        )
        for track, sections in (("", MAIN_LINE + BRANCH), ("3RD", [THIRD_LINE]))
        for a, b, kind, km in sections
    )
    password, master = make_password(PASSWORD), Role.STATION_MASTER
    posts = [(post, str(role.label), role, list[str](), password) for post, role in POSTS.items()]
    for code, name in STATIONS.items():
        posts.append((code, f"SM {name}", master, [code], password))
        posts.append((simulated(code), f"Simulated SM {name}", master, [code], make_password(None)))
    Staff.objects.bulk_create(
        Staff(staff_id=staff_id, name=name, role=role, division=division, stations=stations, password=password)
        for staff_id, name, role, stations, password in posts
    )
