"""Line Clear by message, its tickets (BWM 9.8), and the shunting order (BWM 6.11, 6.16)."""

from forms.designs.parts import (
    HEAD,
    LOCO_PILOT,
    RECORD,
    SIGNAL_TABLE,
    SIGNED_BY_SM,
    SIGNED_BY_THREE,
    SIGNED_FOR,
    TRAIN,
    Boxes,
    Design,
    Heading,
    Sentence,
)

_MESSAGE_SOURCE = "BWM 9.8 and SCR SR 14.25"
_ASKED_FOR = Boxes("train direction? purpose? line description? train_type?")

ENQUIRY = Design(
    "Line Clear Enquiry Message",
    "लाइन क्लियर पूछताछ संदेश",
    "black",
    _MESSAGE_SOURCE,
    (
        HEAD,
        Boxes("means controller? timings_repeated?"),
        Boxes("last_trains"),
        Heading("Enquiry", "पूछताछ"),
        Sentence("From Station Master, {station}, to Station Master, {other}."),
        Sentence("Is line clear for {train}? Asked at {when}.", bold=True),
        _ASKED_FOR,
        Boxes("gates"),
        Heading("Reply", "उत्तर"),
        Sentence("Line is clear for {train}.", when="reply_by", bold=True),
        Boxes("reply_station reply_by reply_when"),
        Boxes("pn pn_words reply_controller? reply_gates?"),
        *SIGNED_BY_SM,
    ),
)

REPLY = Design(
    "Line Clear Reply Message",
    "लाइन क्लियर उत्तर संदेश",
    "black",
    _MESSAGE_SOURCE,
    (
        HEAD,
        Boxes("means controller? timings_repeated? identity?"),
        Boxes("last_trains"),
        Heading("Enquiry", "पूछताछ"),
        Boxes("enquiry_station enquiry_by enquiry_when enquiry_serial"),
        _ASKED_FOR,
        Heading("Reply", "उत्तर"),
        Sentence("From Station Master, {station}, to Station Master, {other}."),
        Sentence("Line is clear for {train}. Given at {when}.", bold=True),
        Boxes("pn pn_words"),
        Boxes("gates"),
        *SIGNED_BY_SM,
    ),
)

LINE_CLEAR_RECEIVED = Boxes("pn pn_words cleared_when enquiry_serial?")

TICKET = Design(
    "Paper Line Clear Ticket",
    "पेपर लाइन क्लियर टिकट",
    "blue",
    "BWM 9.6 to 9.8 and SCR SR Appendix XV",
    (
        Sentence("Line Clear obtained through {through}", bold=True),
        HEAD,
        Boxes("why reply_controller?"),
        TRAIN,
        Heading("Authority to proceed", "प्रस्थान प्राधिकार"),
        Sentence("To the Loco Pilot of {train} {direction}: the line is clear.", bold=True),
        Sentence("You are authorised to proceed from {station} to {other}.", bold=True),
        Sentence(
            "Yours is the first train over this line since its repair: do not exceed {first_train_kmh} km/h.",
            "first_train_kmh",
            bold=True,
        ),
        LINE_CLEAR_RECEIVED,
        *SIGNAL_TABLE,
        *SIGNED_FOR,
    ),
    foils=(LOCO_PILOT, RECORD),
    arrow=True,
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
