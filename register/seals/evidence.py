"""The register's own sealed tables."""

from register.models import Attempt, Change, ClockStep
from register.seals.sealing import register
from register.seals.tables import SealedTable

_ATTEMPT = (
    "section request_id after_seq action station staff_id line train fields code rule field message told recorded_at"
)

register(SealedTable("attempt", Attempt, _ATTEMPT))
register(SealedTable("change", Change, "at by division action subject values"))
register(SealedTable("clock step", ClockStep, "before after ahead_since"))
