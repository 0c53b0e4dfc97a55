from contextlib import closing

import pytest

from tests.support import servers
from tests.support.stack import DEPLOY, Stack, make_roles


@pytest.fixture
def stack(own_postgres, redis_server, tmp_path):
    """Installed and seeded, with nothing started. `stack.owner_url` is the database as its owner reaches it."""
    with (own_postgres.data / "postgresql.conf").open("a") as conf:
        conf.write((DEPLOY / "postgresql/tsr.conf").read_text())
    own_postgres.run("pg_ctl", "reload", "-D", own_postgres.data)
    owner_url, runtime_url = make_roles(own_postgres)
    with closing(Stack(tmp_path, runtime_url, redis_server.url)) as stack:
        stack.owner_url = owner_url
        yield stack.seed(owner_url)


@pytest.fixture
def standby(stack, own_postgres):
    """Made as docs/operations.md says."""
    with closing(servers.Postgres(initialise=False)) as standby:
        source = f"host=127.0.0.1 port={own_postgres.port} user=postgres application_name=tsr_standby"
        as_documented = "-R", "--create-slot", "--slot", "tsr_standby"
        standby.run("pg_basebackup", "-d", source, "-D", standby.data, *as_documented, "--checkpoint=fast", "--no-sync")
        standby.start()
        with (own_postgres.data / "postgresql.conf").open("a") as conf:
            conf.write((DEPLOY / "postgresql/synchronous.conf").read_text())
        own_postgres.run("pg_ctl", "reload", "-D", own_postgres.data)
        yield standby
