"""Everything that an action can be told. The API, its schema and the console's forms are made from this."""

from collections.abc import Mapping
from typing import NamedTuple

from interlock.causes import CAUSES, IRREGULAR
from interlock.words import _


class Field(NamedTuple):
    # train, pn, digits, text, choice, flag, entry, count, time, station; or a list: trains, pns, choices
    kind: str
    label: str
    choices: Mapping[str, str] = {}
    longest: int = 200  # characters of a text, items of a list
    descriptive: bool = False  # decides nothing, so `correct` may strike it through


# In the order of BWM 9.3(1).
MEANS = {
    "block_phone": _("Block Telephone"),
    "station_phone": _("Station to Station Telephone"),
    "railway_phone": _("Railway Telephone"),
    "control": _("Control"),
    "vhf": _("VHF"),
}
PURPOSES = {"train": _("Train"), "block_forward": _("Block forward"), "block_back": _("Block back")}
TRAIN_TYPES = {
    "passenger": _("Passenger"),
    "goods": _("Goods"),
    "light_engine": _("Light engine"),
    "material": _("Material train"),
    "trolley": _("Trolley or lorry"),
    "officer_trolley": _("Officer's motor trolley, in an emergency"),
}
PROOFS = {
    "tail_lamp": _("Tail lamp or board seen"),
    "guard_pn": _("Guard's Private Number"),
    "axle_counter": _("Axle counter"),
}
DANGER_BELLS = {
    "6": _("Obstruction danger"),
    "6-1": _("Stop and examine train"),
    "6-2": _("Train passed without tail lamp or tail board"),
    "6-3": _("Train divided"),
    "6-4": _("Vehicles running away in the wrong direction"),
    "6-5": _("Vehicles running away in the right direction"),
}
IRREGULARITIES = {name: CAUSES[name].label for name in ("arrived_without_line_clear", *IRREGULAR)}
OCCURRENCES = {
    "stabled_vehicles": _("Running line blocked by stabled vehicles"),
    "trolley_without_line_clear": _("Trolley or lorry on the line without Line Clear"),
    "trolley_off_line": _("Trolley or lorry without Line Clear taken off the line"),
    "relay_room_key_out": _("Relay room key handed out"),
    "relay_room_key_back": _("Relay room key returned"),
    "instrument_to_st": _("Instrument handed to S&T"),
    "instrument_from_st": _("Instrument taken back from S&T"),
    "lssr_not_lit": _("LSSR indicator not lit at Line Closed"),
    "shunt_key_stuck": _("Shunt key stuck"),
    "shunt_key_back": _("Missing shunt key back in its lock"),
    "night_patrolman": _("Night patrolman"),
    "ibs_passed_at_on": _("Intermediate block signal passed at On"),
    "overdue_train": _("Train overdue: other end and Control told"),
    "special": _("Other special occurrence"),
}
VEHICLES = {
    "light_engine": _("Light engine"),
    "train_engine": _("Train engine"),
    "motor_trolley": _("Motor trolley or tower wagon"),
    "trolley": _("Trolley"),
    "railcar": _("Empty railcar or EMU"),
}
UNITS = {"material_train": _("Material train"), "track_machine": _("Track machine"), "tower_wagon": _("Tower wagon")}
TESTS = {"passed": _("Passed"), "failed": _("Failed"), "not_tested": _("Not tested: in use or suspended")}
INDICATIONS = {"line_closed": _("Line Closed"), "line_clear": _("Line Clear"), "train_on_line": _("Train On Line")}


def _text(label: str, longest: int = 200) -> Field:
    return Field("text", label, longest=longest, descriptive=True)


