"""A lean HTTP/1.1 client. The load is made on the cores that serve it, and a library's client would cost as much as
the request that it measures.
"""

import asyncio
import json
import ssl
from collections.abc import AsyncGenerator, AsyncIterator

from bench.traffic import Dialogue


class Client:
    """Over TLS it is a browser, and keeps its connections. Without, it is nginx, which opens one for each request."""

    def __init__(self, port: int, tls: ssl.SSLContext | None = None) -> None:
        self.port, self.tls = port, tls
        self._idle: list[tuple[asyncio.StreamReader, asyncio.StreamWriter]] = []

    async def ask(self, path: str, credentials: str, body: bytes = b"") -> tuple[int, bytes]:
        reader, writer = await self._send(path, credentials, body)
        status, headers = await _head(reader)
        if b"transfer-encoding" in headers:
            content = b"".join([chunk async for chunk in _chunks(reader)])
        else:
            content = await reader.readexactly(int(headers.get(b"content-length", 0)))
        if headers.get(b"connection") == b"keep-alive":
            self._idle.append((reader, writer))
        else:
            writer.close()
        return status, content

    async def events(self, path: str, credentials: str) -> AsyncGenerator[bytes]:
        """Each server-sent event of a stream."""
        reader, writer = await self._send(path, credentials)
        try:
            if (status := (await _head(reader))[0]) != 200:
                raise RuntimeError(f"{path} answered {status}")
            rest = b""
            async for chunk in _chunks(reader):
                *whole, rest = (rest + chunk).split(b"\n\n")
                for event in whole:
                    yield event
        finally:
            writer.transport.abort()

    async def enter(self, dialogue: Dialogue, tokens: dict[str, str]) -> None:
        """Records a section's next entry. Anything but its acceptance ends the run."""
        request = dialogue.request()
        credentials = f"Authorization: Token {tokens[request['station']]}"
        status, content = await self.ask(dialogue.route, credentials, json.dumps(request).encode())
        if status != 201:
            raise RuntimeError(f"{dialogue.route} answered {status}: {content!r}")
        dialogue.answered(json.loads(content).get("pn"))

    def close(self) -> None:
        while self._idle:
            self._idle.pop()[1].transport.abort()

    async def _send(
        self, path: str, credentials: str, body: bytes = b""
    ) -> tuple[asyncio.StreamReader, asyncio.StreamWriter]:
        self._idle = [it for it in self._idle if not it[0].at_eof()]
        if self._idle:
            reader, writer = self._idle.pop()
        else:
            reader, writer = await asyncio.open_connection("127.0.0.1", self.port, ssl=self.tls)
        lines = [f"{'POST' if body else 'GET'} {path} HTTP/1.1", f"Host: 127.0.0.1:{self.port}", credentials]
        lines += ["Content-Type: application/json", f"Content-Length: {len(body)}"] if body else []
        lines += [] if self.tls else ["X-Forwarded-Proto: https", "Connection: close"]
        writer.write("\r\n".join([*lines, "", ""]).encode() + body)
        return reader, writer


async def _head(reader: asyncio.StreamReader) -> tuple[int, dict[bytes, bytes]]:
    first, *lines = (await reader.readuntil(b"\r\n\r\n")).lower().splitlines()
    return int(first.split()[1]), {name: value for name, _, value in (line.partition(b": ") for line in lines)}


async def _chunks(reader: asyncio.StreamReader) -> AsyncIterator[bytes]:
    while size := int(await reader.readline(), 16):
        yield (await reader.readexactly(size + 2))[:-2]
    await reader.readline()
