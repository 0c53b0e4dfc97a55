"""E-mail, through the SMTP server in EMAIL_URL."""

import smtplib
from email.utils import parseaddr

from django.conf import settings
from django.core.exceptions import ValidationError
from django.core.mail import EmailMessage
from django.core.validators import validate_email

from failures.messages.channels.errors import NotSent, unreachable
from failures.models import Delivery
from register.models import Staff


def is_set_up() -> bool:
    return bool(settings.EMAIL_URL)


def address_of(staff: Staff) -> str:
    return staff.email.strip()


def send(address: str, delivery: Delivery) -> None:
    try:
        validate_email(address)
        _mail(address, delivery).send()
    except (ValidationError, ValueError):
        raise NotSent("the e-mail address is not valid", for_good=True) from None
    except smtplib.SMTPRecipientsRefused as error:
        code = next(iter(error.recipients.values()))[0]
        # 530 asks for a sign-in, which an administrator can put right.
        raise NotSent(f"the mail server refused the address ({code})", for_good=code >= 550) from None
    except smtplib.SMTPResponseException as error:
        raise NotSent(f"the mail server answered {error.smtp_code}") from None
    except smtplib.SMTPNotSupportedError:
        raise NotSent("the mail server lacks the TLS or sign-in that EMAIL_URL asks for") from None
    except OSError as error:
        raise unreachable("mail server", error) from None


def _mail(address: str, delivery: Delivery) -> EmailMessage:
    message = delivery.message
    link = settings.BASE_URL + (message.failure.get_absolute_url() if message.failure else "/messages")
    domain = parseaddr(settings.DEFAULT_FROM_EMAIL)[1].rpartition("@")[2] or "localhost"
    # The same id at every try lets a mail program drop a repeat.
    headers = {"Message-ID": f"<{message.source_id}.{delivery.pk}@{domain}>", "Auto-Submitted": "auto-generated"}
    # A mail program would decode "=?...?=" in typed text into whatever it spells.
    subject = " ".join(message.subject.replace("=?", "= ?").split())
    return EmailMessage(subject, f"{message.text}\n\n{link}\n", to=[address], headers=headers)
