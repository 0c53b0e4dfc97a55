"""Why block working is suspended. An instrument lists the causes that can befall it."""

from typing import NamedTuple

from interlock.words import _


class Cause(NamedTuple):
    label: str
    paragraph: str
    one_dial: bool = False  # BWM 6.14: may suspend one line and leave the other in use
    gear_fault: bool = True  # False keeps it out of S&T's figures


COMMON = {
    "dial_and_handle_disagree": Cause(_("Dial and operating handle disagree"), "BWM 6.13(b)"),
    "contact": Cause(_("Contact with another circuit"), "BWM 6.13(c)"),
    "seal_missing": Cause(_("Seal or lock missing"), "BWM 6.13(e)"),
    "glass_broken": Cause(_("Dial glass broken"), "BWM 6.13(g)"),
    "handle_stuck": Cause(_("Operating handle will not turn"), "BWM 6.13(j)"),
    "bell_failed": Cause(_("Bell indistinct or failed"), "BWM 6.13(k)"),
    "lssr_dropped": Cause(_("LSSR dropped with no train passing"), "BWM 6.2(c)"),
    "power_failure": Cause(_("Power failure"), "BWM 6.13(p), SCR BWM C 8.2"),
    "other": Cause(_("Other defect"), "BWM 6.13(p)"),
    "single_line_working": Cause(_("Single line working introduced"), "BWM 6.13(f)", gear_fault=False),
    "trolley": Cause(_("Motor trolley or lorry to enter"), "BWM 6.13(o)", gear_fault=False),
    "planned_work": Cause(_("Disconnected for planned work"), "Own policy, after SR 3.51.6", gear_fault=False),
    "accident": Cause(_("Section obstructed by an accident"), "BWM 6.15(a)(ii)", gear_fault=False),
    "key_lost": Cause(_("Station Master's key lost"), "BWM 6.15(a)(iv)", gear_fault=False),
    "dials_disagree": Cause(_("The two stations' dials disagree"), "BWM 6.13(a)", one_dial=True),
    "arrived_without_line_clear": Cause(_("Train arrived without Line Clear"), "BWM 6.13(d)", True, gear_fault=False),
    "lss_free": Cause(_("Last Stop Signal clears without Line Clear"), "BWM 6.13(h)", one_dial=True),
    "handle_free": Cause(_("Handle turns when it should be locked"), "BWM 6.13(i)", one_dial=True),
    "train_backed": Cause(_("Train backed in rear of the Last Stop Signal"), "BWM 6.13(l)", True, gear_fault=False),
    "line_block": Cause(_("A unit to work in a line block"), "BWM 6.13(m)", True, gear_fault=False),
    "lss_stuck_off": Cause(_("Last Stop Signal does not go back to On"), "BWM 6.13(n)", one_dial=True),
}

_SINGLE_LINE = {
    "no_attention": Cause(_("No attention from the other end"), "SCR BWM A 8.1, B 8.1(a)"),
    "cannot_cancel": Cause(_("Line Clear cannot be cancelled"), "SCR BWM A 8.1, B 8.1(b), (c)"),
    "traffic_block": Cause(_("Traffic block"), "SCR BWM A 8.1, B 8.1(a)", gear_fault=False),
    "relief_train": Cause(_("Train to enter an obstructed section"), "SCR BWM A 8.1, B 8.1(a)", gear_fault=False),
}
_TOKENLESS = _SINGLE_LINE | {
    "no_arrival_buzzer": Cause(_("No train arrival buzzer"), "SCR BWM B 8.1(a)"),
    "no_tol_buzzer": Cause(_("No Train On Line buzzer"), "SCR BWM B 8.1(a)"),
    "no_tol_indication": Cause(_("No Train On Line indication"), "SCR BWM B 8.1(b), (c)"),
}
_GALVANOMETER = {"galvanometer_dead": Cause(_("Galvanometer does not deflect"), "SCR BWM A 8.1, B 8.1(b)")}

HANDLE = _TOKENLESS | _GALVANOMETER
PUSH_BUTTON = _TOKENLESS | {
    "no_tgt_indication": Cause(_("No Train Going To indication"), "SCR BWM B 8.1(c)"),
    "closed_early": Cause(_("Line Closed shown before the train arrives"), "SCR BWM B 8.1(c)"),
    "cancels_unaided": Cause(_("Line Clear cancels without the other end"), "SCR BWM B 8.1(c)"),
}
TOKEN = {
    **_SINGLE_LINE,
    **_GALVANOMETER,
    "token_stuck": Cause(_("Token jammed or will not come out"), "SCR BWM A 8.1"),
    "token_free": Cause(_("Token comes out without Line Clear"), "SCR BWM A 8.1"),
    "token_damaged": Cause(_("Token damaged"), "SCR BWM A 8.1"),
    "token_lost": Cause(_("Token lost or overcarried"), "SCR BWM A 8.1", gear_fault=False),
    "wrong_token": Cause(_("Train arrived with no token or the wrong one"), "SCR BWM A 8.1", gear_fault=False),
    "tokens_exhausted": Cause(_("No token left in the instrument"), "SCR BWM A 8.1", gear_fault=False),
}
PANEL = {
    "panel_blank": Cause(_("Panel blank or damaged"), "SCR BWM B 8.1(d)"),
    "arrows_wrong": Cause(_("Arrows missing or not turning red"), "SCR BWM B 8.1(d)", one_dial=True),
    "false_occupation": Cause(_("Section shows occupied after a reset"), "SCR BWM B 8.1(d)", one_dial=True),
    "will_not_close": Cause(_("Line will not close"), "SCR BWM B 8.1(d)", one_dial=True),
    "cancel_lamp_wrong": Cause(_("Cancel indication wrong"), "SCR BWM B 8.1(d)"),
    "equipment_failure": Cause(_("Equipment failure indication"), "SCR BWM B 8.1(d)"),
    "link_failure": Cause(_("Link failure indication"), "SCR BWM B 8.1(d)"),
}

# These follow from an irregularity; nobody picks them.
IRREGULAR = {
    "entered_without_authority": Cause(
        _("Train entered without authority"), "Own policy, after GR 14.08", True, gear_fault=False
    ),
    "entered_before_warning": Cause(
        _("Train entered before the warning"), "Own policy, after SCR BWM C 5.2", True, gear_fault=False
    ),
    "train_still_in_section": Cause(
        _("Train still in the section"), "Own policy, after GR 14.10", True, gear_fault=False
    ),
}

CAUSES = COMMON | HANDLE | PUSH_BUTTON | TOKEN | PANEL | IRREGULAR

# After these a panel's axle counter may show a line as clear when it is not.
AXLE_COUNTER_FAULTS = frozenset({*PANEL, "contact", "power_failure", "other", "dials_disagree"} - {"cancel_lamp_wrong"})
