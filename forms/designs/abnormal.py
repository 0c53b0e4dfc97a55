"""The 602 series: relief, total interruption and temporary single line working (SR 6.02)."""

from forms.designs.line_clear import LINE_CLEAR_RECEIVED
from forms.designs.parts import (
    GUARD,
    HEAD,
    LOCO_PILOT,
    OPEN_GATES,
    PN,
    RECORD,
    SIGNAL_TABLE,
    SIGNED_BY_SM,
    SIGNED_BY_THREE,
    TRAIN,
    Boxes,
    Design,
    Grid,
    Heading,
    Part,
    Sentence,
)

_THREE_FOILS = (LOCO_PILOT, GUARD, RECORD)
_CARRIED = ("भेजने की प्रति / To go with the engine", RECORD)
_WITHOUT_LINE_CLEAR = Heading("Authority to proceed without Line Clear", "लाइन क्लियर के बिना प्रस्थान प्राधिकार")
_CAUTION = (
    Heading("Caution order", "सतर्कता आदेश", when="speed_kmh"),
    Sentence(
        "Do not exceed {speed_kmh} km/h, or {poor_view_kmh} km/h at night or where the view ahead is not clear. "
        "Be ready to stop short of any obstruction.",
        when="speed_kmh",
        bold=True,
    ),
)
_AHEAD = Boxes("train_ahead train_ahead_left_at", when="train_ahead")
# One entry issues a message and the engine's authority. The book serial that it names is the authority's.
_HEAD_OF_MESSAGE = Boxes("station date time book_serial_by_hand")
_FROM_TO = Sentence("From Station Master, {station}, to Station Master, {other}.")


def _authority(english: str, hindi: str, source: str, *parts: Part) -> Design:
    whole = (HEAD, TRAIN, *parts, OPEN_GATES, *SIGNAL_TABLE, *SIGNED_BY_THREE)
    return Design(english, hindi, "red", source, whole, _THREE_FOILS, arrow=True)


RELIEF = _authority(
    "Authority for a Relief Engine into an Occupied Block Section",
    "अवरुद्ध ब्लॉक सेक्शन में सहायता इंजन के लिए प्राधिकार",
    "SCR SR 6.02.6",
    _WITHOUT_LINE_CLEAR,
    Sentence(
        "You are authorised to proceed from {station} towards {other}, without Line Clear, as far as the "
        "obstruction, and to clear the section to {clear_to}.",
        bold=True,
    ),
    Boxes("line km stranded? start_reason"),
    *_CAUTION,
)

OPENING = _authority(
    "Authority for Opening Communication on a Single Line",
    "इकहरी लाइन पर संचार खोलने का प्राधिकार",
    "SCR SR 6.02.4 and Appendix XV",
    _WITHOUT_LINE_CLEAR,
    Sentence("Communication is totally interrupted. Proceed from {station} to {other} without Line Clear.", bold=True),
    Boxes("vehicle starting_line"),
    Boxes("line obstructed_line single_line_km single_line_reason", when="single_line_by"),
    *_CAUTION,
    Sentence("In fog, go at walking pace. An engine may be coming the other way."),
    Boxes("gates_on_the_way"),
    Heading("Enquiry and conditional Line Clear", "पूछताछ और सशर्त लाइन क्लियर", when="waiting"),
    Sentence(
        "To Station Master, {other}: is line clear for {waiting}, waiting here? "
        "When {train} has arrived with you, the line is clear for its return, and will be kept so.",
        when="waiting",
    ),
    Boxes("enquiry_number conditional_number conditional_pn", when="waiting"),
)

FOLLOWING = _authority(
    "Authority during Total Interruption on a Double Line",
    "दोहरी लाइन पर संचार पूर्णतः भंग होने पर प्राधिकार",
    "SCR SR 6.02.3",
    _WITHOUT_LINE_CLEAR,
    Sentence(
        "Communication is totally interrupted. Proceed from {station} to {other} on the {line} line without Line "
        "Clear, passing the Last Stop Signal at On.",
        bold=True,
    ),
    Sentence("Stop outside the First Stop Signal of {other}, and give this form to its Station Master."),
    _AHEAD,
    *_CAUTION,
)

