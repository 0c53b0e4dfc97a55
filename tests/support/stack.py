"""The production stack on loopback, from what deploy/ ships: only ports and paths are changed."""

import getpass
import json
import os
import re
import shlex
import shutil
import subprocess
import sys
import urllib.request
from string import Template
from urllib.parse import urlsplit

from register.outbox.queues import LANES
from tests.support.product import ROOT, Product
from tests.support.servers import NotInstalled, free_port, wait_for

DEPLOY = ROOT / "deploy"


def make_roles(postgres):
    """Makes the database `tsr` in a server, and gives its address for the owner and for the runtime role."""
    passwords = {"TSR_OWNER_PASSWORD": "owner", "TSR_RUNTIME_PASSWORD": "runtime"}
    command = [postgres.programs / "psql", "--quiet", "--file", DEPLOY / "postgresql/roles.sql", postgres.url()]
    subprocess.run(command, env=os.environ | passwords, check=True)
    return [f"postgres://{who}@127.0.0.1:{postgres.port}/tsr" for who in ("tsr_owner:owner", "tsr:runtime")]


def stage(folder, host="127.0.0.1"):
    """Has the installer write its configuration under a folder, and gives the settings that it chose."""
    subprocess.run([DEPLOY / "install", "--stage", folder, host], check=True, stdout=subprocess.DEVNULL)
    return dict(it.split("=", 1) for it in shlex.split((folder / "etc/tsr/tsr.env").read_text(), comments=True))


def replaced(text, changes):
    for old, new in changes.items():
        assert old in text, old
        text = text.replace(old, str(new))
    return text


class Stack(Product):
    """`Stack(folder, database_url, redis_url).seed(owner_url).start()`. For a part, call the `start_` methods."""

    def __init__(self, folder, database_url, redis_url, **settings):
        self.root = folder / "root"
        super().__init__(folder, **stage(self.root))
        self.url = f"https://127.0.0.1:{self.port}"
        self.web_ports, self.push_port, self.plain_port = [free_port(), free_port()], free_port(), free_port()
        self.env |= {"TSR_BASE_URL": self.url, "DATABASE_URL": database_url, "REDIS_URL": redis_url}
        self.env |= {it: path.replace("/var/lib/tsr", str(self.data)) for it, path in self.env.items() if "_DIR" in it}
        ports = {":8001": f":{self.web_ports[0]}", ":8002": f":{self.web_ports[1]}"}
        self.env["TSR_PUSH_WEB_URLS"] = re.sub(":800[12]", lambda it: ports[it[0]], self.env["TSR_PUSH_WEB_URLS"])
        self.env |= {"TMPDIR": str(folder), **settings}
        self.trust_the_certificate_under(self.root)
        self.webs = []

    def seed(self, owner_url):
        owner = Product(self.folder, **self.env | {"DATABASE_URL": owner_url}).seed()
        self.tokens, self.sessions = owner.tokens, owner.sessions
        return self

    def start(self, workers=LANES):
        """`workers` has each worker's lanes, with spaces between."""
        self.webs = [self.start_web(port) for port in self.web_ports]
        self.start_push()
        self.start_workers(workers)
        self.start_nginx()
        for port in (*self.web_ports, self.push_port):
            self.await_ready(port)
        return self

    def start_web(self, port):
        unit = replaced((DEPLOY / "systemd/tsr-web@.service").read_text(), {":443": f":{self.port}"})
        settings = dict(re.findall(r"^Environment=(\w+)=(.*)", unit, re.MULTILINE))
        return self._start_unit("tsr-web@", {"%i": port}, **settings)

    def start_push(self):
        return self._start_unit("tsr-push", {"8100": self.push_port})

    def start_workers(self, workers=LANES):
        return [
            *(self._start_unit("tsr-worker@", {"%i": lanes}) for lanes in workers),
            self._start_unit("tsr-beat", {}),
        ]

    def _start_unit(self, name, changes, **settings):
        """Each gets a data folder of its own, as it would on a server of its own."""
        [command] = self.commands_of(name, changes)
        return self.launch(command, TSR_DATA_DIR=f"{self.data}-{len(self.processes)}", **settings)

    def commands_of(self, unit, changes):
        text = replaced((DEPLOY / f"systemd/{unit}.service").read_text(), changes)
        lines = re.findall("^ExecStart=/opt/tsr/current/bin/(.*)", text, re.MULTILINE)
        return [
            [*self.command(program), *(Template(it).substitute(self.env) for it in words)]
            for program, *words in map(str.split, lines)
        ]

    def command(self, program):
        """What stands for a program of the installed release."""
        return [sys.executable, *{"tsr": self.program, "gunicorn": ["-m", "gunicorn"]}[program]]

    def start_nginx(self):
        nginx = shutil.which("nginx", path=f"{os.environ['PATH']}:/usr/sbin")
        if not nginx:
            raise NotInstalled("nginx is not installed")
        conf = self.folder / "nginx.conf"
        conf.write_text(self.nginx_conf())
        user = f"user {getpass.getuser()};" if os.geteuid() == 0 else ""
        return self.launch([nginx, "-c", conf, "-e", "stderr", "-g", f"daemon off; {user}"])

    def nginx_conf(self):
        temporary = [
            f"{it}_temp_path {self.folder}/{it};" for it in ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
        ]
        changes = {
            "listen 80;": f"listen 127.0.0.1:{self.plain_port};",
            "listen 443 ": f"listen 127.0.0.1:{self.port} ",
            "https://127.0.0.1$": f"https://{urlsplit(self.url).netloc}$",
            "127.0.0.1:8001 ": f"127.0.0.1:{self.web_ports[0]} ",
            "127.0.0.1:8002 ": f"127.0.0.1:{self.web_ports[1]} ",
            " /etc/tsr/": f" {self.root}/etc/tsr/",
            " /var/log/nginx/": f" {self.folder}/",
            " /run/": f" {self.folder}/",
            "\nhttp {": "\nhttp {" + " ".join(temporary),
        }
        conf = replaced((self.root / "etc/nginx/nginx.conf").read_text(), changes)
        return conf.replace("127.0.0.1:8100;", f"127.0.0.1:{self.push_port};")  # Docker's names a container instead

    def await_ready(self, port):
        def ready():
            assert all(it.poll() is None or it.returncode <= 0 for it in self.processes), self.log.read_text()
            return json.loads(self.ask(port, "/readyz"))["ready"]

        wait_for(ready, f"port {port}", seconds=120, errors=[OSError])

    def ask(self, port, path):
        """Asks one process directly, as monitoring does."""
        headers = {"Authorization": f"Bearer {self.env['TSR_METRICS_TOKEN']}"}
        with self.opener.open(
            urllib.request.Request(f"http://127.0.0.1:{port}{path}", headers=headers), timeout=30
        ) as it:
            return it.read()
