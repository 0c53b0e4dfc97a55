"""What passes between the Station Master and S&T."""

from failures.signals import MESSAGE, NOTICE
from forms.designs.parts import RECORD, Boxes, Design, Heading, Sentence, Signatures

DISCONNECTION = Design(
    "Disconnection and Reconnection Notice",
    "विसंयोजन एवं पुनः संयोजन सूचना",
    "black",
    "SCR SR 3.51.6",
    (
        Boxes("station date time failure_number book_serial"),
        Heading("Disconnection notice", "विसंयोजन सूचना"),
        Sentence("To Station Master, {station}: please allow this gear to be disconnected."),
        Boxes("gear_name minutes asked_by"),
        Boxes("work"),
        Boxes("signals_affected joint_work"),
        Sentence("Not to be disconnected until the Station Master allows it.", when="awaits_consent", bold=True),
        Boxes("consent_when consent_by"),
        Signatures("asked_by consent_by stamp"),
        Heading("Reconnection notice", "पुनः संयोजन सूचना"),
        Boxes("reconnect_when reconnect_by"),
        Boxes("confirm_reconnection_when confirm_reconnection_by"),
        Signatures("reconnect_by confirm_reconnection_by stamp"),
    ),
    foils=("सूचना / Notice", "पावती प्रति / Acknowledgement foil"),
)

FAILURE_MESSAGE = Design(
    "Signal and Telecommunication Failure Message",
    "सिगनल एवं दूरसंचार विफलता संदेश",
    "black",
    "BWM 9.2 and 9.8(ii)",
    (
        Boxes("station date time failure_number book_serial"),
        Boxes("sender addressees"),
        Boxes("subject"),
        Heading("Message", "संदेश"),
        Sentence("{message}", bold=True),
        Heading("Corrected since it was sent", "भेजने के बाद सुधार", when="corrections"),
        Boxes("followed_details? followed_cause_found? followed_action_taken? followed_occurred_at?", "corrections"),
        Boxes("corrections?"),
        Signatures("sender receiver stamp"),
    ),
    foils=(RECORD,),
)

DESIGNS = {NOTICE: DISCONNECTION, MESSAGE: FAILURE_MESSAGE}
