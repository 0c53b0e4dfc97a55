"""A real mail server, a real SMS gateway, and a server that never answers. Each has a port before it is up."""

import asyncio
import email
import email.policy
import json
import socket
import threading
from contextlib import suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

from aiosmtpd.controller import Controller

from tests.support.servers import free_port


class MailServer:
    def __init__(self):
        self.port, self.received, self.answer, self.controller = free_port(), [], "250 OK", None
        self.url = f"smtp://127.0.0.1:{self.port}"
        self.stalls_at = ""

    async def stall(self, step):
        if step == self.stalls_at:
            await asyncio.Event().wait()

    async def handle_RCPT(self, server, session, envelope, address, options):
        await self.stall("RCPT")
        if address.startswith("gone@"):
            return "550 No such user"
        envelope.rcpt_tos.append(address)
        return "250 OK"

    async def handle_DATA(self, server, session, envelope):
        if self.answer.startswith("250"):
            mail = email.message_from_bytes(envelope.content, policy=email.policy.default)
            self.received.append((envelope.rcpt_tos, mail))
        await self.stall("DATA")
        return self.answer

    def start(self):
        self.controller = Controller(self, "127.0.0.1", self.port, server_hostname="localhost", ready_timeout=60)
        self.controller.start()

    def close(self):
        if self.controller:
            self.controller.stop()


class Gateway:
    def __init__(self):
        self.port, self.received, self.status, self.server = free_port(), [], 200, None
        self.url = f"http://127.0.0.1:{self.port}/send?account=1"
        self.body, self.before_answering = "", lambda sms: None

    def start(self):
        gateway = self

        class Handler(BaseHTTPRequestHandler):
            def do_POST(self):
                body = json.loads(self.rfile.read(int(self.headers.get("Content-Length", 0))) or "{}")
                gateway.received.append({**body, "path": self.path, "token": self.headers["Authorization"]})
                gateway.before_answering(body)
                with suppress(ConnectionError):
                    self.send_response(gateway.status)
                    self.send_header("Location", "/elsewhere")
                    self.end_headers()
                    self.wfile.write(gateway.body.encode())

            do_GET = do_POST

            def log_message(self, *args):
                pass

        self.server = ThreadingHTTPServer(("127.0.0.1", self.port), Handler)
        threading.Thread(target=self.server.serve_forever, args=[0.02], daemon=True).start()

    def close(self):
        if self.server:
            self.server.shutdown()
            self.server.server_close()


def silent_at(port):
    """Takes connections, and says nothing."""
    return socket.create_server(("127.0.0.1", port))
