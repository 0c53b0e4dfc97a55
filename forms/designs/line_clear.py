"""Line Clear by message, its tickets (BWM 9.8), and the shunting order (BWM 6.11, 6.16)."""

from forms.designs.parts import (
    HEAD,
    LOCO_PILOT,
    OPEN_GATES,
    RECORD,
    REMARKS,
    SIGNAL_TABLE,
    SIGNED_BY_THREE,
    Boxes,
    Design,
    Heading,
    Listing,
    Part,
    Sentence,
    Signatures,
)

_MESSAGE_SOURCE = "BWM 9.8 and SCR SR 14.25"
_SPECIMEN = "SCR BWM, Annexure"


def _opening(receiver: str) -> tuple[Part, ...]:
    """Items 1 to 4, which the enquiry and the reply share."""
    return (
        Sentence(
            "Date: {date}. This message is exchanged through {means}.",
            hindi="दिनांक: {date}। यह संदेश {means_hi} के द्वारा दिया और लिया गया है।",
            number="1.",
        ),
        Boxes("means controller? timings_repeated? identity? book_serial?"),
        Sentence(
            f"From {{by}}, Station Master of {{station}}, to {{{receiver}}}, Station Master of {{other}}.",
            hindi=f"{{station}} के स्टेशन मास्टर {{by}} की ओर से {{other}} के स्टेशन मास्टर {{{receiver}}} को।",
            number="2.",
        ),
        Sentence(
            "The last train, {last_train} {last_direction}, left {last_from} at {last_left} and arrived at {last_to} "
            "at {last_arrived}.",
            hindi="पिछली गाड़ी {last_train} {last_direction_hi}, {last_from} से {last_left_hi} बजे छूटी और {last_to} पर "
            "{last_arrived_hi} बजे पहुँची।",
            applies="last_train",
            number="3.",
        ),
        Sentence(
            "Is line clear for {train}? Asked at {enquiry_when}.",
            bold=True,
            hindi="क्या गाड़ी {train} के लिए लाइन क्लियर है? यह {enquiry_date} को {enquiry_time} बजे पूछा गया।",
            number="4.",
        ),
        Boxes("train direction? purpose? line description? train_type? enquiry_serial?"),
    )


def _gates(number: str) -> tuple[Part, ...]:
    return (
        Sentence(
            "These level crossing gates are closed, under the gatemen's Private Numbers.",
            hindi="ये समपार फाटक, फाटकवालों के प्राइवेट नंबर के अधीन, बंद कर दिए गए हैं।",
            applies="any_gates",
            number=number,
        ),
        Listing("closures", (("फाटक सं. / Gate No.", 1), ("बंद करने का प्राइवेट नंबर / Private Number of closure", 1))),
        Boxes("gates?"),
    )


def _cancellation(number: str) -> tuple[Part, ...]:
    return (
        Heading("Cancellation", "रद्दीकरण"),
        Sentence(
            "This Line Clear is given up at {closing_when}, for this reason: {given_up}.",
            hindi="यह लाइन क्लियर {closing_date} को {closing_time} बजे इस कारण से रद्द किया जाता है: {given_up}।",
            applies="given_up",
            number=number,
        ),
        REMARKS,
        Signatures("- stamp by"),
    )


ENQUIRY = Design(
    "Line Clear Enquiry Message",
    "लाइन क्लियर पूछताछ संदेश",
    "black",
    _MESSAGE_SOURCE,
    (
        *_opening("addressee"),
        Sentence(
            "{reply_by}, Station Master of {other}, replied at {reply_when}. Line is clear for {train}.",
            bold=True,
            hindi="{other} के स्टेशन मास्टर {reply_by} ने {reply_time} बजे उत्तर दिया कि गाड़ी {train} के लिए लाइन क्लियर है।",
            when="reply_by",
            number="5.",
        ),
        Sentence("No reply has been received.", hindi="कोई उत्तर नहीं मिला है।", when="no_reply", number="5."),
        Sentence(
            "The Private Number that was received is below.",
            hindi="प्राप्त प्राइवेट नंबर नीचे लिखा है।",
            applies="reply_by",
            number="6.",
        ),
        Boxes("pn pn_words? reply_controller? reply_gates?", when="reply_by"),
        *_gates("7."),
        *_cancellation("8."),
    ),
    subtitles=("प्रस्थान स्टेशन के लिए / For the despatching station",),
    specimen=_SPECIMEN,
)

