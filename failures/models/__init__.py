from failures.models.maintenance import Check, InstrumentRecord
from failures.models.messages import Delivery, Message
from failures.models.records import Disconnection, Event, Failure, Stage

__all__ = ["Check", "Delivery", "Disconnection", "Event", "Failure", "InstrumentRecord", "Message", "Stage"]
