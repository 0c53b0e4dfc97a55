"""The product's settings, with the register's clock put forward by the seconds written in a file."""

from datetime import datetime, timedelta

from register import clock
from tsr.settings import *  # noqa: F403
from tsr.settings import DATA_DIR

clock.now = lambda: datetime.now(clock.IST) + timedelta(seconds=float((DATA_DIR / "seconds-ahead").read_text()))
