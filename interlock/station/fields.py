"""What a station's actions can be told: a section's fields, and a few of their own."""

from interlock import fields
from interlock.fields import Field
from interlock.words import _

APPROACH_SIGNALS = {"home": _("Home"), "outer": _("Outer"), "routing": _("Routing")}
SIGNALS = {**APPROACH_SIGNALS, "starter": _("Starter"), "last_stop": _("Last Stop Signal")}

FIELDS = fields.FIELDS | {
    "for_station": Field("station", _("Station whose signal is defective")),
    "obstructed": Field("flag", _("Receive it on an obstructed line, with a T/509")),
    "points_secured": Field("flag", _("I have seen the points set, clamped and padlocked")),
    "reception_line": Field("running_line", _("Line on which it will be received")),
    "running_line": Field("running_line", _("Running line")),
    "sections": Field("sections", _("What was found at each section's instrument")),
    "signal": Field("choice", _("Defective signal"), SIGNALS),
    "signal_number": Field("text", _("Signal number"), longest=40),
}
