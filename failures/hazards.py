"""What the failure register knows that a section's rules must heed."""

from failures.gear import BLOCK, LSS
from failures.models import Disconnection, Failure, Stage
from failures.models.records import Failures
from interlock import hazards
from interlock.state import Hazard
from register.models import Section
from register.sections import outside_facts

_WHEN_DISCONNECTED = {
    BLOCK: hazards.DISCONNECTED,
    LSS: hazards.LSS_DISCONNECTED,
    "axle_counter": hazards.AXLE_COUNTER_FAILED,
}
# No certificate follows planned work, so its gear stays out of use until the Station Master has tested it.
_UNTESTED = (Disconnection.DISCONNECTED, Disconnection.RECONNECTED)


def planned_and_out() -> Failures:
    """The planned work that its section's `gear_disconnected` stands for."""
    return Failure.records.open().filter(planned=True, disconnection__in=_UNTESTED, gear__in=_WHEN_DISCONNECTED)


def of_section(section: Section) -> list[Hazard]:
    records = Failure.records.open().filter(section=section, gear__in=_WHEN_DISCONNECTED)
    return [Hazard(0, _WHEN_DISCONNECTED[it.gear], it.notice_station or it.station_id) for it in records if _out(it)]


def _out(record: Failure) -> bool:
    if record.planned:
        return record.disconnection in _UNTESTED
    if record.gear == "axle_counter":
        return record.stage != Stage.RECTIFIED
    return record.disconnection == Disconnection.DISCONNECTED


outside_facts.SOURCES.append(of_section)
