"""Real PostgreSQL and Redis servers on loopback, each in a folder of its own."""

import itertools
import os
import shutil
import signal
import socket
import subprocess
import tempfile
import time
import uuid
from contextlib import suppress
from pathlib import Path

import psycopg
import redis


class NotInstalled(Exception):
    pass


# A port may be chosen long before its server starts. So these lie below the range that Linux hands to outgoing
# connections, and each test process has its own thousand.
_FIRST_PORT = 12_000 + 1000 * (int(os.environ.get("PYTEST_XDIST_WORKER", "gw0")[2:]) % 20)
_turns = itertools.count(os.getpid())


def free_port():
    for _ in range(1000):
        with socket.socket() as probe, suppress(OSError):
            probe.bind(("127.0.0.1", _FIRST_PORT + next(_turns) % 1000))
            return probe.getsockname()[1]
    raise OSError(f"no port is free from {_FIRST_PORT} to {_FIRST_PORT + 999}")


def wait_for(check, what="the condition", seconds=60, errors=()):
    """Polls until `check` returns something true, and returns that."""
    deadline = time.monotonic() + seconds
    while True:
        with suppress(*errors):
            if found := check():
                return found
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(0.05)


def kill(process, how=signal.SIGKILL):
    """Ends a process that was started in a session of its own, and its children."""
    with suppress(ProcessLookupError):
        os.killpg(process.pid, how)
    process.wait()


def postgres_programs():
    on_path = shutil.which("initdb")
    found = [Path(on_path).resolve()] if on_path else sorted(Path("/usr/lib/postgresql").glob("*/bin/initdb"))
    if not found:
        raise NotInstalled("PostgreSQL is not installed")
    return found[-1].parent


class Postgres:
    """`durable=False` skips fsync, which only a power cut would show."""

    def __init__(self, durable=False, initialise=True):
        self.programs = postgres_programs()
        self.user = "postgres" if os.geteuid() == 0 else None  # it refuses to run as root
        self.folder = Path(tempfile.mkdtemp(prefix="tsr-pg-"))
        self.data, self.port = self.folder / "data", free_port()
        self.options = f"-p {self.port} -k {self.folder} -h 127.0.0.1" + ("" if durable else " -c fsync=off")
        if self.user:
            shutil.chown(self.folder, self.user)
        if initialise:
            self.run("initdb", "-D", self.data, "-U", "postgres", "-A", "trust", "-E", "UTF8", "--no-locale", "-N")
            self.start()

    def run(self, program, *words):
        command = [self.programs / program, *map(str, words)]
        done = subprocess.run(command, user=self.user, cwd=self.folder, capture_output=True, text=True)
        assert done.returncode == 0, done.stdout + done.stderr

    def start(self):
        self.run("pg_ctl", "start", "-w", "-D", self.data, "-o", self.options, "-l", self.folder / "log")

    def stop(self, mode="immediate"):
        self.run("pg_ctl", "stop", "-w", "-D", self.data, "-m", mode)

    def url(self, database="postgres"):
        return f"postgres://postgres@127.0.0.1:{self.port}/{database}"

    def new_database(self, template="template0"):
        name = f"tsr_{uuid.uuid4().hex}"
        with psycopg.connect(self.url(), autocommit=True) as connection:
            connection.execute(f"CREATE DATABASE {name} TEMPLATE {template}")
        return name

    def close(self):
        if (self.data / "postmaster.pid").exists():
            self.stop()
        shutil.rmtree(self.folder)


class Redis:
    def __init__(self):
        if not shutil.which("redis-server"):
            raise NotInstalled("Redis is not installed")
        self.port = free_port()
        self.url = f"redis://127.0.0.1:{self.port}/0"
        self.client = redis.Redis(port=self.port, host="127.0.0.1", socket_timeout=5)
        self.start()

    def start(self):
        command = ["redis-server", "--bind", "127.0.0.1", "--port", str(self.port), "--save", ""]
        self.process = subprocess.Popen(command, stdout=subprocess.DEVNULL, start_new_session=True)
        wait_for(self.client.ping, "Redis", errors=[redis.RedisError])

    def close(self):
        kill(self.process)
