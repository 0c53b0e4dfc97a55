"""The shipped nginx configuration, in front of small stand-ins for the web services."""

import http.client
import json
import secrets
import shutil
import socket
import socketserver
import struct
import threading
from contextlib import ExitStack, closing, contextmanager, suppress
from functools import partial
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from string import Template
from uuid import uuid4

import pytest
import yaml

from tests.support.servers import free_port, wait_for
from tests.support.stack import DEPLOY, Stack

COMPOSE = yaml.safe_load((DEPLOY / "docker/compose.yaml").read_text())["services"]


class SaysItsAddress(BaseHTTPRequestHandler):
    def do_GET(self):
        self.send_response(200)
        self.end_headers()
        self.wfile.write(self.server.server_address[0].encode())

    do_POST = do_PUT = do_GET

    def log_message(self, *words):
        pass


class Names(socketserver.BaseRequestHandler):
    """Answers from the server's `addresses`, with the ten minutes' life that Docker gives its answers."""

    def handle(self):
        query, sender = self.request
        found = self.server.addresses.get(query[13 : 13 + query[12]].decode(), [])
        records = [struct.pack("!HHHIH", 0xC00C, 1, 1, 600, 4) + socket.inet_aton(it) for it in found]
        header = query[:2] + struct.pack("!5H", 0x8180, 1, len(found), 0, 0)
        sender.sendto(header + query[12:] + b"".join(records), self.client_address)


@contextmanager
def serving(server):
    with server:
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        try:
            yield server
        finally:
            server.shutdown()


def web_at(address, port):
    return serving(ThreadingHTTPServer((address, port), SaysItsAddress))


@pytest.fixture
def front(tmp_path):
    with closing(Stack(tmp_path, "", "")) as stack:
        yield stack


def start(front):
    front.start_nginx()
    wait_for(lambda: front.call(None, "GET", "/metrics"), "nginx", errors=[OSError])


def sent(front, method, path, source="127.0.0.1", **request):
    connection = http.client.HTTPSConnection(
        "127.0.0.1", front.port, context=front.tls, timeout=30, source_address=(source, 0)
    )
    connection.request(method, path, **request)
    return closing(connection)


def answer(front, *words, **request):
    with sent(front, *words, **request) as connection, connection.getresponse() as reply:
        return reply.status, reply.read().decode()


def logged(front):
    return [json.loads(line) for line in (front.folder / "access.log").read_text().splitlines()]


def test_a_whole_shift_signs_in_from_one_address_and_a_flood_is_refused(front):
    def flood(count):
        for _ in range(count):
            waiting.enter_context(sent(front, "POST", "/sign-in"))

    def prompt_answer(method, path):
        """None if the request took a place that had just come free in the queue."""
        connection = waiting.enter_context(sent(front, method, path))
        connection.sock.settimeout(0.2)
        with suppress(TimeoutError), connection.getresponse() as reply:
            return reply.status, reply.read().decode()
        return None

    with web_at("127.0.0.1", front.web_ports[0]), ExitStack() as waiting:
        start(front)
        assert {answer(front, "POST", "/sign-in")[0] for _ in range(30)} == {200}
        flood(120)
        assert "429" not in {it["status"] for it in logged(front)}

        flood(30)
        paths = ("/sign-in", "/sign%2Din?next=/", "/password", "/password/MQ/new", "/admin/first/key")
        for method, path in [("PUT", "/sign-in"), *(("POST", it) for it in paths)]:
            status, page = wait_for(partial(prompt_answer, method, path), "a refusal")
            assert status == 429 and "Wait a minute" in page and "एक मिनट" in page, path

        assert answer(front, "POST", "/sign-in", source="127.0.0.2")[0] == 200
        assert answer(front, "GET", "/sign-in")[0] == 200
        assert answer(front, "POST", "/api/v1/sections/AAA-BBB/entries")[0] == 200


def test_no_key_reaches_either_log(front):
    start(front)
    form, link = uuid4(), secrets.token_urlsafe(32)
    paths = {
        f"/api/v1/forms/{form}": "/api/v1/forms/*",
        f"/api/v1/forms/{form}.pdf": "/api/v1/forms/*",
        f"/api/v1/forms/{form.hex}/": "/api/v1/forms/*",
        f"/api/v1/exports/{form}/file": "/api/v1/exports/*",
        f"/api/v1/forms%2F{form}": "/api/v1/*",
        f"/static/../check/{form}/1": "/static/../check/*",
        f"/check/{form}/1": "/check/*",
        f"/password/MQ/{link}": "/password/*",
        f"/sign-in?next=/check/{form}/1": "/sign-in",
        f"/api/v1/sections/AAA-BBB/entries?key={link}": "/api/v1/sections/AAA-BBB/entries",
    }
    referer = {"Referer": f"{front.url}/admin/first/{link}"}
    for path in paths:
        answer(front, "GET", path, headers=referer)
    shutil.rmtree(front.folder / "client_body")  # to nginx, this is as grave as a full disk
    assert answer(front, "POST", f"/check/{form}/1", body=bytes(30_000), headers=referer)[0] == 500

    wait_for(lambda: logged(front)[-1]["status"] == "500", "nginx's log")
    logs = "".join(it.read_text() for it in (front.folder / "error.log", front.folder / "access.log", front.log))
    assert not [it for it in (str(form), form.hex, link) if it in logs]
    assert [it["path"] for it in logged(front)[1:-1]] == list(paths.values())


def test_under_docker_it_follows_containers_to_their_new_addresses(front):
    port = free_port()
    given = {name: it.replace(":8000", f":{port}") for name, it in COMPOSE["nginx"]["environment"].items()}
    [alias] = {it for web in ("web-1", "web-2") for it in COMPOSE[web]["networks"]["default"]["aliases"]}
    with serving(socketserver.UDPServer(("127.0.0.1", 0), Names)) as names:
        names.addresses = {alias: ["127.0.0.2"], "push": ["127.0.0.2"]}
        template = Template((DEPLOY / "nginx.conf.template").read_text())
        conf = template.safe_substitute(given | {"TSR_HOST": "127.0.0.1"})
        (front.root / "etc/nginx/nginx.conf").write_text(
            conf.replace("127.0.0.11", f"127.0.0.1:{names.server_address[1]}")
        )
        start(front)

        def answers():
            return {answer(front, "POST", path)[1] for path in ("/console", "/push") * 4}

        with web_at("127.0.0.2", port):
            assert answers() == {"127.0.0.2"}
        assert answer(front, "GET", "/console")[0] == 503
        names.addresses = {alias: ["127.0.0.3", "127.0.0.4"], "push": ["127.0.0.3"]}  # the second web is not up yet
        with web_at("127.0.0.3", port):
            wait_for(lambda: answers() == {"127.0.0.3"}, "the new address", seconds=20)


def test_every_containers_log_is_rotated():
    unbounded = [name for name, it in COMPOSE.items() if "max-size" not in it.get("logging", {}).get("options", {})]
    assert unbounded == []
