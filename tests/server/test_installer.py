import re
import shutil
import threading
from contextlib import closing, contextmanager
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest

from tests.deploy.scraping import samples
from tests.install import main_job
from tests.server.debian import HOME, Debian
from tests.server.supplies import DEBIANS

NIGHTLY = "/var/backups/tsr/nightly"


@pytest.mark.parametrize("debian", DEBIANS)
def test_a_fresh_install_and_its_restore_on_another_server(debian, mail_server, tmp_path):
    with closing(Debian(tmp_path / "first", debian)) as server:
        server.bring_this_release(with_git=False)
        main_job.become_first_admin(server, server.install().stdout)
        mail_server.start()
        server.set(EMAIL_URL=mail_server.url, TSR_BACKUP_KEEP_DAYS=2)
        server.sh("systemctl restart tsr.target")
        server.await_service()
        main_job.import_the_railway(server)
        ticket, pdf = main_job.all_of_it(server, mail_server)
        server.tsr("checkpoint")
        entries = [it["hash"] for it in server.talk().entries()]

        archive = shutil.copy(the_timers_back_up_and_verify(server), tmp_path)
        the_sandboxed_web_sees_what_the_alerts_need(server)
        a_failed_backup_removes_no_old_one(server)
        it_all_comes_back_after_a_restart(server)
        keys = dict(re.findall(r"^(TSR_\w+_KEY)='?(\w+)", server.path("/etc/tsr/tsr.env").read_text(), re.MULTILINE))

    with closing(Debian(tmp_path / "second", debian)) as other:  # by the steps in docs/operations.md
        other.bring_this_release(with_git=True)
        other.install()
        other.sh("systemctl stop tsr.target")
        other.set(**keys)
        shutil.copy(archive, other.cwd / "backup.zip")
        other.sh("install -o tsr-owner -m 600 backup.zip /var/backups/tsr/")
        assert (
            f"{len(entries)} entries in 8 sections hold" in other.tsr("restore", "/var/backups/tsr/backup.zip").stdout
        )
        other.sh("systemctl start tsr.target")
        other.await_service()
        other.tokens = server.tokens
        main_job.sign_in(other, "FIRST")
        assert [it["hash"] for it in other.talk().entries()] == entries
        assert other.call("AAA", "GET", ticket) == (200, pdf)
        other.talk().run("12603")
        main_job.made(other, "BBB", main_job.address_of(other.talk().ticket("12605")))


def the_timers_back_up_and_verify(server):
    timers = server.sh("TZ=Asia/Kolkata systemctl list-timers --no-legend 'tsr-*'").stdout
    assert re.search(r"02:30:00 IST .* tsr-backup.service", timers)
    assert re.search(r"03:00:00 IST .* tsr-verify.service", timers)
    server.sh(f"cd {NIGHTLY}; rm -f *; touch tsr-2020-01-0{{1,2}}-023000.zip; systemctl start tsr-backup tsr-verify")
    kept, new = sorted(server.path(NIGHTLY).iterdir())
    assert kept.name == "tsr-2020-01-02-023000.zip"
    assert "entries in 8 sections hold" in server.sh("journalctl --sync; journalctl --unit tsr-verify").stdout
    assert "Permission denied" in server.sh(f"/usr/sbin/runuser --user tsr ls {NIGHTLY}", check=False).stdout
    return new


def the_sandboxed_web_sees_what_the_alerts_need(server):
    ask = 'curl -sS --noproxy "*" -H "Authorization: Bearer $TSR_METRICS_TOKEN" http://127.0.0.1:8001/metrics'
    found = dict(samples(server.sh(f". /etc/tsr/tsr.env; {ask}").stdout.encode()))
    ages = ("backup_age_seconds", "verify_age_seconds", "beat_silent_seconds", "worker_silent_seconds urgent")
    assert max(found[f"tsr_{it}"] for it in ages) < 600
    assert found["tsr_disk_free_bytes /var/backups/tsr"] and found["tsr_disk_free_bytes /var/lib/postgresql"]
    assert round(found["tsr_certificate_left_seconds"] / 86400) == 365


def a_failed_backup_removes_no_old_one(server):
    server.sh(f"touch {NIGHTLY}/tsr-2019-01-01-023000.zip; systemctl stop postgresql")
    before = set(server.path(NIGHTLY).iterdir())
    assert server.sh("systemctl start tsr-backup", check=False).returncode
    assert "tsr-backup.service" in server.sh("systemctl --failed").stdout
    assert set(server.path(NIGHTLY).iterdir()) == before


def it_all_comes_back_after_a_restart(server):
    server.power_off()
    server.boot()
    server.await_service()
    server.tsr("check_workers")
    server.sh("systemctl is-active tsr-backup.timer; systemctl is-active tsr-verify.timer")


