"""E-mail, through the SMTP server in EMAIL_URL."""

import smtplib
from contextlib import suppress
from email.utils import parseaddr
from typing import Any

from django.conf import settings
from django.core.exceptions import ValidationError
from django.core.mail import EmailMessage, get_connection
from django.core.validators import validate_email

from failures.messages.channels.errors import NotSent, Unconfirmed, Unreachable, unreachable
from failures.models import Delivery
from register.models import Staff


def is_set_up() -> bool:
    return bool(settings.EMAIL_URL)


def address_of(staff: Staff) -> str:
    return staff.email.strip()


def send(address: str, delivery: Delivery) -> None:
    backend = get_connection()
    if_cut_off: type[NotSent] = Unreachable

    def data(content: bytes) -> Any:
        """The message itself goes in this step. A connection that breaks before it has sent nothing."""
        nonlocal if_cut_off
        if_cut_off = Unconfirmed
        return smtplib.SMTP.data(smtp, content)

    try:
        validate_email(address)
        backend.open()
        if_cut_off = NotSent
        smtp: Any = getattr(backend, "connection", None)  # a backend that writes to a file has none
        if smtp:
            smtp.data = data
        backend.send_messages([_mail(address, delivery)])
    except (ValidationError, ValueError):
        raise NotSent("the e-mail address is not valid", for_good=True) from None
    except smtplib.SMTPRecipientsRefused as error:
        code = next(iter(error.recipients.values()))[0]
        # 530 asks for a sign-in, which an administrator can put right.
        raise NotSent(f"the mail server refused the address ({code})", for_good=code >= 550) from None
    except smtplib.SMTPResponseException as error:
        bounced = isinstance(error, smtplib.SMTPDataError) and error.smtp_code >= 550
        raise NotSent(f"the mail server answered {error.smtp_code}", for_good=bounced) from None
    except smtplib.SMTPNotSupportedError:
        raise NotSent("the mail server lacks the TLS or sign-in that EMAIL_URL asks for") from None
    except OSError as error:
        raise unreachable("mail server", error, if_cut_off) from None
    finally:
        with suppress(OSError):  # an error on closing does not undo a message that was accepted
            backend.close()


def _mail(address: str, delivery: Delivery) -> EmailMessage:
    message = delivery.message
    link = settings.BASE_URL + (message.failure.get_absolute_url() if message.failure else "/messages")
    domain = parseaddr(settings.DEFAULT_FROM_EMAIL)[1].rpartition("@")[2] or "localhost"
    # The same id at every try lets a mail program drop a repeat.
    headers = {"Message-ID": f"<{message.source_id}.{delivery.pk}@{domain}>", "Auto-Submitted": "auto-generated"}
    # A mail program would decode "=?...?=" in typed text into whatever it spells.
    subject = " ".join(message.subject.replace("=?", "= ?").split())
    return EmailMessage(subject, f"{message.text}\n\n{link}\n", to=[address], headers=headers)
