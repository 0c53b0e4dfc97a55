"""The alert rules, run by promtool over made-up hours. test_stack.py checks that their metrics exist."""

import re
import shutil
import subprocess

import pytest
import yaml

from tests.deploy.scraping import ALERTS, rules

ERRORS = 'tsr_responses_total{status="500"}'
FREE = 'tsr_disk_free_bytes{folder="/var/backups/tsr"}'
URGENT = 'tsr_worker_silent_seconds{lane="urgent"}'
DAY = 86400

# Each series has a value for each minute, in promtool's notation: `5+2x90` starts at 5 and adds 2 ninety times.
HEALTHY = {
    'up{job="tsr"}': "1x90",
    "tsr_database_up": "1x90",
    "tsr_standby_absent": "0x90",
    "tsr_clock_step_seconds": "0x90",
    "tsr_files_up": "1x90",
    "tsr_tls_up": "1x90",
    "tsr_web_uptime_seconds": "9000+60x90",
    ERRORS: "3x90",
    'tsr_responses_total{status="409"}': "0+1x90",
    'tsr_entry_seconds_bucket{le="0.25"}': "0+9x90",
    'tsr_entry_seconds_bucket{le="1"}': "0+9x90",
    'tsr_entry_seconds_bucket{le="+Inf"}': "0+9x90",
    **{f'tsr_outbox_oldest_seconds{{lane="{lane}"}}': "2x90" for lane in ("urgent", "messages", "bulk")},
    URGENT: "9x90",
    'tsr_worker_silent_seconds{lane="bulk"}': "9x90",
    "tsr_beat_silent_seconds": "9x90",
    "tsr_checkpoint_contradicted": "0x90",
    "tsr_verify_failed": "0x90",
    "tsr_checkpoint_interval_seconds": "900x90",
    "tsr_checkpoint_age_seconds": "0+60x15 " * 6,
    "tsr_backup_age_seconds": f"{DAY - 4800}+60x90",
    "tsr_verify_age_seconds": f"{DAY - 4800}+60x90",
    FREE: "300x90",
    'tsr_disk_size_bytes{folder="/var/backups/tsr"}': "1000x90",
    "tsr_certificate_left_seconds": f"{40 * DAY}-60x90",
}
NEVER = "Inf " * 91
RESTARTED = {"tsr_web_uptime_seconds": "9000+60x77 20+60x12"}

# What differs from a healthy service, and the one alert that is then firing at minute 80.
CASES = [
    ("all is well", {}, None),
    ("a clean restart", RESTARTED | {ERRORS: "3x77 0x12"}, None),
    ("the first error", {ERRORS: "0x78 1x11"}, "ServerErrors"),
    ("an error before the first scrape", RESTARTED | {ERRORS: "_x78 1x12"}, "ServerErrors"),
    ("as many errors after a restart as before", RESTARTED | {ERRORS: "1x90"}, "ServerErrors"),
    ("a dead web", {'up{job="tsr"}': "1x70 0x19"}, "WebDown"),
    ("a dead database", {"tsr_database_up": "1x70 0x19"}, "DatabaseDown"),
    ("an absent standby", {"tsr_standby_absent": "0x79 1x10"}, "StandbyAbsent"),
    ("a clock set back", {"tsr_clock_step_seconds": "0x79 -600x10"}, "ClockStepped"),
    ("a dead nginx", {"tsr_tls_up": "1x70 0x19"}, "NginxDown"),
    ("a lost mount", {"tsr_files_up": "1x70 0x19"}, "FilesUnreadable"),
    ("slow entries", {'tsr_entry_seconds_bucket{le="0.25"}': "0x90"}, "EntriesSlow"),
    ("a late ticket", {'tsr_outbox_oldest_seconds{lane="urgent"}': "40x90"}, "TicketsHeldUp"),
    ("a late message", {'tsr_outbox_oldest_seconds{lane="messages"}': "400x90"}, "MessagesHeldUp"),
    ("a late export", {'tsr_outbox_oldest_seconds{lane="bulk"}': "2000x90"}, "BulkWorkHeldUp"),
    ("a worker that dies while idle", {URGENT: "9x76 69+60x13"}, "WorkerDown"),
    ("a worker that never started", {URGENT: NEVER}, "WorkerDown"),
    ("a worker that is restarting", {URGENT: "9x79 69 9x9"}, None),
    ("a dead beat", {"tsr_beat_silent_seconds": "9x76 69+60x13"}, "BeatDown"),
    ("a contradiction", {"tsr_checkpoint_contradicted": "0x79 1x10"}, "CheckpointContradicted"),
    ("a failed verification", {"tsr_verify_failed": "0x79 1x10"}, "VerifyFailed"),
    ("signing has stopped", {"tsr_checkpoint_age_seconds": "0+60x90"}, "CheckpointsOld"),
    (
        "signing is set to be rare",
        {"tsr_checkpoint_age_seconds": "0+60x90", "tsr_checkpoint_interval_seconds": "7200x90"},
        None,
    ),
    ("a missed backup", {"tsr_backup_age_seconds": f"{DAY + 3000}+60x90"}, "BackupOld"),
    ("no backup ever", {"tsr_backup_age_seconds": NEVER}, "BackupOld"),
    ("no verification ever", {"tsr_verify_age_seconds": NEVER}, "VerifyOld"),
    ("a disk that is nearly full", {FREE: "90x90"}, "DiskFilling"),
    ("a disk that will be full within a day", {FREE: "400-1x90"}, "DiskFilling"),
    ("a certificate near its end", {"tsr_certificate_left_seconds": f"{29 * DAY}x90"}, "CertificateExpiring"),
    ("an expired certificate", {"tsr_certificate_left_seconds": "-60x90"}, "CertificateExpiring"),
]


def as_promtool_test(name, changes, alert):
    firing = [{"labels": f'{{alertname="{alert}"}}', "value": 1}] if alert else []
    return {
        "name": name,
        "interval": "1m",
        "input_series": [{"series": it, "values": values.strip()} for it, values in (HEALTHY | changes).items()],
        "promql_expr_test": [
            {"expr": 'count by (alertname) (ALERTS{alertstate="firing"})', "eval_time": "80m", "exp_samples": firing}
        ],
    }


@pytest.mark.skipif(not shutil.which("promtool"), reason="promtool is not installed")
def test_each_trouble_fires_its_own_alert_and_no_other(tmp_path):
    tests = {"rule_files": [str(ALERTS)], "tests": [as_promtool_test(*case) for case in CASES]}
    (tmp_path / "tests.yaml").write_text(yaml.safe_dump(tests))
    done = subprocess.run(["promtool", "test", "rules", tmp_path / "tests.yaml"], capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr


def test_every_alert_has_a_case_and_a_line_in_the_manual():
    manual = (ALERTS.parents[1] / "docs/operations.md").read_text()
    assert rules().keys() - {alert for *_, alert in CASES} == set()
    assert rules().keys() - set(re.findall(r"^\| `(\w+)`", manual, re.MULTILINE)) == set()
