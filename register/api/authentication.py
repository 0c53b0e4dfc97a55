from django.utils.translation import gettext as _
from rest_framework import authentication
from rest_framework.exceptions import AuthenticationFailed
from rest_framework.request import Request

from register.models import Staff, Token
from register.sections import store


class TokenAuthentication(authentication.TokenAuthentication):
    def authenticate(self, request: Request) -> tuple[Staff, None] | None:
        """DRF reads this one header by copying them all, so it is left only the unusual cases."""
        scheme, _space, key = request.META.get("HTTP_AUTHORIZATION", "").partition(" ")
        if scheme == self.keyword and key.isascii() and key.split() == [key]:
            return self.authenticate_credentials(key)
        return super().authenticate(request)

    def authenticate_credentials(self, key: str) -> tuple[Staff, None]:
        if holder := store.holder_of(Token.digest_of(key)):
            return holder, None
        raise AuthenticationFailed(_("That token is unknown or has been revoked."))
