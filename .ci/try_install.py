"""Installs the product in a new venv outside the checkout, and uses its demo: pages, static files and PDFs.

python .ci/try_install.py dist/*.whl
python .ci/try_install.py "git+file://$PWD"
"""

import json
import os
import re
import socket
import subprocess
import sys
import tempfile
import time
import urllib.request
import venv
from http.cookiejar import CookieJar
from pathlib import Path
from urllib.parse import urlencode

POSTS = ("MDJ", "SE", "CONTROL", "ADMIN", "DRM")


class Browser:
    def __init__(self, base: str) -> None:
        self.base = base
        handlers = urllib.request.ProxyHandler({}), urllib.request.HTTPCookieProcessor(CookieJar())
        self.opener = urllib.request.build_opener(*handlers)

    def get(self, path: str, form: dict[str, str] | None = None, language: str = "en") -> bytes:
        """Waits for a server that is starting and a PDF that is being made."""
        request = urllib.request.Request(self.base + path, form and urlencode(form).encode())
        request.add_header("Accept-Language", language)
        deadline = time.monotonic() + 180
        while time.monotonic() < deadline:
            try:
                with self.opener.open(request) as reply:
                    if reply.status == 200:
                        return reply.read()
            except urllib.error.URLError as error:
                if not isinstance(error.reason, ConnectionRefusedError):
                    raise SystemExit(f"{path}: {error}") from error
            time.sleep(0.3)
        raise SystemExit(f"{path} never answered")

    def sign_in(self, staff_id: str) -> str:
        [token, *_] = re.findall(r'name="csrfmiddlewaretoken" value="(\w+)"', self.get("/sign-in").decode())
        return self.get("/sign-in", {"username": staff_id, "password": "demo", "csrfmiddlewaretoken": token}).decode()


def use(base: str) -> None:
    static = set()
    for staff_id in POSTS:
        browser = Browser(base)
        home = browser.sign_in(staff_id)
        assert "Sign out" in home, f"{staff_id} could not sign in"
        static.update(re.findall(r'"(/static/[^"]+)"', home))
    assert static
    assert all(map(browser.get, static))
    entries, page = [], {"next": base + "/api/v1/sections/KSP-NDG/entries"}
    while page["next"]:
        page = json.loads(browser.get(page["next"].removeprefix(base)))
        entries += page["results"]
    form = next(form for entry in entries for form in entry["forms"])
    for path in (form["url"], f"/api/v1/registers/KSP/KSP-NDG/{entries[0]['at'][:10]}.pdf"):
        assert browser.get(path).startswith(b"%PDF"), f"{path} is not a PDF"
    print(f"{len(POSTS)} home pages, {len(static)} static files and 2 PDFs work")


def main(requirement: str) -> None:
    with tempfile.TemporaryDirectory() as folder, socket.socket() as probe:
        venv.create(Path(folder, "venv"), with_pip=True)
        programs = Path(folder, "venv", "bin")
        subprocess.run([programs / "pip", "install", "-qq", "--no-compile", requirement], check=True)
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
        probe.close()
        env = {"PATH": os.defpath, "HOME": folder}
        with subprocess.Popen([programs / "tsr", "demo", "--port", str(port)], cwd=folder, env=env) as demo:
            try:
                use(f"http://127.0.0.1:{port}")
            finally:
                demo.kill()


if __name__ == "__main__":
    main(sys.argv[1])
