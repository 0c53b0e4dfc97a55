import io

import segno
from django.contrib import messages
from django.core.paginator import Paginator
from django.db import transaction
from django.db.models import Count, Q
from django.http import FileResponse, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from register import parsers
from register.accounts import credentials, first_admin, link_sheet
from register.accounts.forms import NewPasswordForm
from register.accounts.views import password_was_set
from register.administration import scope
from register.administration.forms import FirstAdminForm, NewPersonForm, PersonForm
from register.errors import Forbidden, NotFound
from register.models import Role, Staff
from register.web.access import staff_of

PAGE = 100


@scope.admin_page
def listing(request: HttpRequest) -> HttpResponse:
    sought = parsers.plain(request.GET.get("q", ""))[:100]
    people = scope.people(request).annotate(live_tokens=Count("tokens", filter=Q(tokens__revoked_at=None)))
    people = people.order_by("-is_active", "staff_id")
    found = [it for it in people if _matches(it, sought.upper())]
    context: dict[str, object] = {"page": Paginator(found, PAGE).get_page(request.GET.get("page")), "sought": sought}
    context["without_password"] = len(link_sheet.waiting(people))
    return render(request, "register/administration/staff.html", context)


def _matches(person: Staff, sought: str) -> bool:
    return sought in person.staff_id.upper() or sought in person.name.upper() or sought in person.stations


@scope.admin_page
def add(request: HttpRequest) -> HttpResponse:
    form = NewPersonForm(scope.posted(request), staff_of(request))
    if not form.save():
        return render(request, "register/administration/form.html", {"form": form, "title": _("Add a person")})
    messages.success(request, _("Added. Now make a password link, and give it to them."))
    return redirect("admin-person", Staff.objects.get_by_natural_key(form.cleaned_data["staff_id"]).pk)


@never_cache
@transaction.atomic
def add_first_admin(request: HttpRequest, token: str) -> HttpResponse:
    """Nobody can sign in yet, so the link that the installer printed is the key."""
    template = "register/administration/first_admin.html"
    if not first_admin.admits(token):
        return render(request, template)
    person = FirstAdminForm(scope.posted(request), None)
    # The password is compared with the name and staff ID before either is saved.
    unsaved = Staff(staff_id=request.POST.get("staff_id", ""), name=request.POST.get("name", ""))
    password = NewPasswordForm(unsaved, scope.posted(request))
    if not (password.is_valid() and person.save(role=Role.ADMIN, stations="")):
        return render(request, template, {"person": person, "password": password})
    admin = password.user = Staff.objects.get_by_natural_key(person.cleaned_data["staff_id"])
    password.save()
    password_was_set(request, admin)
    return redirect("sign-in")


@scope.admin_page
def edit(request: HttpRequest, person_id: int) -> HttpResponse:
    person = scope.person(request, person_id)
    initial = vars(person) | {"stations": " ".join(person.stations), "in_service": person.is_active}
    form = PersonForm(scope.posted(request), staff_of(request), initial=initial)
    if form.save(staff_id=person.staff_id):
        messages.success(request, _("Saved."))
        return redirect("admin-person", person.pk)
    in_charge = [it for it in person.sections() if any(end.in_charge == person.staff_id for end in it.state.ends)]
    context = {"person": person, "form": form, "tokens": person.tokens.order_by("-pk"), "in_charge": in_charge}
    return render(request, "register/administration/person.html", context)


@scope.admin_page
@require_POST
def password_link(request: HttpRequest, person_id: int) -> HttpResponse:
    person = scope.person(request, person_id)
    if not person.is_active:
        raise Forbidden("out_of_service", _("That person is out of service."))
    link = credentials.password_link(person, staff_of(request))
    code = segno.make(link).svg_inline(scale=4, light="#fff")
    return render(request, "register/administration/link.html", {"person": person, "link": link, "code": code})


@scope.admin_page
@require_POST
def password_links(request: HttpRequest) -> FileResponse:
    """For those named who have no password yet; if none is named, for all such in the division."""
    named = set(request.POST.get("staff_ids", "").split())
    people = [it for it in link_sheet.waiting(scope.people(request)) if not named or it.staff_id in named]
    file = io.BytesIO()
    link_sheet.write(file, people, staff_of(request))
    file.seek(0)
    return FileResponse(file, as_attachment=True, filename="password-links.csv", content_type="text/csv; charset=utf-8")


@scope.admin_page
@require_POST
def unlock(request: HttpRequest, person_id: int) -> HttpResponse:
    credentials.unlock(scope.person(request, person_id), staff_of(request))
    messages.success(request, _("They may try to sign in again at once."))
    return redirect("admin-person", person_id)


@scope.admin_page
@require_POST
def revoke_token(request: HttpRequest, person_id: int, number: int) -> HttpResponse:
    if not credentials.revoke_tokens(scope.person(request, person_id), staff_of(request), number=number):
        raise NotFound("no_such_token", _("That token is not in force."))
    messages.success(request, _("The token is revoked."))
    return redirect("admin-person", person_id)
