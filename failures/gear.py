"""The gear that can fail, and the classes of the Accident Manual (SCR AM 203)."""

from typing import NamedTuple

from interlock.words import _

CLASSES = {
    "M1": _("Panel or route relay interlocking"),
    "M2": _("Interlocking, track circuit or axle counter"),
    "M3": _("Block instrument"),
    "M4": _("Point machine"),
    "M5": _("Signal or point"),
    "M6": _("Control communication, over 15 minutes"),
    "M7": _("Station or gate communication, over 15 minutes"),
}
COMMUNICATION = ("M6", "M7")


class Gear(NamedTuple):
    label: str
    failure_class: str


BLOCK, LSS = "block_instrument", "last_stop_signal"

# What a Station Master reports by hand. The other two come from the Train Signal Register.
REPORTED = {
    "signal": Gear(_("Signal"), "M5"),
    "point": Gear(_("Point"), "M5"),
    "point_machine": Gear(_("Point machine"), "M4"),
    "track_circuit": Gear(_("Track circuit"), "M2"),
    "axle_counter": Gear(_("Axle counter"), "M2"),
    "interlocking": Gear(_("Interlocking"), "M2"),
    "panel": Gear(_("Panel or route relay interlocking"), "M1"),
    "telephone": Gear(_("Station or gate telephone"), "M7"),
    "control_telephone": Gear(_("Control telephone"), "M6"),
    "other": Gear(_("Other gear"), ""),
}
GEAR = {BLOCK: Gear(_("Block instrument"), "M3"), LSS: Gear(_("Last Stop Signal"), "M5"), **REPORTED}
