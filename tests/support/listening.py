"""A console's end of the push stream."""

import http.client
import json
from urllib.parse import urlsplit


class Stream:
    def __init__(self, url, session="", sections="", tls=None):
        address = urlsplit(url)
        if tls:
            self.connection = http.client.HTTPSConnection(address.netloc, timeout=30, context=tls)
        else:
            self.connection = http.client.HTTPConnection(address.netloc, timeout=30)
        self.connection.request(
            "GET", f"{address.path}?sections={sections}", headers={"Cookie": f"sessionid={session}"}
        )
        self.reply = self.connection.getresponse()
        self.status = self.reply.status
        self.serving = None  # as the last ping had it

    def event(self):
        """A section and its seq, or "ping", or None once the stream has ended."""
        lines = dict(line.rstrip().decode().split(": ", 1) for line in iter(self._line, b""))
        if not lines:
            return None
        data = json.loads(lines["data"])
        self.serving = data.get("serving", self.serving)
        return lines.get("event") or (data["section"], data["seq"])

    def _line(self):
        return self.reply.readline().strip()

    def change(self, pings=30):
        """The next event that is not a ping."""
        for _ in range(pings):
            if (event := self.event()) != "ping":
                return event
        raise AssertionError("nothing came but pings")

    def close(self):
        self.connection.close()
