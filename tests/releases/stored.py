"""Where each release's installation is kept, and the days on which it is worked."""

import os
import tomllib
from datetime import datetime, timedelta
from pathlib import Path

from register.clock import IST
from tests.support.product import ROOT

FOLDER = Path(__file__).parent / "stored"
FIRST_DAY = datetime(2026, 1, 30, 10, tzinfo=IST)


def of_this_release():
    return FOLDER / f"{tomllib.loads((ROOT / 'pyproject.toml').read_text())['project']['version']}.tar.xz"


def on_day(product, number):
    """Fixed days, so that no later year finds a backlog of daily reports to issue."""
    behind = datetime.now(IST) - FIRST_DAY - timedelta(days=number - 1)
    product.env["PYTHONPATH"] = os.pathsep.join([str(Path(__file__).parent / "behind"), str(ROOT)])
    product.env["TSR_TEST_SECONDS_BEHIND"] = str(behind.total_seconds())
    return product
