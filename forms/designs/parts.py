"""What a form is described with. A part with `when` is printed only if that blank has something in it."""

from typing import NamedTuple


class Heading(NamedTuple):
    english: str
    hindi: str
    when: str = ""


class Sentence(NamedTuple):
    words: str  # with {blanks}; one that can be corrected belongs in a box, where it can be struck through
    when: str = ""
    bold: bool = False
    hindi: str = ""
    applies: str = ""  # with nothing in this blank, the sentence is printed and struck out, as on the stationery
    number: str = ""


class Boxes(NamedTuple):
    """A row of labelled blanks. An empty one is left for the pen, unless its name ends in `?`."""

    names: str
    when: str = ""


class Grid(NamedTuple):
    """A table to be filled in by hand."""

    columns: tuple[str, ...]
    rows: tuple[str, ...]
    when: str = ""


class Listing(NamedTuple):
    """A table whose rows come from one blank. The rows that are left over are struck out."""

    blank: str
    columns: tuple[tuple[str, float], ...]  # each heading, and its share of the width
    least: int = 4  # rows
    when: str = ""


class Signatures(NamedTuple):
    posts: str  # names of blanks; a `-` leaves that place empty
    when: str = ""


Part = Heading | Sentence | Boxes | Grid | Listing | Signatures

LOCO_PILOT, GUARD = "लोको पायलट की प्रति / Loco Pilot's foil", "गार्ड की प्रति / Guard's (Train Manager's) foil"
RECORD = "रिकॉर्ड प्रति / Record foil"


class Design(NamedTuple):
    english: str
    hindi: str
    colour: str  # black, blue or red
    source: str  # of what it says
    parts: tuple[Part, ...]
    foils: tuple[str, ...] = (RECORD,)
    arrow: bool = False
    subtitles: tuple[str, ...] = ()
    specimen: str = ""  # the book whose specimen gives the order of its parts

    @property
    def boxes(self) -> set[str]:
        return {name.rstrip("?") for part in self.parts if isinstance(part, Boxes) for name in part.names.split()}


HEAD = Boxes("station date time book_serial")
TRAIN = Boxes("train direction description train_type? loco_pilot")  # the Loco Pilot checks these (BWM 9.8(i)(c))
PN = Boxes("pn pn_words")
SIGNAL_TABLE = (
    Heading("Authority to pass signals at On", "सिगनलों को ऑन स्थिति में पार करने का प्राधिकार"),
    Sentence(
        "You may pass at On the signals entered below, at not more than 15 km/h over points.",
        hindi="आप नीचे लिखे सिगनलों को ऑन स्थिति में पार कर सकते हैं। कांटों पर गति 15 कि.मी. प्रति घंटे से अधिक न रखें।",
    ),
    Boxes("signals? gates?"),
    Grid(
        (
            "सिगनल / Signal",
            "विवरण / Description",
            "संख्या / Number",
            "कांटे सेट, क्लैंप और तालित / Points set, clamped and padlocked",
            "अंतर्पाशित फाटक / Interlocked gates",
        ),
        ("Starter", "Intermediate Starter", "Advanced Starter", "Intermediate Block Signal"),
    ),
)
CAUTIONS = Listing(
    "cautions",
    (
        ("सं. / No.", 0.5),
        ("स्टेशनों के बीच / Between", 3),
        ("कि.मी. / Km", 1.3),
        ("गति / Speed", 1.4),
        ("कारण और निर्देश / Reason, and what to do", 4),
    ),
)
OPEN_GATES = Sentence(
    "These level crossing gates may be open to the road: {open_gates}. Stop short of each, and pass only when you "
    "know that it is closed.",
    when="open_gates",
    bold=True,
    hindi="ये समपार फाटक सड़क यातायात के लिए खुले हो सकते हैं: {open_gates}। हर फाटक से पहले रुकें, और उसके बंद होने की "
    "पुष्टि होने पर ही पार करें।",
)
REMARKS = Boxes("remarks? occurred_at? corrections?")
SIGNED_BY_SM = (REMARKS, Signatures("by stamp"))
SIGNED_FOR = (REMARKS, Signatures("loco_pilot by stamp"))
SIGNED_BY_THREE = (REMARKS, Signatures("loco_pilot guard by stamp"))