SINGLE_LINE = _authority(
    "Authority for Temporary Single Line Working",
    "अस्थायी इकहरी लाइन संचालन के लिए प्राधिकार",
    "SCR SR 6.02.1 and Appendix XV",
    Heading("Authority to proceed", "प्रस्थान प्राधिकार"),
    Sentence("Line Clear obtained through {through}, from {other}.", bold=True),
    Sentence("Proceed from {station} to {other} on the {line} line.", bold=True),
    LINE_CLEAR_RECEIVED,
    Boxes("running_line starting_line"),
    Boxes("obstructed_line single_line_km single_line_reason"),
    Heading("Caution order", "सतर्कता आदेश"),
    Sentence("Yours is the first train this way: do not exceed {first_train_kmh} km/h.", "first_train_kmh", bold=True),
    Sentence(
        "You run on the wrong line. Show the flasher light. Stop at that line's Last Stop Signal at {other}, and wait "
        "to be piloted in. If yours is the first train, warn gatemen and gangmen on the way.",
        when="wrong_line",
    ),
    Boxes("stop_signal stop_signal_km", when="wrong_line"),
    Grid(
        (
            "स्टेशनों के बीच / Between stations",
            "कि.मी. से / From km",
            "कि.मी. तक / To km",
            "गति / Speed",
            "कारण / Cause, or neutral section",
        ),
        ("", ""),
    ),
    Boxes("gates_on_the_way"),
)

SEVERAL_TRAINS = Design(
    "Line Clear Enquiry during Total Interruption",
    "संचार पूर्णतः भंग होने पर लाइन क्लियर पूछताछ",
    "red",
    "SCR SR 6.02.4",
    (
        _HEAD_OF_MESSAGE,
        _FROM_TO,
        Sentence("On the return of {train}, is line clear for these trains, to leave 30 minutes apart?", bold=True),
        Boxes("waiting"),
        Boxes("train direction loco_pilot"),
        *SIGNED_BY_SM,
    ),
    _CARRIED,
)

CONDITIONAL_REPLY = Design(
    "Conditional Line Clear Reply",
    "सशर्त लाइन क्लियर उत्तर संदेश",
    "red",
    "SCR SR 6.02.4",
    (
        _HEAD_OF_MESSAGE,
        _FROM_TO,
        Sentence("Your enquiry came by {engine}."),
        Sentence(
            "When {train} has arrived complete at your station, the line is clear, and will be kept clear, for these "
            "trains, to leave 30 minutes apart.",
            bold=True,
        ),
        Boxes("waiting"),
        PN,
        Boxes("train direction loco_pilot"),
        *SIGNED_BY_SM,
    ),
    _CARRIED,
)

CONDITIONAL_TICKET = _authority(
    "Conditional Line Clear Ticket",
    "सशर्त लाइन क्लियर टिकट",
    "SCR SR 6.02.4",
    Heading("Authority to proceed", "प्रस्थान प्राधिकार"),
    Sentence("On conditional Line Clear from {other}, proceed from {station} to {other}.", bold=True),
    Sentence("You carry the reply to its enquiry, and may run at booked speed.", when="returning_move"),
    PN._replace(when="pn"),
    _AHEAD,
    Sentence("To follow you, 30 minutes apart: {waiting}.", when="following"),
    *_CAUTION,
)._replace(foils=(LOCO_PILOT, RECORD))

RESTORATION = Design(
    "Message on Restoration of Communication",
    "संचार बहाली का संदेश",
    "black",
    "SCR SR 6.02.3 and 6.02.4",
    (
        HEAD,
        _FROM_TO,
        Sentence("{message}", bold=True),
        Sentence("Working under total interruption ends when this is acknowledged. Tell Control."),
        Boxes("means unavailable?"),
        Boxes("last_trains"),
        Heading("Acknowledgement", "पावती"),
        Sentence("{reply_message}", when="reply_message"),
        Boxes("reply_station reply_by reply_when"),
        *SIGNED_BY_SM,
    ),
)

DESIGNS = {
    "T/A 602": RELIEF,
    "T/B 602": OPENING,
    "T/C 602": FOLLOWING,
    "T/D 602": SINGLE_LINE,
    "T/E 602": SEVERAL_TRAINS,
    "T/F 602": CONDITIONAL_REPLY,
    "T/G 602": CONDITIONAL_TICKET,
    "T/H 602": CONDITIONAL_TICKET,
    "T/I 602": RESTORATION,
}
