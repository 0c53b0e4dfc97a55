from django.utils.translation import gettext as _
from rest_framework import authentication
from rest_framework.exceptions import AuthenticationFailed

from register.models import Staff, Token


class TokenAuthentication(authentication.TokenAuthentication):
    def authenticate_credentials(self, key: str) -> tuple[Staff, None]:
        staff = Staff.objects.filter(tokens__digest=Token.digest_of(key), tokens__revoked_at=None, is_active=True)
        for holder in staff.order_by():
            return holder, None
        raise AuthenticationFailed(_("That token is unknown or has been revoked."))
