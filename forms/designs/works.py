"""Authorities for the units in a line block (SR 15.06.4), and the papers of trolleys (SR 15.25 to 15.27)."""

from forms.designs.line_clear import LINE_CLEAR_RECEIVED
from forms.designs.parts import (
    CAUTIONS,
    HEAD,
    LOCO_PILOT,
    OPEN_GATES,
    PN,
    RECORD,
    REMARKS,
    Boxes,
    Design,
    Heading,
    Part,
    Sentence,
    Signatures,
)
from interlock.rules.tickets import MOTOR_TROLLEY_PERMIT
from interlock.rules.trolleys import FOLLOWING_PERMIT, NOTICE

_IN_CHARGE = "प्रभारी की प्रति / Foil of the official in charge"
_SIGNALS = Boxes("signals")
_RETURNS = Sentence(
    "You are authorised to enter the blocked line from {station} towards {other}, to work there, and to return to "
    "{station} before the block ends.",
    bold=True,
    hindi="आपको {station} से {other} की ओर ब्लॉक की गई लाइन में जाने, वहाँ काम करने और ब्लॉक समाप्त होने से पहले "
    "{station} लौटने का प्राधिकार दिया जाता है।",
)
_GOES_THROUGH = Sentence(
    "You are authorised to enter the blocked line from {station}, to work there, and to clear the section to {other} "
    "before the block ends.",
    bold=True,
    hindi="आपको {station} से ब्लॉक की गई लाइन में जाने, वहाँ काम करने और ब्लॉक समाप्त होने से पहले {other} पहुँचकर "
    "सेक्शन खाली करने का प्राधिकार दिया जाता है।",
)


def _unit(english: str, hindi: str, returns: bool) -> Design:
    parts = (
        HEAD,
        Boxes("train line loco_pilot start_in_charge?"),
        Boxes("block_reason start_km block_until"),
        _RETURNS if returns else _GOES_THROUGH,
        PN,
        Boxes("other_units"),
        Sentence(
            "No Line Clear protects you. Other units may be at work in this block, or may be sent after you.",
            hindi="आपके लिए लाइन क्लियर नहीं लिया गया है। इस ब्लॉक में अन्य यूनिटें हो सकती हैं, या बाद में भेजी जा सकती हैं।",
        ),
        Sentence(
            "If you share the block, keep 150 m from every other unit, and do not exceed 15 km/h, or 8 km/h at night "
            "or in poor view.",
            bold=True,
            hindi="ब्लॉक में अन्य यूनिट हो तो उससे 150 मीटर दूर रहें। "
            "गति 15 कि.मी. प्रति घंटे से, और रात या खराब दृश्यता में 8 से अधिक न रखें।",
        ),
        OPEN_GATES,
        _SIGNALS,
        Heading("Cautions in force", "लागू सतर्कताएँ"),
        CAUTIONS,
        REMARKS,
        Signatures("loco_pilot start_in_charge by stamp"),
    )
    way = ("and Return", "जाकर लौटने") if returns else ("and Go Through", "आगे निकलने")
    title = f"Authority for a {english} to Work in a Line Block {way[0]}"
    return Design(
        title, f"लाइन ब्लॉक में {hindi} के {way[1]} का प्राधिकार", "blue", "SCR SR 15.06.4", parts, (LOCO_PILOT, RECORD)
    )


_UNITS = {
    "462": ("Material Train", "सामग्री गाड़ी"),
    "465": ("Track Machine", "ट्रैक मशीन"),
    "1708": ("Tower Wagon", "टावर वैगन"),
}


def _permit(english: str, hindi: str, source: str, *parts: Part) -> Design:
    whole = (
        HEAD,
        Boxes("train direction line loco_pilot"),
        *parts,
        OPEN_GATES,
        _SIGNALS,
        REMARKS,
        Signatures("loco_pilot by stamp"),
    )
    return Design(english, hindi, "blue", source, whole, (_IN_CHARGE, RECORD), arrow=True)


MOTOR_TROLLEY = _permit(
    "Motor Trolley Permit",
    "मोटर ट्रॉली परमिट",
    "SCR SR 15.25.7.2",
    Sentence(
        "Line Clear has been obtained through {through}. You are authorised to take motor trolley {train} from "
        "{station} to {other}.",
        bold=True,
        hindi="लाइन क्लियर {through_hi} के द्वारा लिया गया है। आपको मोटर ट्रॉली {train} को {station} से {other} तक ले जाने "
        "का प्राधिकार दिया जाता है।",
    ),
    LINE_CLEAR_RECEIVED,
)

FOLLOWING = _permit(
    "Permit for a Motor Trolley to Follow a Train",
    "गाड़ी के पीछे मोटर ट्रॉली चलाने का परमिट",
    "SCR SR 15.25.7.4",
    Sentence(
        "You are authorised to take motor trolley {train} from {station} to {other}, behind {train_ahead}.",
        bold=True,
        hindi="आपको मोटर ट्रॉली {train} को गाड़ी {train_ahead} के पीछे {station} से {other} तक ले जाने का प्राधिकार दिया "
        "जाता है।",
    ),
    Sentence(
        "The train may stop at any moment, so keep well behind it. Report to the Station Master when you arrive.",
        hindi="गाड़ी कभी भी रुक सकती है, इसलिए उससे पर्याप्त दूरी रखें। पहुँचने पर स्टेशन मास्टर को सूचना दें।",
    ),
    Boxes("train_ahead train_ahead_left_at"),
    PN,
)

TROLLEY_NOTICE = Design(
    "Trolley or Lorry Notice",
    "ट्रॉली या लॉरी की सूचना",
    "black",
    "SCR SR 15.26.2 and 15.27.2",
    (
        HEAD,
        Heading("A. Notice", "क. सूचना"),
        Sentence(
            "Trolley or lorry {train} will be on the line between {station} and {other}, with no block protection.",
            bold=True,
            hindi="ट्रॉली या लॉरी {train}, {station} और {other} के बीच बिना ब्लॉक सुरक्षा के लाइन पर रहेगी।",
        ),
        Boxes("train line place until in_charge"),
        Boxes("details?"),
        Heading("B. Trains expected", "ख. अपेक्षित गाड़ियाँ"),
        Sentence(
            "Trains keep running, under caution orders. These are signalled on that line now: {expected}.",
            hindi="गाड़ियाँ सतर्कता आदेश के साथ चलती रहेंगी। उस लाइन पर इस समय संकेतित गाड़ियाँ: {expected}।",
        ),
        Boxes("later_trains"),
        Boxes("pn pn_words?", when="pn"),
        Heading("C. Removal", "ग. हटाने की सूचना"),
        Sentence(
            "The trolley or lorry was reported off the line at {closing_when}.",
            "removed",
            bold=True,
            hindi="ट्रॉली या लॉरी को लाइन से हटाने की सूचना {closing_date} को {closing_time} बजे मिली।",
        ),
        Boxes("taken_off"),
        REMARKS,
        Signatures("in_charge by stamp"),
    ),
    foils=(_IN_CHARGE, RECORD),
)

DESIGNS = {
    **{f"T/{number}": _unit(*names, returns=True) for number, names in _UNITS.items()},
    **{f"T/A {number}": _unit(*names, returns=False) for number, names in _UNITS.items()},
    NOTICE: TROLLEY_NOTICE,
    MOTOR_TROLLEY_PERMIT: MOTOR_TROLLEY,
    FOLLOWING_PERMIT: FOLLOWING,
}
