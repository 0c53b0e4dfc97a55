"""With this folder on PYTHONPATH, every process of the product has its clocks put back by TSR_TEST_SECONDS_BEHIND."""

import os
from datetime import UTC, datetime, timedelta

from django.utils import timezone

from register import clock

_BEHIND = timedelta(seconds=float(os.environ["TSR_TEST_SECONDS_BEHIND"]))
timezone.now = lambda: datetime.now(UTC) - _BEHIND
clock.now = lambda: datetime.now(clock.IST) - _BEHIND
