import asyncio
import threading
from concurrent.futures import ThreadPoolExecutor
from http.server import BaseHTTPRequestHandler, HTTPServer
from select import select

from register.push import health_checks


class Ready(BaseHTTPRequestHandler):
    def do_GET(self):
        self.send_response(200)
        self.end_headers()

    def log_message(self, *args):
        pass


def test_a_web_service_with_a_backlog_counts_as_serving_while_it_answers(settings, monkeypatch):
    """The service answers only when told to, and then only its oldest question."""

    async def probe(web):
        prober = health_checks.Prober()
        monkeypatch.setattr(health_checks, "PATIENCE_SECONDS", 0.01)
        silent = await prober.any_serving()
        while not select([web], [], [], 0)[0]:
            await asyncio.sleep(0.01)
        monkeypatch.setattr(health_checks, "PATIENCE_SECONDS", 15)
        threading.Thread(target=web.handle_request).start()
        behind = await prober.any_serving()
        monkeypatch.setattr(health_checks, "PATIENCE_SECONDS", 0.01)
        return silent, behind, await prober.any_serving()

    with HTTPServer(("127.0.0.1", 0), Ready) as web, ThreadPoolExecutor() as apart:  # Playwright may hold this loop
        settings.PUSH_WEB_URLS = [f"http://127.0.0.1:{web.server_port}"]
        assert apart.submit(asyncio.run, probe(web)).result() == (False, True, False)