FIELDS = {
    "remarks": _text(_("Remarks"), 1000),
    "occurred_at": Field("time", _("When it happened"), descriptive=True),
    "action_taken": _text(_("Action taken"), 1000),
    "bell": Field("choice", _("Bell code"), DANGER_BELLS),
    "book_serial": _text(_("Serial in the pre-printed book"), 20),
    "both_lines": Field("flag", _("Both lines are in danger")),
    "cause": Field("choice", _("Cause"), {name: it.label for name, it in CAUSES.items() if name not in IRREGULAR}),
    "cause_found": _text(_("Cause found"), 1000),
    "certified_by": _text(_("Certified by")),
    "clear_day": Field("flag", _("It is daylight, and the view is clear")),
    "clear_to": Field("station", _("Station to clear the section to")),
    "clock_error": _text(_("Clock error put right"), 60),
    "controller": _text(_("Controller's name")),
    "count": Field("count", _("Tokens in the instrument")),
    "counter": Field("digits", _("Counter reading")),
    "description": _text(_("Description")),
    "details": _text(_("Details"), 1000),
    "each_train": Field("flag", _("Every train must be given a caution order here")),
    "end": Field("station", _("Station")),
    "entry": Field("entry", _("Entry number")),
    "far_pn": Field("pn", _("Private Number that the other end gave for lifting its danger")),
    "field": Field("text", _("What to correct"), longest=40),
    "findings": _text(_("Findings"), 1000),
    "fouls": Field("flag", _("It fouls this line's approach")),
    "from": Field("station", _("Station it left")),
    "gate": Field("text", _("Gate"), longest=20),
    "gates": _text(_("Gates closed, with their Private Numbers")),
    "guard": _text(_("Guard's name")),
    "guard_pn": Field("digits", _("Guard's Private Number"), descriptive=True),
    "holds": Field("choice", _("The line now stands at"), INDICATIONS),
    "in_charge": _text(_("Official in charge")),
    "instruction": _text(_("Special instruction that allows it")),
    "key_found": Field("flag", _("The Station Master's key has been found")),
    "key_restored": Field("flag", _("The shunt key is back in its lock")),
    "kind": Field("choice", _("What happened"), IRREGULARITIES),
    "km": _text(_("Kilometre"), 40),
    "last_pns": Field("pns", _("Private Numbers of the last three trains, oldest first"), longest=3),
    "last_portion": Field("flag", _("The last portion is in and every vehicle is accounted for")),
    "left_before_correction": Field("flag", _("The train left before its number was corrected")),
    "left_before_failure": Field("flag", _("The train left before the failure")),
    "left_before_warning": Field("flag", _("The train had already left, so its Loco Pilot was not warned")),
    "loco_pilot": _text(_("Loco Pilot's name")),
    "means": Field("choice", _("Means of communication"), MEANS),
    "motor_trolley": Field("flag", _("It is a motor trolley, and goes on T/A 1525")),
    "movement": _text(_("Movement"), 500),
    "pages": _text(_("Pages of the paper book")),
    "pn": Field("pn", _("Private Number")),
    "proof": Field("choice", _("Proof of complete arrival"), PROOFS),
    "purpose": Field("choice", _("Purpose"), PURPOSES),
    "reason": _text(_("Reason"), 1000),
    "recovered": Field("flag", _("The ticket, token or order is back with me")),
    "reset_counter": Field("digits", _("Reset counter reading")),
    "return_by": Field("time", _("To return by")),
    "shunt_key": Field("flag", _("Shunt key handed to the Loco Pilot")),
    "signals": _text(_("Signals to pass at On")),
    "speed": Field("count", _("Speed in km/h, or 0 to stop dead")),
    "test": Field("choice", _("Test of the instrument"), TESTS),
    "text": _text(_("Note"), 1000),
    "timings_repeated": Field("flag", _("The last three trains' timings were repeated")),
    "token": Field("digits", _("Token number")),
    "topic": Field("choice", _("Occurrence"), OCCURRENCES),
    "train": Field("train", _("Train")),
    "train_type": Field("choice", _("Type of train"), TRAIN_TYPES),
    "trains": Field("trains", _("Trains, if there are several, in the order that they left"), longest=6),
    "unavailable": Field("choices", _("Means that were tried and failed"), MEANS, longest=5),
    "under_pn": Field("flag", _("Under a Private Number")),
    "unit": Field("choice", _("Kind of unit"), UNITS),
    "until": Field("time", _("Until"), descriptive=True),
    "value": Field("text", _("Right value"), longest=1000),
    "vehicle": Field("choice", _("Vehicle"), VEHICLES),
    "waiting": Field("trains", _("Trains waiting for Line Clear, in order"), longest=6),
    "written_off": Field("flag", _("Not found: S&T has cancelled it")),
}

ALWAYS_ALLOWED = ("remarks", "occurred_at")
