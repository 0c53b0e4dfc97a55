"""The product's settings, with every clock put back by TSR_TEST_SECONDS_BEHIND."""

import os
from datetime import UTC, datetime, timedelta

from django.utils import timezone

from register import clock
from tsr.settings import *  # noqa: F403

_BEHIND = timedelta(seconds=float(os.environ["TSR_TEST_SECONDS_BEHIND"]))
timezone.now = lambda: datetime.now(UTC) - _BEHIND
clock.now = lambda: datetime.now(clock.IST) - _BEHIND
