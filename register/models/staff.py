"""The people who sign in, what they may see, and their API tokens."""

import hashlib
import secrets
from typing import ClassVar

from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.db import models
from django.db.models.functions import Upper
from django.utils.translation import gettext_lazy as _

from register.models.network import Division, Section


class Role(models.TextChoices):
    STATION_MASTER = "station_master", _("Station Master")
    SIGNAL_ENGINEER = "signal_engineer", _("SE/JE (Signals)")
    MAINTAINER = "maintainer", _("Signal maintainer")
    CONTROLLER = "controller", _("Section Controller")
    INSPECTOR = "inspector", _("Inspector")
    DRM_OFFICE = "drm_office", _("DRM office")
    ADMIN = "admin", _("Administrator")


class StaffManager(BaseUserManager["Staff"]):
    def get_by_natural_key(self, username: str | None) -> "Staff":
        return self.get(staff_id__iexact=(username or "").strip())

    def covering(self, section: Section) -> list["Staff"]:
        """Those in service who may see a section. A boundary station's staff may be of the next division."""
        touching = models.Q(up_from__in=section.ends) | models.Q(up_to__in=section.ends)
        divisions = Section.objects.filter(touching).values("division")
        return [staff for staff in self.filter(is_active=True, division__in=divisions) if staff.sees(section)]


class Staff(AbstractBaseUser):
    staff_id = models.CharField(_("staff ID"), max_length=40, unique=True)
    name = models.CharField(_("name"), max_length=100)
    role = models.CharField(_("role"), max_length=20, choices=Role)
    division = models.ForeignKey(Division, models.PROTECT, related_name="staff")
    stations = models.JSONField(_("stations"), default=list, blank=True)  # codes; none means the whole division
    email = models.EmailField(_("e-mail"), blank=True)
    phone = models.CharField(_("phone"), max_length=20, blank=True)
    is_active = models.BooleanField(_("in service"), default=True)

    USERNAME_FIELD = "staff_id"
    objects: ClassVar[StaffManager] = StaffManager()

    class Meta:
        ordering = ["staff_id"]
        constraints = [models.UniqueConstraint(Upper("staff_id"), name="staff_id_in_any_case")]

    def __str__(self) -> str:
        return f"{self.name} ({self.staff_id})"

    @property
    def has_password(self) -> bool:
        return bool(self.password) and self.has_usable_password()

    def sees(self, section: Section) -> bool:
        if self.stations:
            return section.up_from_id in self.stations or section.up_to_id in self.stations
        return section.division_id == self.division_id

    def sections(self) -> models.QuerySet[Section]:
        """All that `sees` allows."""
        if self.stations:
            return Section.objects.filter(models.Q(up_from__in=self.stations) | models.Q(up_to__in=self.stations))
        return Section.objects.filter(division=self.division_id)

    def ends_of(self, section: Section) -> list[str]:
        """The section's stations that this person belongs to."""
        return [end for end in section.ends if end in self.stations or not self.stations] if self.sees(section) else []


class Token(models.Model):
    """Only its digest is kept. It is random and long, so a fast hash is enough."""

    digest = models.CharField(max_length=64, unique=True)
    staff = models.ForeignKey(Staff, models.CASCADE, related_name="tokens")
    issued_at = models.DateTimeField(auto_now_add=True)
    revoked_at = models.DateTimeField(null=True, blank=True)

    def __str__(self) -> str:
        return f"token {self.pk}"

    @staticmethod
    def digest_of(key: str) -> str:
        return hashlib.sha256(key.encode()).hexdigest()

    @classmethod
    def issue(cls, staff: Staff) -> str:
        key = secrets.token_hex(32)
        cls.objects.create(digest=cls.digest_of(key), staff=staff)
        return key
