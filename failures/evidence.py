"""The maintenance records are sealed. A failure record needs no seal, because it is a log."""

from failures.models import Check, InstrumentRecord
from register.seals.sealing import register
from register.seals.tables import SealedTable

_SIGNED = "section station request_id staff_id staff_name recorded_at"

register(SealedTable("instrument record", InstrumentRecord, f"{_SIGNED} make serial_number installed_on overhauled_on"))
register(SealedTable("instrument check", Check, f"{_SIGNED} round done_on defects readings remarks"))
