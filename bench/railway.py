"""A database that holds one long double line, with a Station Master at each station."""

import itertools
import string
from collections.abc import Iterator
from contextlib import closing, contextmanager

import environ
from django.db import connections
from django.db.utils import load_backend
from django.test import Client, override_settings

from bench.site import Site
from bench.traffic import Dialogue
from register.models import Division, Entry, Role, Section, Staff, Station, Token
from tests.support.stack import Stack

OFFICER = "OFFICE"


class Railway:
    """A Station Master's staff ID is the station's code."""

    def __init__(self, site: Site, sections: int) -> None:
        self.site, self.database = site, site.postgres.new_database(template="tsr")
        self.files = site.folder / self.database
        letters = itertools.product(string.ascii_uppercase, repeat=3)
        self.stations = ["".join(it) for it in itertools.islice(letters, sections + 1)]
        self.sections = ["-".join(ends) for ends in itertools.pairwise(self.stations)]
        own = environ.Env.db_url_config(site.url_of(self.database))
        settings = connections["default"].settings_dict | {it: own[it] for it in ("NAME", "USER", "PASSWORD")}
        self.connection = load_backend(settings["ENGINE"]).DatabaseWrapper(settings)
        with self.in_process():
            self.staff = {it.staff_id: it for it in self._build()}
            keys = {who: Token.digest_of(f"{self.database} {who}") for who in self.staff}
            Token.objects.bulk_create(Token(digest=Token.digest_of(keys[who]), staff=self.staff[who]) for who in keys)
        self.tokens = keys

    def _build(self) -> list[Staff]:
        division = Division.objects.create(code="BENCH")
        Station.objects.bulk_create(Station(code=code, name=f"{code.title()} Road") for code in self.stations)
        Section.objects.bulk_create(
            Section(id=it, division=division, up_from_id=it[:3], up_to_id=it[4:], instrument="double_line", km=8)
            for it in self.sections
        )
        posts = [(code, Role.STATION_MASTER, [code]) for code in self.stations] + [(OFFICER, Role.DRM_OFFICE, [])]
        return Staff.objects.bulk_create(
            Staff(staff_id=who, name=f"{role.label}, {who}", role=role, division=division, stations=stations)
            for who, role, stations in posts
        )

    @contextmanager
    def in_process(self) -> Iterator[None]:
        """Points this process's Django at it."""
        before, connections["default"] = connections["default"], self.connection
        try:
            with override_settings(MEDIA_ROOT=self.files / "files", CHECKPOINT_DIR=self.files / "checkpoints"):
                yield
        finally:
            connections["default"] = before

    @contextmanager
    def stack(self, **settings: str) -> Iterator[Stack]:
        folders = {"TSR_FILES_DIR": str(self.files / "files"), "TSR_CHECKPOINT_DIR": str(self.files / "checkpoints")}
        with closing(self.site.new_stack(self.database, **folders, **settings)) as stack:
            stack.tokens = self.tokens
            yield stack

    def dialogues(self) -> list[Dialogue]:
        """Each section's, from where its log stands."""
        with self.in_process():
            return [
                Dialogue(section, place, *Entry.objects.values_list("seq", "pn").get(section=section, seq=seq))
                for place, (section, seq) in enumerate(Section.objects.values_list("id", "seq"))
            ]

    def signed_in(self, who: str) -> Client:
        client = Client(SERVER_NAME="127.0.0.1", headers={"X-Forwarded-Proto": "https"})
        with self.in_process():
            client.force_login(self.staff[who])
        return client
