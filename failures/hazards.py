"""What the failure register knows that a section's rules must heed."""

from failures.gear import BLOCK, LSS
from failures.models import Disconnection, Failure, Stage
from interlock import hazards
from interlock.state import Hazard
from register.models import Section
from register.sections import outside_facts

_WHEN_DISCONNECTED = {BLOCK: hazards.DISCONNECTED, LSS: hazards.LSS_DISCONNECTED}


def of_section(section: Section) -> list[Hazard]:
    found = []
    for failure in Failure.objects.open().filter(section=section, gear__in=(*_WHEN_DISCONNECTED, "axle_counter")):
        if failure.gear == "axle_counter" and failure.stage != Stage.RECTIFIED:
            found.append(Hazard(0, hazards.AXLE_COUNTER_FAILED, failure.station_id))
        elif failure.gear in _WHEN_DISCONNECTED and failure.disconnection == Disconnection.DISCONNECTED:
            found.append(Hazard(0, _WHEN_DISCONNECTED[failure.gear], failure.notice_station))
    return found


outside_facts.SOURCES.append(of_section)
