from typing import Any

from django.contrib.auth import authenticate, forms
from django.core.exceptions import ValidationError
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from register import parsers


class SignInForm(forms.AuthenticationForm):
    error_messages = {
        **forms.AuthenticationForm.error_messages,
        "invalid_login": _("That staff ID and password do not match. Capital letters count in the password."),
    }

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, label_suffix="", **kwargs)

    def clean_username(self) -> str:
        staff_id = parsers.plain(self.cleaned_data["username"])
        if len(staff_id) > (self.username_field.max_length or 0):
            raise self.get_invalid_login_error()
        return staff_id


class NewPasswordForm(forms.SetPasswordForm):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, label_suffix="", **kwargs)
        self.fields["new_password1"].help_text = _(
            "At least 10 characters. Three or four words are easy to remember. "
            "Not your name or staff ID, a common password, or digits alone."
        )
        self.fields["new_password2"].help_text = ""


class ChangePasswordForm(NewPasswordForm, forms.PasswordChangeForm):
    def __init__(self, *args: Any, request: HttpRequest, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.request = request

    def clean_old_password(self) -> str:
        """Guesses made at an unattended terminal count towards the lock-out too."""
        password: str = self.cleaned_data["old_password"]
        if not authenticate(self.request, username=self.user.get_username(), password=password):
            raise ValidationError(self.error_messages["password_incorrect"], code="password_incorrect")
        return password
