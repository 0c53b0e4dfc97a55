"""How the demo makes an entry: through the one write path, like anybody else."""

from typing import Any
from uuid import uuid4

from register.models import Entry, Staff
from register.sections import recording


def write(staff: Staff, section_id: str, station: str, action: str, **fields: Any) -> Entry:
    return recording.record(staff, section_id, {"id": str(uuid4()), "station": station, "action": action, **fields})
