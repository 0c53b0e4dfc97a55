import errno
from argparse import ArgumentParser
from typing import Any

from django.conf import settings
from django.core.management import BaseCommand, CommandError
from django.core.wsgi import get_wsgi_application
from django.db import connection
from django.db.migrations.executor import MigrationExecutor
from waitress import create_server

from register.outbox import jobs


class Command(BaseCommand):
    help = "Serves the pages and the API on 127.0.0.1. Without REDIS_URL it also does the background work."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--port", type=int, default=8000)

    def handle(self, *args: Any, port: int, **options: Any) -> None:
        executor = MigrationExecutor(connection)
        if executor.migration_plan(executor.loader.graph.leaf_nodes()):
            raise CommandError("The database is new or from an earlier release. Run `tsr migrate` first.")
        connection.close()
        if not settings.BASE_URL_GIVEN:
            settings.BASE_URL = f"http://127.0.0.1:{port}"
        try:
            # The forwarded protocol passes through: only a proxy on this machine can reach the port.
            server = create_server(
                get_wsgi_application(), host="127.0.0.1", port=port, threads=8, clear_untrusted_proxy_headers=False
            )
        except (OSError, ValueError, OverflowError) as error:
            taken = getattr(error, "errno", None) == errno.EADDRINUSE
            why = "another program is using it" if taken else error
            raise CommandError(f"Cannot listen on port {port}: {why}. Choose another with --port.") from error
        if not settings.REDIS_URL:
            jobs.work_in_process()
        self.stdout.write(f"Serving on http://127.0.0.1:{port}/")
        self.stdout.flush()
        server.run()