REPLY = Design(
    "Line Clear Reply Message",
    "लाइन क्लियर उत्तर संदेश",
    "black",
    _MESSAGE_SOURCE,
    (
        *_opening("enquiry_by"),
        *_gates("5."),
        Sentence(
            "Line is clear for {train}. Given at {when}, under this Private Number.",
            bold=True,
            hindi="गाड़ी {train} के लिए लाइन क्लियर है। यह {time} बजे, इस प्राइवेट नंबर के अधीन दिया गया।",
            number="6.",
        ),
        Boxes("pn pn_words?"),
        *_cancellation("7."),
    ),
    subtitles=("आगमन स्टेशन के लिए / For the receiving station",),
    specimen=_SPECIMEN,
)

LINE_CLEAR_RECEIVED = Boxes("pn pn_words cleared_when enquiry_serial?")

TICKET = Design(
    "Paper Line Clear Ticket",
    "पेपर लाइन क्लियर टिकट",
    "blue",
    "BWM 9.6 to 9.8 and SCR SR Appendix XV",
    (
        Sentence(
            "Line Clear obtained through {through}", bold=True, hindi="लाइन क्लियर {through_hi} के द्वारा लिया गया है।"
        ),
        Boxes("why reply_controller?"),
        Boxes("station date time book_serial?"),
        Boxes("train direction description? train_type? loco_pilot"),  # the Loco Pilot checks these (BWM 9.8(i)(c))
        Sentence(
            "To the Loco Pilot of {train} {direction}: the line is clear.",
            bold=True,
            hindi="गाड़ी {train} {direction_hi} के लोको पायलट को: लाइन क्लियर है।",
        ),
        Sentence(
            "You are authorised to proceed from {station} to {other}.",
            bold=True,
            hindi="आपको {station} से {other} तक जाने का प्राधिकार दिया जाता है।",
        ),
        Sentence(
            "Yours is the first train over this line since its repair: do not exceed {first_train_kmh} km/h.",
            "first_train_kmh",
            bold=True,
            hindi="मरम्मत के बाद इस लाइन पर आपकी गाड़ी पहली है। गति {first_train_kmh} कि.मी. प्रति घंटे से अधिक न रखें।",
        ),
        Sentence(
            "It was obtained on the block instrument.",
            hindi="यह ब्लॉक उपकरण पर लिया गया है।",
            applies="by_instrument",
            number="(a)",
        ),
        Sentence(
            "It was obtained by message, on T/A 1425.",
            hindi="यह संदेश द्वारा, प्रपत्र T/A 1425 पर लिया गया है।",
            applies="by_message",
            number="(b)",
        ),
        Boxes("pn_words pn cleared_when enquiry_serial?"),
        *SIGNAL_TABLE,
        REMARKS,
        Signatures("loco_pilot stamp by"),
    ),
    foils=(LOCO_PILOT, RECORD),
    arrow=True,
    specimen=_SPECIMEN,
)

_RETURN = "and must return to {station}."
SHUNTING_ORDER = Design(
    "Shunting Order",
    "शंटिंग आदेश",
    "blue",
    "BWM 6.11 and 6.16, and SCR BWM A 3.4 and B 3.7",
    (
        HEAD,
        Boxes("train description? train_type? purpose line"),
        Boxes("loco_pilot guard"),
        Heading("Order", "आदेश"),
        Sentence(
            "You may pass the Last Stop Signal at On and shunt into the block section towards {other}, " + _RETURN,
            when="block_forward_move",
            bold=True,
        ),
        Sentence("You may shunt into the block section in rear, towards {other}.", when="block_back_move", bold=True),
        Sentence(
            "You must return to {station}. Only an officer's motor trolley, in an emergency, may run through.",
            when="block_back_move",
        ),
        Sentence("You may shunt within the station section only.", when="station_move", bold=True),
        Sentence("The shunt fouls the approach on the {line} line.", when="fouls"),
        Sentence("Issued during failure or suspension of the Block Instrument: {failure}.", "failure", bold=True),
        Sentence("The shunt key is handed to you. Give it back with this order.", when="shunt_key", bold=True),
        Sentence(
            "You follow a departing train. Keep well behind it (GR 8.06(3)).",
            "instruction",
            bold=True,
        ),
        OPEN_GATES,
        Boxes("movement instruction?"),
        Boxes("signals"),
        Boxes("pn pn_words", when="pn"),
        Heading("Memo to the Loco Pilot and Guard", "लोको पायलट और गार्ड के लिए मेमो", when="return_by"),
        Sentence("{train} must be back complete at {station} by {return_by}.", when="return_by", bold=True),
        *SIGNED_BY_THREE,
    ),
    foils=(f"{LOCO_PILOT} (original)", f"{RECORD} (duplicate)"),
)

DESIGNS = {"T/A 1425": ENQUIRY, "T/B 1425": REPLY, "T/C 1425": TICKET, "T/D 1425": TICKET, "T/806": SHUNTING_ORDER}
