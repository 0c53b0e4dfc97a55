from django.urls import path
from django.utils.translation import gettext_lazy as _

from register.administration import changes, sections, staff, upload
from register.models import Role
from register.web import menu

urlpatterns = [
    path("first/<str:token>", staff.add_first_admin, name="admin-first"),
    path("staff", staff.listing, name="admin-staff"),
    path("staff/password-links", staff.password_links, name="admin-password-links"),
    path("staff/new", staff.add, name="admin-add-person"),
    path("staff/<int:person_id>", staff.edit, name="admin-person"),
    path("staff/<int:person_id>/password-link", staff.password_link, name="admin-password-link"),
    path("staff/<int:person_id>/unlock", staff.unlock, name="admin-unlock"),
    path("staff/<int:person_id>/tokens/<int:number>/revoke", staff.revoke_token, name="admin-revoke-token"),
    path("sections", sections.listing, name="admin-sections"),
    path("sections/new", sections.add, name="admin-add-section"),
    path("sections/<slug:section_id>", sections.edit, name="admin-section"),
    path("sections/<slug:section_id>/paper", sections.paper, name="admin-paper"),
    path("sections/<slug:section_id>/split", sections.split, name="admin-split-section"),
    path("sections/<slug:section_id>/close", sections.close, name="admin-close-section"),
    path("sections/<slug:section_id>/remove", sections.remove, name="admin-remove-section"),
    path("stations/<slug:station>", sections.rename_station, name="admin-station"),
    path("import", upload.upload, name="admin-import"),
    path("changes", changes.listing, name="admin-changes"),
]

menu.add(11, "admin-staff", _("Staff"), [Role.ADMIN], home_of=[Role.ADMIN])
menu.add(12, "admin-sections", _("Sections"), [Role.ADMIN])
menu.add(82, "admin-changes", _("Changes"), [Role.ADMIN, Role.INSPECTOR])
