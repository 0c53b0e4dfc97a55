"""Who sends an action. This is for the reader: the row's roles and guards enforce it."""

from enum import StrEnum

from interlock.words import _


class By(StrEnum):
    """Each value is the short form that tables print."""

    SENDING_END = "S"
    RECEIVING_END = "R"
    STARTING_END = "S, or the shunting end"
    SHUNTING_END = "the shunting end"
    EITHER_END = "either"
    EITHER_END_ALONE = "either, alone"
    OTHER_END = "the other end"
    FAR_END = "the far end"
    OWN_STATION = "its station"
    END_THAT_ASKED = "the end that asked"
    END_THAT_PROPOSED = "the end that proposed"
    END_THAT_OPENED = "the end that opened"
    END_REACHED = "the end it reached"
    GATES_STATION = "the gate's station"
    ANY_STATION_MASTER = "any SM"
    ANY_AT_SENDING_END = "any SM at S"
    TESTER = "S&T official or SM at S"
    SIGNAL_ENGINEER = "SE/JE"
    INSPECTING_OFFICIAL = "inspector or SE/JE"
    ADMIN = "admin"
    ADMIN_OR_IN_CHARGE = "admin, or the SM in charge"
    ADMIN_OR_ANY = "admin, or any SM"


IN_WORDS = {
    By.SENDING_END: _("The end that the line's trains leave from. On a single line, the end that enquires."),
    By.RECEIVING_END: _("The end that the train runs towards, which answers the enquiry."),
    By.STARTING_END: _("The end that the train or shunt starts from."),
    By.SHUNTING_END: _("The end that shunts."),
    By.EITHER_END: _("Either end."),
    By.EITHER_END_ALONE: _("Either end, without the other."),
    By.OTHER_END: _("The end that received the signal or the request."),
    By.FAR_END: _("The end that the trolley reaches."),
    By.OWN_STATION: _("The station that made the earlier entry."),
    By.END_THAT_ASKED: _("The end that asked for the reset."),
    By.END_THAT_PROPOSED: _("The end that proposed the engine, unit or trolley."),
    By.END_THAT_OPENED: _("The end that sent the engine to open communication."),
    By.END_REACHED: _("The end that the engine has reached."),
    By.GATES_STATION: _("The station that has the gate's telephone."),
    By.ANY_STATION_MASTER: _("Any Station Master of either station, in charge or not."),
    By.ANY_AT_SENDING_END: _("Any Station Master of the station whose signal failed."),
    By.TESTER: _("An S&T official or the Station Master, at the end that the line's trains leave from."),
    By.SIGNAL_ENGINEER: _("The SE/JE (Signals)."),
    By.INSPECTING_OFFICIAL: _("An inspector or the SE/JE (Signals)."),
    By.ADMIN: _("An administrator."),
    By.ADMIN_OR_IN_CHARGE: _("An administrator, or the Station Master in charge."),
    By.ADMIN_OR_ANY: _("An administrator, or any Station Master of either station."),
}
