"""The product as an operator runs it: real commands and processes, on a data folder of its own."""

import json
import os
import shutil
import ssl
import subprocess
import sys
import urllib.error
import urllib.request
from pathlib import Path

from tests.support.railway import Talk
from tests.support.servers import free_port, kill, wait_for

ROOT = Path(__file__).resolve().parents[2]


def direct_opener(tls=None, *handlers):
    """It ignores any proxy that the environment names."""
    direct = urllib.request.ProxyHandler({}), urllib.request.HTTPSHandler(context=tls)
    return urllib.request.build_opener(*direct, *handlers)


class Product:
    opener = direct_opener()
    inherited, cwd = os.environ, ROOT  # the environment and the working folder of its processes

    def __init__(self, folder, **settings):
        self.folder, self.data = folder, folder / "data"
        self.env = {
            **self.inherited,
            "TSR_DATA_DIR": str(self.data),
            "DJANGO_SETTINGS_MODULE": "tsr.settings",
            **settings,
        }
        self.program, self.port = ["manage.py"], free_port()
        self.url = f"http://127.0.0.1:{self.port}"
        self.log = folder / "processes.log"
        self.tokens, self.sessions, self.processes, self.server = {}, {}, [], None
        folder.mkdir(parents=True, exist_ok=True)

    def trust_the_certificate_under(self, root):
        """The one that the installer made there."""
        self.tls = ssl.create_default_context(cafile=root / "etc/tsr/tls/certificate.pem")
        self.opener = direct_opener(self.tls)

    def run(self, *words, check=True, **settings):
        command, env = list(map(str, words)), self.env | settings
        done = subprocess.run(command, env=env, cwd=self.cwd, capture_output=True, text=True, timeout=300)
        assert not check or done.returncode == 0, done.stdout + done.stderr
        return done

    def python(self, *words, check=True):
        return self.run(sys.executable, *words, check=check)

    def tsr(self, *words, check=True):
        return self.python("manage.py", *words, check=check)

    def seed(self):
        keys = json.loads(self.python("-m", "tests.support.seed").stdout)
        self.tokens, self.sessions = keys["tokens"], keys["sessions"]
        return self

    def copy_from(self, seeded):
        shutil.copytree(seeded.data, self.data)
        self.tokens, self.sessions = seeded.tokens, seeded.sessions
        return self

    def spawn(self, *words):
        return self.launch([sys.executable, *self.program, *map(str, words)])

    def launch(self, command, **settings):
        with self.log.open("ab") as log:
            env = self.env | settings
            process = subprocess.Popen(command, env=env, cwd=self.cwd, stdout=log, stderr=log, start_new_session=True)
        self.processes.append(process)
        return process

    def serve(self, command="serve", *options):
        self.server = self.spawn(command, "--port", self.port, *options)

        def answers():
            assert self.server.poll() is None, self.log.read_text()
            return self.call(None, "GET", "/healthz")[0] == 200

        wait_for(answers, "the server", seconds=120, errors=[OSError])
        return self

    def call(self, who, method, route, body=None):
        """The status and the answer: parsed if it is JSON, else bytes."""
        headers = {"Content-Type": "application/json"} | ({"Authorization": f"Token {self.tokens[who]}"} if who else {})
        url = route if route.startswith(self.url) else self.url + route
        content = None if body is None else json.dumps(body).encode()
        try:
            reply = self.opener.open(urllib.request.Request(url, content, headers, method=method), timeout=60)
        except urllib.error.HTTPError as error:
            reply = error
        with reply:
            content = reply.read()
        return reply.status, json.loads(content) if "json" in reply.headers.get("Content-Type", "") else content

    def talk(self, section="AAA-BBB"):
        return Talk(self.call, section)

    def close(self):
        for process in self.processes:
            kill(process)
