"""The servers that a run shares. Open it before importing a model: it gives Django its settings."""

import os
import platform
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager
from dataclasses import dataclass, field
from math import inf
from pathlib import Path
from typing import Any

import django
import psycopg
from django.core.management import call_command
from django.db import connection

from bench.scale import Scale
from tests.support.servers import Postgres, Redis
from tests.support.stack import DEPLOY, Stack, make_roles

KEYS = ("TSR_SECRET_KEY", "TSR_CHECKPOINT_KEY")


@dataclass
class Site:
    scale: Scale
    folder: Path
    postgres: Postgres
    redis: Redis
    runtime_url: str  # of the migrated and empty database that the others are copied from
    large_demo: Path | None = None  # one that is made already
    export_seconds: float = inf  # after which an export of its month is stopped
    made: int = 0
    kept: dict[str, Any] = field(default_factory=dict)  # what is slow to make, for the next measure that needs it

    def sql(self, statement: str, database: str = "postgres") -> list[tuple[Any, ...]]:
        """As the superuser."""
        with psycopg.connect(self.postgres.url(database), autocommit=True) as server:
            cursor = server.execute(statement)
            return cursor.fetchall() if cursor.description else []

    def new_stack(self, database: str, **settings: str) -> Stack:
        """The production stack with nothing started, and with a Redis database of its own."""
        self.made += 1
        redis_url = f"{self.redis.url.removesuffix('0')}{1 + self.made % 15}"
        keys = {name: os.environ[name] for name in KEYS}
        return Stack(self.folder / f"stack{self.made}", self.url_of(database), redis_url, **keys, **settings)

    def url_of(self, database: str) -> str:
        """As the runtime role."""
        return self.runtime_url.removesuffix("tsr") + database

    def description(self) -> str:
        names = ("server_version", "fsync", "synchronous_commit", "full_page_writes")
        version, *durability = (self.sql(f"SHOW {name}")[0][0] for name in names)
        return (
            f"{os.cpu_count()} cores, load {os.getloadavg()[0]:.1f}; Python {platform.python_version()}; "
            f"PostgreSQL {version.split()[0]} with {', '.join(map(' '.join, zip(names[1:], durability, strict=True)))}"
        )


@contextmanager
def open_site(scale: Scale) -> Iterator[Site]:
    for name in [it for it in os.environ if it.startswith(("TSR_", "PG")) or it in ("EMAIL_URL", "WEB_CONCURRENCY")]:
        del os.environ[name]  # nothing here may reach a real installation
    with ExitStack() as opened:
        folder = Path(opened.enter_context(tempfile.TemporaryDirectory(prefix="tsr-bench-")))
        postgres = opened.enter_context(closing(Postgres(durable=True)))
        redis = opened.enter_context(closing(Redis()))
        with (postgres.data / "postgresql.conf").open("a") as conf:
            conf.write((DEPLOY / "postgresql/tsr.conf").read_text())
        postgres.run("pg_ctl", "reload", "-D", postgres.data)
        owner_url, runtime_url = make_roles(postgres)
        os.environ.update(Stack(folder / "own", owner_url, redis.url).env)
        django.setup()
        call_command("migrate", verbosity=0)
        connection.close()
        yield Site(scale, folder, postgres, redis, runtime_url)
