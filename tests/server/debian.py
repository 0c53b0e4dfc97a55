"""A bare Debian under systemd-nspawn, used as an operator uses a server: by root's shell and over HTTPS."""

import shlex
import shutil
import socket
import subprocess
from pathlib import Path

from tests.install.release import used_checkout
from tests.server import supplies
from tests.support.product import ROOT, Product
from tests.support.servers import wait_for

HOME = "/home/operator"
HOST = "127.0.0.1"
# What root has after a plain `su`, and under cron. It lacks /usr/sbin.
PATH = "/usr/local/bin:/usr/bin:/bin"


class Debian(Product):
    def __init__(self, folder, debian):
        assert socket.if_nameindex()[0][1] == "lo" and not _has_a_route(), (
            "Use `make test-server`, for its own network."
        )
        super().__init__(folder)
        self.url, self.root, self.supplies = f"https://{HOST}", folder / "root", supplies.CACHE / debian
        supplies.run("cp", "--archive", self.supplies / "root", self.root)
        self.path("/etc/apt/sources.list").write_text("deb [trusted=yes] file:/srv/mirror ./\n")
        self.cwd = self.path("/srv/files")
        self.cwd.mkdir()
        self.path(HOME).mkdir(mode=0o700)
        self.boot()

    def path(self, inside):
        return self.root / inside.lstrip("/")

    def boot(self):
        binds = [f"--bind-ro={self.supplies / it}:/srv/{it}" for it in ("mirror", "wheels")]
        alone = ["--quiet", "--register=no", "--keep-unit", "--link-journal=no", "--console=read-only"]
        self.nspawn = self.launch(["systemd-nspawn", *alone, *binds, "--boot", "--directory", self.root])

        def its_systemd():
            assert self.nspawn.poll() is None, self.log.read_text()
            children = Path(f"/proc/{self.nspawn.pid}/task/{self.nspawn.pid}/children").read_text().split()
            return next((it for it in children if Path(f"/proc/{it}/comm").read_text() == "systemd\n"), None)

        self.systemd = wait_for(its_systemd, "systemd", errors=[OSError])
        wait_for(lambda: self.sh("systemctl is-system-running", check=False).stdout in ("running\n", "degraded\n"))

    def power_off(self):
        self.nspawn.terminate()  # systemd-nspawn turns this into an orderly shutdown
        self.nspawn.wait(180)

    def sh(self, line, check=True):
        """Its output has what went to stderr too, in the order in which an operator sees it."""
        enter = ["nsenter", "--target", self.systemd, "--mount", "--uts", "--ipc", "--pid", "--root", "--wd"]
        command = [*enter, "env", "-i", f"PATH={PATH}", "HOME=/root", "bash", "-ec", f"cd /srv/files; {line}"]
        done = subprocess.run(
            command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, timeout=1200
        )
        assert not check or done.returncode == 0, done.stdout
        return done

    def tsr(self, *words, check=True):
        return self.sh(f"/usr/local/sbin/tsr {shlex.join(map(str, words))}", check)

    def bring_this_release(self, with_git):
        """In the private home folder of an ordinary user, where the service's users cannot look."""
        used_checkout(self.path(f"{HOME}/this"), with_git)
        self.sh(f"chown -R 1000:1000 {HOME}" + ("; apt-get update; apt-get install --yes git" if with_git else ""))

    def bring_the_first_release(self):
        supplies.run(
            "git", "archive", "--prefix=first/", "-o", self.cwd / "first.tar", supplies.FIRST_RELEASE, cwd=ROOT
        )
        self.sh(f"tar --extract --file first.tar --directory {HOME}")

    def install(self, release="this", before="", check=True):
        """As docs/deploy.md says for a closed network."""
        closed = "PIP_NO_INDEX=1 PIP_FIND_LINKS=/srv/wheels"
        done = self.sh(f"cd {HOME}/{release}; {before} {closed} deploy/install {HOST}", check)
        self.trust_the_certificate_under(self.root)
        return done

    def set(self, **settings):
        with self.path("/etc/tsr/tsr.env").open("a") as file:
            file.writelines(f"{name}='{value}'\n" for name, value in settings.items())

    def await_service(self):
        for _ in range(2):
            wait_for(lambda: self.call(None, "GET", "/readyz")[0] == 200, "the service", 120, [OSError])
        self.sh("curl --fail --silent --retry 60 --retry-delay 1 --retry-all-errors http://127.0.0.1:8100/readyz")

    def close(self):
        if self.nspawn.poll() is None:
            self.power_off()
        shutil.rmtree(self.root)


def _has_a_route():
    return len(Path("/proc/self/net/route").read_text().splitlines()) > 1
