"""The metrics that need no database: how the background work went, the disks, and the certificate."""

import logging
import shutil
import ssl
from collections.abc import Iterator
from urllib.parse import urlsplit

from cryptography import x509
from django.conf import settings
from django.utils import timezone
from prometheus_client.core import GaugeMetricFamily

from register import status_marks
from register.outbox.queues import LANES
from tsr.operations import counting

log = logging.getLogger(__name__)
TLS_TIMEOUT = 2

_AGES = {
    "tsr_backup_age_seconds": (status_marks.BACKED_UP, "Time since a backup was last made."),
    "tsr_checkpoint_age_seconds": (status_marks.SIGNED, "Time since the checkpoints were last brought up to date."),
    "tsr_verify_age_seconds": (status_marks.VERIFIED, "Time since the whole register was last verified to the end."),
}
_FAULTS = {
    "tsr_checkpoint_contradicted": (status_marks.CONTRADICTED, "Whether the last signing met a contradiction."),
    "tsr_verify_failed": (status_marks.VERIFY_FAILED, "Whether verification has failed, and not passed since."),
}


def collect() -> Iterator[GaugeMetricFamily]:
    yield GaugeMetricFamily("tsr_web_uptime_seconds", "Time since this web service began to count.", counting.uptime())
    yield GaugeMetricFamily("tsr_checkpoint_interval_seconds", "Time between signings.", settings.CHECKPOINT_SECONDS)
    try:
        marks = [*_outcomes(), *_heartbeats()]
    except OSError as error:
        log.error("The files folder cannot be read: %s", error)
        marks = []
    yield GaugeMetricFamily("tsr_files_up", "Whether the files folder could be read at this scrape.", bool(marks))
    yield from marks
    yield from _disks()
    yield from _certificate()


def _outcomes() -> Iterator[GaugeMetricFamily]:
    for name, (mark, meaning) in _AGES.items():
        yield GaugeMetricFamily(name, meaning, status_marks.age(mark))
    for name, (mark, meaning) in _FAULTS.items():
        yield GaugeMetricFamily(name, meaning, status_marks.is_present(mark))


def _heartbeats() -> Iterator[GaugeMetricFamily]:
    if not settings.REDIS_URL:  # `tsr serve` then does the work itself
        return
    workers = GaugeMetricFamily("tsr_worker_silent_seconds", "Time since a worker's heartbeat.", labels=["lane"])
    for lane in LANES:
        workers.add_metric([lane], status_marks.age(status_marks.worker(lane)))
    yield workers
    yield GaugeMetricFamily("tsr_beat_silent_seconds", "Time since beat's sweep.", status_marks.age(status_marks.BEAT))


def _disks() -> Iterator[GaugeMetricFamily]:
    """A disk can be measured through a folder that the service may not open, such as that of the backups."""
    free = GaugeMetricFamily("tsr_disk_free_bytes", "Room left on a folder's disk.", labels=["folder"])
    size = GaugeMetricFamily("tsr_disk_size_bytes", "Size of a folder's disk.", labels=["folder"])
    folders = [settings.DATA_DIR, settings.MEDIA_ROOT, settings.CHECKPOINT_DIR, *settings.WATCHED_FOLDERS]
    for folder in dict.fromkeys(map(str, folders)):
        try:
            usage = shutil.disk_usage(folder)
        except FileNotFoundError:  # not made yet, or on another server
            continue
        except OSError as error:
            log.warning("The disk of %s cannot be measured: %s", folder, error)
            continue
        free.add_metric([folder], usage.free)
        size.add_metric([folder], usage.total)
    yield from (free, size)


def _certificate() -> Iterator[GaugeMetricFamily]:
    """It is asked of nginx, because the service may not read its file, and a new file counts only once it is served."""
    if not settings.TLS_ADDRESS:
        return
    try:
        address = urlsplit(f"//{settings.TLS_ADDRESS}")
        served = ssl.get_server_certificate((address.hostname or "", address.port or 443), timeout=TLS_TIMEOUT)
        left = x509.load_pem_x509_certificate(served.encode()).not_valid_after_utc - timezone.now()
    except (OSError, ValueError) as error:
        log.warning("TSR_TLS_ADDRESS gave no certificate: %s", error)
        left = None
    yield GaugeMetricFamily("tsr_tls_up", "Whether nginx gave its certificate at this scrape.", left is not None)
    if left is not None:
        yield GaugeMetricFamily("tsr_certificate_left_seconds", "Time until it expires.", left.total_seconds())
