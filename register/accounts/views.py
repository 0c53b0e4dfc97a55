from typing import Any

from django.conf import settings
from django.contrib import messages
from django.contrib.auth import update_session_auth_hash, views
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse_lazy
from django.utils.translation import gettext as _

from register.accounts import credentials, lockout
from register.accounts.forms import ChangePasswordForm, NewPasswordForm, SignInForm
from register.models import Change, Staff
from register.web import error_pages, stations
from register.web.access import page_for, staff_of


class SignIn(views.LoginView):
    """Also open to somebody who is signed in, so that a relief takes over the terminal in one step."""

    template_name = "register/sign_in.html"
    form_class = SignInForm

    def form_valid(self, form: Any) -> HttpResponse:
        response = super().form_valid(form)
        lockout.remember_terminal(self.request, response, form.get_user())
        self.request.session.clear_expired()
        return response


class SignOut(views.LogoutView):
    """The bar's button sends `warn`. A Station Master who is still in charge is then asked first."""

    def post(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        asks = "warn" in request.POST and request.user.is_authenticated
        if asks and (charges := stations.charges_of(staff_of(request))):
            context = {"charges": charges, "stations": sorted({station for _section, station in charges})}
            return render(request, "register/accounts/sign_out.html", context)
        return super().post(request, *args, **kwargs)


def locked_out(request: HttpRequest, *unused: object) -> HttpResponse:
    seconds = int(settings.AXES_COOLOFF_TIME.total_seconds())
    message = _(
        "Too many wrong passwords. Try again in %(minutes)s minutes, or ask your administrator to unlock you. "
        "A console that is already open goes on working. If you have none, use the paper book meanwhile."
    )
    response = error_pages.show(request, 429, "locked_out", message % {"minutes": seconds // 60})
    response["Retry-After"] = seconds
    return response


class SetPassword(views.PasswordResetConfirmView):
    template_name = "register/accounts/set_password.html"
    form_class = NewPasswordForm
    success_url = reverse_lazy("sign-in")
    reset_url_token = "new"

    def form_valid(self, form: Any) -> HttpResponse:
        response = super().form_valid(form)
        password_was_set(self.request, form.user)
        return response


def password_was_set(request: HttpRequest, staff: Staff) -> None:
    """By a link. Its holder may have been guessing at the password before, and must now be let in."""
    lockout.clear(staff)
    credentials.note(Change.Action.PASSWORD_SET, staff, staff)
    messages.success(request, _("Your password is set. Sign in with it."))


@page_for()
def change_password(request: HttpRequest) -> HttpResponse:
    staff = staff_of(request)
    form = ChangePasswordForm(staff, request.POST if request.method == "POST" else None, request=request)
    if not form.is_valid():
        return render(request, "register/accounts/change_password.html", {"form": form})
    form.save()
    update_session_auth_hash(request, staff)
    credentials.note(Change.Action.PASSWORD_SET, staff, staff)
    messages.success(request, _("Your password is changed. You are signed out at every other terminal."))
    return redirect("change-password")


def stale_form(request: HttpRequest, reason: str = "") -> HttpResponse:
    message = _("That page was out of date, so nothing was saved. Go back, reload it, and try again.")
    return error_pages.show(request, 403, "csrf_failed", message)
