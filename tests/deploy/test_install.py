import stat
import subprocess

import pytest

from register.outbox.queues import LANES
from tests.support.stack import DEPLOY, stage


def test_secrets_are_private_and_outlive_an_upgrade(tmp_path):
    def files():
        return {it: it.read_bytes() for it in (tmp_path / "etc/tsr").rglob("*") if it.is_file()}

    settings = stage(tmp_path, "tsr.example")
    first = files()
    assert {stat.S_IMODE(it.stat().st_mode) for it in first} == {0o600}
    keys = [settings[f"TSR_{it}"] for it in ("SECRET_KEY", "CHECKPOINT_KEY", "METRICS_TOKEN")]
    assert [len(it) for it in set(keys)] == [64] * 3
    assert "tsr_owner" not in str(settings)

    assert (stage(tmp_path, "tsr.example"), files()) == (settings, first)
    with pytest.raises(subprocess.CalledProcessError):
        stage(tmp_path, "tsr.exam")


def test_the_units_and_the_compose_file_start_a_worker_for_every_lane():
    target, compose = (DEPLOY / "systemd/tsr.target").read_text(), (DEPLOY / "docker/compose.yaml").read_text()
    assert [it for it in LANES if f"tsr-worker@{it}.service" in target and f"--lanes {it} " in compose] == list(LANES)
