"""The caution order, and the nil caution order (GR 4.09, SR Appendix I)."""

from forms.designs.parts import CAUTIONS, GUARD, LOCO_PILOT, RECORD, SIGNED_BY_THREE, Boxes, Design, Part, Sentence
from interlock.rules.cautions import NIL_ORDER, ORDER

_ASSISTANT = "सहायक लोको पायलट की प्रति / Assistant Loco Pilot's foil"


def _order(english: str, hindi: str, *parts: Part) -> Design:
    head = Boxes("station date time book_serial?"), Boxes("train direction? purpose? line loco_pilot guard?")
    no_authority = Sentence("This order is no authority to proceed.", hindi="यह आदेश प्रस्थान प्राधिकार नहीं है।")
    whole = (*head, *parts, no_authority, *SIGNED_BY_THREE)
    return Design(
        english, hindi, "blue", "GR 4.09 and SCR SR Appendix I", whole, (LOCO_PILOT, _ASSISTANT, GUARD, RECORD)
    )


DESIGNS = {
    ORDER: _order(
        "Caution Order",
        "सतर्कता आदेश",
        Sentence(
            "Between {station} and {other}, observe these cautions. They are in the order that you will meet them.",
            bold=True,
            hindi="{station} और {other} के बीच इन सतर्कताओं का पालन करें। ये उसी क्रम में हैं जिसमें ये आपको मिलेंगी।",
        ),
        CAUTIONS,
        Sentence("Total in force: {caution_count}.", hindi="कुल लागू सतर्कताएँ: {caution_count}।"),
    ),
    NIL_ORDER: _order(
        "Nil Caution Order",
        "शून्य सतर्कता आदेश",
        Sentence(
            "NIL. No caution is in force on your line between {station} and {other}.",
            bold=True,
            hindi="शून्य। {station} और {other} के बीच आपकी लाइन पर कोई सतर्कता लागू नहीं है।",
        ),
    ),
}
