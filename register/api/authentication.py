from django.utils.translation import gettext as _
from rest_framework import authentication
from rest_framework.exceptions import AuthenticationFailed

from register.models import Staff, Token
from register.sections import store


class TokenAuthentication(authentication.TokenAuthentication):
    def authenticate_credentials(self, key: str) -> tuple[Staff, None]:
        if holder := store.holder_of(Token.digest_of(key)):
            return holder, None
        raise AuthenticationFailed(_("That token is unknown or has been revoked."))
