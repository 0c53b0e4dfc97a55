import os
import shutil
import sys

from tests.server import supplies

PROGRAMS = {
    "debootstrap": "debootstrap",
    "systemd-nspawn": "systemd-container",
    "apt-ftparchive": "apt-utils",
    "ip": "iproute2",
    "pdftotext": "poppler-utils",
}

if os.geteuid() != 0:
    sys.exit("Run this as root. It starts a Debian of its own, and installs nothing on this machine.")
if missing := [package for program, package in PROGRAMS.items() if not shutil.which(program)]:
    sys.exit(f"Install these first: apt-get install {' '.join(missing)}")
for debian in supplies.DEBIANS:
    print(f"Fetching Debian {debian} and its packages into {supplies.CACHE}", flush=True)
    supplies.fetch(debian)

# The server takes its real ports, so the tests and the server share a network that has nothing but loopback.
pytest = [sys.executable, "-m", "pytest", "tests/server", *sys.argv[1:]]
os.execvp("unshare", ["unshare", "--net", "sh", "-c", 'ip link set lo up && exec "$@"', "-", *pytest])
