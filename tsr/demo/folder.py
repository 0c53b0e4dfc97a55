"""Keeps the demo away from anything real. This runs before the settings are read."""

import os
import shutil
import sys
from pathlib import Path

MARK = "this-is-a-demo"


def enter(fresh: bool, large: bool = False) -> None:
    if os.environ.get("DATABASE_URL"):
        sys.exit("The demo will not touch the database that DATABASE_URL names. Unset it and try again.")
    usual = "~/.local/share/tsr-demo-large" if large else "~/.local/share/tsr-demo"
    folder = Path(os.environ.get("TSR_DATA_DIR") or usual).expanduser()
    if folder.is_file() or (folder.exists() and any(folder.iterdir()) and not (folder / MARK).exists()):
        sys.exit(f"{folder} holds something that is not a demo. Set TSR_DATA_DIR to an empty folder, or unset it.")
    if fresh and folder.exists():
        shutil.rmtree(folder.resolve())
    folder.resolve().mkdir(mode=0o700, parents=True, exist_ok=True)
    (folder / MARK).write_text("Made by `tsr demo`. Its staff have a published password: keep nothing real here.\n")
    # No real broker, mail server, gateway or key is to be used either.
    for name in [name for name in os.environ if name.startswith("TSR_") or name.endswith("_URL")]:
        del os.environ[name]
    os.environ["TSR_DATA_DIR"] = str(folder)
