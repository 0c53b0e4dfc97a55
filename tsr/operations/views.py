import logging
import os

from django.conf import settings
from django.db import Error, connection
from django.db.migrations.executor import MigrationExecutor
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.utils.crypto import constant_time_compare
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe
from prometheus_client import CONTENT_TYPE_PLAIN_0_0_4, CollectorRegistry, generate_latest
from prometheus_client.multiprocess import MultiProcessCollector

from register.durability import standby
from tsr.operations.counting import COUNTED
from tsr.operations.gauges import Gauges

log = logging.getLogger(__name__)
_migrated = False  # reading the migrations is slow, and once applied they stay so


@never_cache
@require_safe
def readyz(request: HttpRequest) -> HttpResponse:
    """Whether this process could record an entry. Redis is left out, since an entry does not need it."""
    try:
        database = _database()
    except Error as error:
        log.error("The database failed: %s", error)
        database = "unreachable"
    return JsonResponse({"ready": database == "ok", "database": database}, status=200 if database == "ok" else 503)


def _database() -> str:
    global _migrated
    with connection.cursor() as cursor:
        cursor.execute("SHOW transaction_read_only" if connection.vendor == "postgresql" else "PRAGMA query_only")
        if cursor.fetchone()[0] in ("on", 1):
            return "read_only"
    if standby.is_absent():
        return "standby_absent"
    if not _migrated:
        executor = MigrationExecutor(connection)
        _migrated = not executor.migration_plan(executor.loader.graph.leaf_nodes())
    return "ok" if _migrated else "not_migrated"


@never_cache
@require_safe
def metrics(request: HttpRequest) -> HttpResponse:
    if not settings.METRICS_TOKEN:
        raise Http404
    if not constant_time_compare(request.headers.get("Authorization", ""), f"Bearer {settings.METRICS_TOKEN}"):
        return HttpResponse(status=401, headers={"WWW-Authenticate": "Bearer"})
    registry = CollectorRegistry()
    registry.register(MultiProcessCollector(None) if "PROMETHEUS_MULTIPROC_DIR" in os.environ else COUNTED)
    registry.register(Gauges())
    return HttpResponse(generate_latest(registry), content_type=CONTENT_TYPE_PLAIN_0_0_4)
