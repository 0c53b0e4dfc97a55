"""A station's own authorities: reception on an obstructed line, and passing a defective signal."""

from forms.designs.parts import HEAD, LOCO_PILOT, RECORD, Boxes, Design, Heading, Sentence, Signatures
from interlock.station.defective_signals import AT_THE_SIGNAL, IN_ADVANCE
from interlock.station.running_lines import OBSTRUCTED_LINE

_TO = Boxes("train loco_pilot")
_AUTHORITY = Heading("Authority", "प्राधिकार")
_SIGNED = (Boxes("remarks? occurred_at?"), Signatures("loco_pilot by stamp"))

RECEPTION = Design(
    "Authority to Receive a Train on an Obstructed Line",
    "अवरुद्ध लाइन पर गाड़ी लेने का प्राधिकार",
    "blue",
    "GR 5.09",
    (
        HEAD,
        _TO,
        Boxes("reception_line obstruction"),
        _AUTHORITY,
        Sentence("To the Loco Pilot of {train}: line {reception_line} at {station} is obstructed.", bold=True),
        Sentence("Having stopped, you may pass the reception signals at On, piloted by the bearer.", bold=True),
        Sentence("Stop again at the facing points, and go on only when you are hand-signalled."),
        Sentence("Be ready to stop short of any obstruction. Stop at the hand signal, at least 45 m short of it."),
        *_SIGNED,
    ),
    foils=(LOCO_PILOT, RECORD),
)

DEFECTIVE_SIGNAL = Design(
    "Authority to Pass a Signal at On or Defective",
    "सिगनल को ऑन या खराब स्थिति में पार करने का प्राधिकार",
    "blue",
    "GR 3.69 and 3.70",
    (
        HEAD,
        _TO,
        Boxes("defective_signal signal_number reception_line?"),
        _AUTHORITY,
        Sentence("To the Loco Pilot of {train}: the {defective_signal} signal at {station} is defective.", bold=True),
        Sentence("You may pass it at On, on a hand signal at its foot, at not more than 15 km/h.", bold=True),
        Sentence("The points are set, clamped and padlocked."),
        Sentence("This is no authority to enter the block section.", when="departing", bold=True),
        *_SIGNED,
    ),
    foils=(LOCO_PILOT, RECORD),
)

ADVANCE = Design(
    "Advance Authority to Pass a Defective Signal",
    "खराब सिगनल पार करने का अग्रिम प्राधिकार",
    "blue",
    "GR 3.69 and SCR SR 3.69.1 and 3.69.2",
    (
        HEAD,
        _TO,
        Boxes("for_station defective_signal signal_number reception_line"),
        _AUTHORITY,
        Sentence(
            "To the Loco Pilot of {train}: the {defective_signal} signal at {for_station} is defective.", bold=True
        ),
        Sentence("You may pass it only on a hand signal at its foot, at not more than 15 km/h.", bold=True),
        Sentence("If no hand signal is shown, stop. You will be received on line {reception_line}."),
        Sentence("This is no authority to enter the block section.", bold=True),
        *_SIGNED,
    ),
    foils=(LOCO_PILOT, RECORD),
)

DESIGNS = {OBSTRUCTED_LINE: RECEPTION, AT_THE_SIGNAL: DEFECTIVE_SIGNAL, IN_ADVANCE: ADVANCE}
LABELS = {
    "defective_signal": ("Defective signal", "खराब सिगनल"),
    "for_station": ("At station", "स्टेशन"),
    "obstruction": ("Obstructed by", "अवरोध"),
    "reception_line": ("Reception line", "आगमन लाइन"),
    "signal_number": ("Signal No.", "सिगनल सं."),
}