def test_an_upgrade_from_the_first_release(mail_server, tmp_path):
    with closing(Debian(tmp_path, "bookworm")) as server:
        server.bring_the_first_release()
        server.install("first", before="PATH=$PATH:/usr/sbin")
        assert "runuser: not found" in server.tsr("verify", check=False).stdout
        server.sh("ln -s /usr/sbin/runuser /usr/local/bin")
        main_job.import_the_railway(server)
        server.sh("rm /usr/local/bin/runuser")
        server.sh("echo '30 2 * * * root /usr/local/sbin/tsr backup /var/backups/tsr' >/etc/cron.d/tsr")
        mail_server.start()
        server.set(EMAIL_URL=mail_server.url)
        ticket = main_job.work_until_a_ticket(server.talk().take_charge())
        assert "No module named 'packaging'" in server.sh("journalctl --unit tsr-worker@urgent").stdout
        assert (server.call("AAA", "GET", ticket)[0], mail_server.received) == (202, [])
        entries, settings = server.talk().entries(), server.path("/etc/tsr/tsr.env").read_text()

        server.bring_this_release(with_git=True)
        with stations_at_work(server.talk("BBB-CCC").take_charge()) as answers:
            printed = server.install().stdout
        assert set(answers) == {201}
        assert "Remove the backup from /etc/cron.d/tsr" in printed
        assert "The administrator ADMIN sets a password" in printed
        assert server.path("/etc/tsr/tsr.env").read_text() == settings
        assert [it["hash"] for it in server.talk().entries()] == [it["hash"] for it in entries]
        main_job.the_ticket(server, ticket)
        main_job.the_engineer_is_told(server, mail_server)
        server.tsr("backup", "/var/backups/tsr")
        server.sh("systemctl start tsr-backup tsr-verify")
        assert len(list(server.path(NIGHTLY).iterdir())) == 1
        the_sandboxed_web_sees_what_the_alerts_need(server)


@contextmanager
def stations_at_work(talk):
    """Gives the status of every entry that is sent meanwhile."""
    answers, over = [], threading.Event()

    def work():
        while not over.wait(0.2):
            for action, fields in (("enquire", {"train": "12599"}), ("withdraw", {})):
                try:
                    answers.append(talk.send(talk.up_from, action, line="up", **fields)[0])
                except OSError as error:
                    answers.append(repr(error))

    station = threading.Thread(target=work)
    station.start()
    try:
        yield answers
    finally:
        over.set()
        station.join()


def test_the_installer_says_what_went_wrong(tmp_path):
    with closing(Debian(tmp_path, "bookworm")) as server:
        server.bring_this_release(with_git=False)
        a_port_that_is_taken_fails_the_install(server)
        for unit in ("tsr-worker@messages", "tsr-beat"):
            a_unit_that_dies_fails_the_install(server, unit)
        a_failed_build_leaves_the_running_release(server)
        a_second_server_needs_no_beat(server)


def a_port_that_is_taken_fails_the_install(server):
    with HTTPServer(("127.0.0.1", 443), BaseHTTPRequestHandler) as other_program:
        threading.Thread(target=other_program.serve_forever, daemon=True).start()
        done = server.install(check=False)
        other_program.shutdown()
    assert done.returncode == 1 and "nginx did not become ready" in done.stdout


def a_unit_that_dies_fails_the_install(server, unit):
    folder = server.path(f"/etc/systemd/system/{unit}.service.d")
    folder.mkdir()
    (folder / "broken.conf").write_text("[Service]\nExecStart=\nExecStart=/usr/bin/python3 -c 'import not_declared'\n")
    done = server.install(check=False)
    assert done.returncode == 1
    assert re.findall(r"(\S+) does not stay running", done.stdout) == [unit]
    assert "No module named 'not_declared'" in done.stdout
    assert "Serving" not in done.stdout
    shutil.rmtree(folder)


def a_failed_build_leaves_the_running_release(server):
    before = server.sh("ls -l /opt/tsr").stdout
    server.sh(f"cp -r {HOME}/this {HOME}/unlocked")
    server.sh(f"""sed -i 's/^dependencies = \\[/&"not-locked",/' {HOME}/unlocked/pyproject.toml""")
    done = server.install("unlocked", check=False)
    assert done.returncode == 1 and "Run: make lock" in done.stdout
    assert server.sh("ls -l /opt/tsr").stdout == before
    assert server.call(None, "GET", "/readyz")[0] == 200


def a_second_server_needs_no_beat(server):
    server.sh("systemctl mask --now tsr-beat tsr-backup.timer tsr-verify.timer")
    server.sh("systemd-run --unit the-first-servers-beat /usr/local/sbin/tsr beat")
    assert "/admin/first/" in server.install().stdout.split()[-1]
    assert server.sh("systemctl is-active tsr-beat tsr-backup.timer tsr-verify.timer", check=False).returncode
