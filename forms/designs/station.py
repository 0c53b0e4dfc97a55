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
        Sentence(
            "To the Loco Pilot of {train}: line {reception_line} at {station} is obstructed.",
            hindi="गाड़ी {train} के लोको पायलट को: {station} की लाइन {reception_line} अवरुद्ध है।",
            bold=True,
        ),
        Sentence(
            "Having stopped, you may pass the reception signals at On, piloted by the bearer.",
            hindi="रुकने के बाद आप यह प्राधिकार लाने वाले कर्मचारी की पायलटिंग में आगमन सिगनलों को ऑन स्थिति में पार कर सकते हैं।",
            bold=True,
        ),
        Sentence(
            "Stop again at the facing points, and go on only when you are hand-signalled.",
            hindi="सम्मुख कांटों पर फिर रुकें, और हैंड सिगनल मिलने पर ही आगे बढ़ें।",
        ),
        Sentence(
            "Be ready to stop short of any obstruction. Stop at the hand signal, at least 45 m short of it.",
            hindi="किसी भी अवरोध से पहले रुकने के लिए तैयार रहें। अवरोध से कम से कम 45 मीटर पहले, हैंड सिगनल पर रुकें।",
        ),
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
        Sentence(
            "To the Loco Pilot of {train}: the {defective_signal} signal at {station} is defective.",
            hindi="गाड़ी {train} के लोको पायलट को: {station} का ऊपर लिखा सिगनल खराब है।",
            bold=True,
        ),
        Sentence(
            "You may pass it at On, on a hand signal at its foot, at not more than 15 km/h.",
            hindi="सिगनल के पास से हैंड सिगनल मिलने पर आप उसे ऑन स्थिति में पार कर सकते हैं। गति 15 कि.मी. प्रति घंटे से अधिक न रखें।",
            bold=True,
        ),
        Sentence("The points are set, clamped and padlocked.", hindi="कांटे सेट, क्लैंप और तालित हैं।"),
        Sentence(
            "This is no authority to enter the block section.",
            hindi="यह ब्लॉक सेक्शन में प्रवेश का प्राधिकार नहीं है।",
            when="departing",
            bold=True,
        ),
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
            "To the Loco Pilot of {train}: the {defective_signal} signal at {for_station} is defective.",
            hindi="गाड़ी {train} के लोको पायलट को: {for_station} का ऊपर लिखा सिगनल खराब है।",
            bold=True,
        ),
        Sentence(
            "You may pass it only on a hand signal at its foot, at not more than 15 km/h.",
            hindi="सिगनल के पास से हैंड सिगनल मिलने पर ही उसे पार करें। गति 15 कि.मी. प्रति घंटे से अधिक न रखें।",
            bold=True,
        ),
        Sentence(
            "If no hand signal is shown, stop. You will be received on line {reception_line}.",
            hindi="हैंड सिगनल न दिखाया जाए तो रुकें। आपको लाइन {reception_line} पर लिया जाएगा।",
        ),
        Sentence(
            "This is no authority to enter the block section.",
            hindi="यह ब्लॉक सेक्शन में प्रवेश का प्राधिकार नहीं है।",
            bold=True,
        ),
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
