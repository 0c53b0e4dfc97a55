"""Divisions, stations and the block sections between them."""

import json
from functools import lru_cache

from django.db import models
from django.db.models.functions import Greatest, Least
from django.utils.translation import gettext_lazy as _

from interlock import Layout, State, codec, hazards
from interlock.state import Gate

LONGEST_TRACK = 12
LONGEST_SECTION_ID = 8 + 1 + 8 + 1 + LONGEST_TRACK


class Division(models.Model):
    code = models.CharField(_("code"), max_length=20, primary_key=True)
    name = models.CharField(_("name"), max_length=100, blank=True)

    class Meta:
        ordering = ["code"]

    def __str__(self) -> str:
        return self.name or self.code


class Station(models.Model):
    """It has no division of its own: a boundary station works sections of two."""

    code = models.CharField(_("code"), max_length=8, primary_key=True)
    name = models.CharField(_("name"), max_length=100)

    class Meta:
        ordering = ["code"]

    def __str__(self) -> str:
        return f"{self.name} ({self.code})"


class Kilometres(models.TextChoices):
    """How the kilometre posts read from an Up train. A caution order lists its cautions by this."""

    RISING = "rising", _("Rising")
    FALLING = "falling", _("Falling")


@lru_cache(maxsize=2048)
def decoded_state(stored_state: str) -> State:
    """A state cannot be changed, so both consoles, the board and the next entry can share one."""
    return hazards.named(codec.load(json.loads(stored_state)))


class Section(models.Model):
    """Its row is the lock on its log, and holds what that log has come to, so no entry needs the earlier ones."""

    id = models.CharField(max_length=LONGEST_SECTION_ID, primary_key=True)
    division = models.ForeignKey(Division, models.PROTECT, related_name="sections")
    up_from = models.ForeignKey(Station, models.PROTECT, related_name="+")
    up_to = models.ForeignKey(Station, models.PROTECT, related_name="+")
    track = models.CharField(_("track"), max_length=LONGEST_TRACK, default="", blank=True)  # of a further line
    instrument = models.CharField(_("instrument"), max_length=40)
    rule_book = models.CharField(_("rule book"), max_length=20, default="standard")
    km = models.FloatField(_("length in km"))
    passenger_minutes = models.PositiveSmallIntegerField(_("running time, passenger"), null=True, blank=True)
    goods_minutes = models.PositiveSmallIntegerField(_("running time, goods"), null=True, blank=True)
    route = models.CharField(_("route"), max_length=200, default="", blank=True)  # names, with commas between
    up_km = models.CharField(_("kilometres in the Up direction"), max_length=7, choices=Kilometres, default="rising")
    # JSON. The level crossing gates are kept on this row, so that checking them costs an entry no query.
    stored_gates = models.TextField(default="[]", editable=False)

    # Only the write path sets these. Save a section with `update_fields`, or a stale copy would put them back.
    seq = models.PositiveBigIntegerField(default=0, editable=False)
    head = models.CharField(max_length=64, default="", editable=False)
    stored_state = models.TextField(default="", editable=False)
    closed = models.BooleanField(default=False, editable=False)  # by its last entry
    misheard = models.TextField(default="{}", editable=False)  # JSON: wrong repeats, by the seq that gave the PN
    # Whether planned work has its gear disconnected. The failure register sets it, under this row's lock.
    gear_disconnected = models.BooleanField(default=False, db_default=False, editable=False)

    class Meta:
        ordering = ["id"]
        # A-B and B-A would give one track two logs.
        constraints = [
            models.UniqueConstraint(
                Least("up_from", "up_to"),
                Greatest("up_from", "up_to"),
                "track",
                name="one_log_a_track",
                condition=models.Q(closed=False),
            )
        ]

    def __str__(self) -> str:
        return self.id

    @staticmethod
    def id_of(up_from: str, up_to: str, track: str = "") -> str:
        return "-".join(filter(None, (up_from, up_to, track)))

    @property
    def track_mark(self) -> str:
        """What follows the stations wherever they alone would name the section."""
        return f", {self.track}" if self.track else ""

    @property
    def ends(self) -> tuple[str, str]:
        return self.up_from_id, self.up_to_id

    @property
    def layout(self) -> Layout:
        return Layout.of(self.up_from_id, self.up_to_id, self.instrument, self.rule_book)

    @property
    def state(self) -> State:
        """It holds unrepeated Private Numbers: never show it as it is."""
        return decoded_state(self.stored_state) if self.stored_state else State.new(self.layout)

    @property
    def gates(self) -> tuple[Gate, ...]:
        return () if self.stored_gates == "[]" else tuple(Gate(**it) for it in json.loads(self.stored_gates))

    def station(self, code: str) -> Station:
        return self.up_from if code == self.up_from_id else self.up_to
