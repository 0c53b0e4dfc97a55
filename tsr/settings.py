"""Settings, all from the environment. docs/settings.md lists them."""

from datetime import timedelta
from ipaddress import ip_network
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import environ

from tsr import environment as env
from tsr import service_urls, sqlite_check
from tsr.demo.folder import MARK as DEMO_MARK
from tsr.secret import stored_secret

DATA_DIR = Path(env.text("TSR_DATA_DIR") or "~/.local/share/tsr").expanduser().resolve()
DATA_DIR.mkdir(mode=0o700, parents=True, exist_ok=True)
SECRET_KEY = env.secret("TSR_SECRET_KEY") or stored_secret(DATA_DIR / "secret-key")
DEBUG = False
DEMO = (DATA_DIR / DEMO_MARK).exists() and not env.text("DATABASE_URL")

# The address that people reach the service at. QR codes and mail link to it.
RAILWAY = env.text("TSR_RAILWAY") or "भारतीय रेल / INDIAN RAILWAYS"
BASE_URL_GIVEN = service_urls.web("TSR_BASE_URL").rstrip("/")
BASE_URL = BASE_URL_GIVEN or "http://127.0.0.1:8000"
ALLOWED_HOSTS = [urlsplit(BASE_URL).hostname, "127.0.0.1", "localhost", *env.items("TSR_ALLOWED_HOSTS")]
CSRF_TRUSTED_ORIGINS = [BASE_URL]
if BASE_URL.startswith("https://"):
    SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
    SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = True
    SECURE_REDIRECT_EXEMPT = [r"^(healthz|readyz|metrics)$"]
    SECURE_HSTS_SECONDS = 365 * 24 * 3600
    SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = True

INSTALLED_APPS = [
    "tsr",
    "register",
    "failures",
    "forms",
    "office",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "axes",
    "django_filters",
    "django_htmx",
    "drf_spectacular",
    "rest_framework",
]
MIDDLEWARE = [
    "tsr.operations.counting.middleware",
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "register.web.middleware.content_security_policy",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.locale.LocaleMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "register.web.middleware.limits",
    "register.accounts.sessions.renewal",
    "axes.middleware.AxesMiddleware",
]
ROOT_URLCONF = "tsr.urls"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.template.context_processors.i18n",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "register.web.menu.context",
            ]
        },
    }
]

_own_file = {"ENGINE": "django.db.backends.sqlite3", "NAME": str(DATA_DIR / "register.sqlite3")}
database: dict[str, Any] = service_urls.database("DATABASE_URL") or _own_file
if database["ENGINE"].endswith("sqlite3"):
    sqlite_check.check()
    # IMMEDIATE is the section lock on SQLite. FULL makes a commit survive a power cut.
    pragmas = "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL"
    database["OPTIONS"] = {"transaction_mode": "IMMEDIATE", "timeout": 20, "init_command": pragmas}
else:
    database["ENGINE"] = "tsr.postgresql"
    # A server that has lost power closes nothing, so silence must end a connection too.
    patience = {"connect_timeout": 5, "keepalives_idle": 5, "keepalives_interval": 2, "tcp_user_timeout": 10_000}
    database["OPTIONS"] = {**patience, "prepare_threshold": 5, **database.get("OPTIONS", {})}
DATABASES = {"default": {**database, "CONN_MAX_AGE": None, "CONN_HEALTH_CHECKS": True}}
RUNTIME_ROLE = env.text("TSR_RUNTIME_ROLE")  # `migrate` grants it what the service needs
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
REDIS_URL = service_urls.redis("REDIS_URL")
PUSH_URL = env.text("TSR_PUSH_URL")  # where consoles listen for changes; without it they only poll
PUSH_WEB_URLS = [it.rstrip("/") for it in env.items("TSR_PUSH_WEB_URLS")]  # that it vouches for
PUSH_RECHECK_SECONDS = env.number("TSR_PUSH_RECHECK_SECONDS", 60)  # how long a stream may outlive its right to listen

# The ways out for the failure register's messages. Without them, messages reach only the inbox.
EMAIL_URL = service_urls.mail("EMAIL_URL")
if EMAIL_URL:
    vars().update(environ.Env.email_url_config(EMAIL_URL))
DEFAULT_FROM_EMAIL = env.text("TSR_EMAIL_FROM") or f"tsr@{urlsplit(BASE_URL_GIVEN).hostname or 'localhost'}"
SMS_URL = service_urls.web("TSR_SMS_URL")
SMS_TOKEN = env.token("TSR_SMS_TOKEN")
SMS_SUCCESS = env.pattern("TSR_SMS_SUCCESS")  # what the gateway's answer holds when it has taken a message
SMS_TEMPLATES = env.pairs("TSR_SMS_TEMPLATES")  # the DLT template id of each kind of message
SMS_ENTITY_ID = env.text("TSR_SMS_ENTITY_ID")
SMS_SENDER = env.text("TSR_SMS_SENDER")
SMS_SIGNATURE = env.text("TSR_SMS_SIGNATURE", "Indian Railways")
EMAIL_TIMEOUT = SMS_TIMEOUT = env.number("TSR_SEND_SECONDS", 30, 1, 600)
ESCALATE_MINUTES = env.number("TSR_ESCALATE_MINUTES", 15)

AUTH_USER_MODEL = "register.Staff"
LOGIN_URL = "sign-in"
LOGIN_REDIRECT_URL = "home"
LOGOUT_REDIRECT_URL = "sign-in"
AUTHENTICATION_BACKENDS = ["register.accounts.lockout.Backend"]
_validators = "django.contrib.auth.password_validation"
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"{_validators}.MinimumLengthValidator", "OPTIONS": {"min_length": 10}},
    {"NAME": f"{_validators}.UserAttributeSimilarityValidator", "OPTIONS": {"user_attributes": ["staff_id", "name"]}},
    {"NAME": f"{_validators}.CommonPasswordValidator"},
    {"NAME": f"{_validators}.NumericPasswordValidator"},
]
PASSWORD_RESET_TIMEOUT = 3 * 24 * 3600
SESSION_ENGINE = "register.accounts.sessions"
SESSION_COOKIE_AGE = 365 * 24 * 3600  # the engine ends a sign-in long before its cookie
CSRF_FAILURE_VIEW = "register.accounts.views.stale_form"
TRUSTED_PROXIES = [ip_network("127.0.0.1"), ip_network("::1"), *env.networks("TSR_PROXIES")]
AXES_LOCKOUT_PARAMETERS = [["username", "ip_address"]]
AXES_USERNAME_FORM_FIELD = "username"
AXES_USERNAME_CALLABLE = "register.accounts.lockout.counted_as"
AXES_CLIENT_IP_CALLABLE = "register.accounts.lockout.client_address"
AXES_FAILURE_LIMIT = "register.accounts.lockout.tries_allowed"
AXES_LOCKOUT_CALLABLE = "register.accounts.views.locked_out"
AXES_COOLOFF_TIME = timedelta(minutes=5)
AXES_RESET_ON_SUCCESS = True
AXES_RESET_COOL_OFF_ON_FAILURE_DURING_LOCKOUT = False
AXES_SENSITIVE_PARAMETERS = ["username", "old_password", "new_password1", "new_password2", "csrfmiddlewaretoken"]

LANGUAGE_CODE = "en"
LANGUAGES = [("en", "English"), ("hi", "हिन्दी")]
TIME_ZONE = "Asia/Kolkata"
USE_TZ = True

STATIC_URL = "/static/"
WHITENOISE_USE_FINDERS = True  # served from the installed package, so there is no collectstatic step
MEDIA_ROOT = Path(env.text("TSR_FILES_DIR") or DATA_DIR / "files")

# Every server and worker of an installation needs the same key and the same folder.
_key_file = DATA_DIR / "checkpoint-key"
CHECKPOINT_KEY = env.secret("TSR_CHECKPOINT_KEY") or stored_secret(_key_file)
if CHECKPOINT_KEY.startswith("$") and _key_file.exists() and stored_secret(_key_file) != CHECKPOINT_KEY:
    # Changing keys unnoticed would leave every earlier checkpoint unverifiable.
    raise SystemExit(
        f"TSR_CHECKPOINT_KEY begins with $, so earlier releases ignored it and signed with {_key_file}. Unset it to "
        "go on with that key, or put that key's public half in TSR_CHECKPOINT_RETIRED_KEYS and move the file away."
    )
if len(CHECKPOINT_KEY) < 32:
    raise SystemExit("TSR_CHECKPOINT_KEY, or the file checkpoint-key, must hold at least 32 random characters.")
CHECKPOINT_RETIRED_KEYS = env.items("TSR_CHECKPOINT_RETIRED_KEYS")  # public keys
CHECKPOINT_DIR = Path(env.text("TSR_CHECKPOINT_DIR") or DATA_DIR / "checkpoints").expanduser().resolve()
CHECKPOINT_SECONDS = max(1, int(env.number("TSR_CHECKPOINT_SECONDS", 900, whole=True)))

DATA_UPLOAD_MAX_MEMORY_SIZE = 64 * 1024

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": [
        "register.api.authentication.TokenAuthentication",
        "rest_framework.authentication.SessionAuthentication",
    ],
    "DEFAULT_PERMISSION_CLASSES": ["rest_framework.permissions.IsAuthenticated"],
    "DEFAULT_PARSER_CLASSES": ["register.api.parsing.PlainJSONParser"],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_CONTENT_NEGOTIATION_CLASS": "register.api.parsing.AnyAccept",
    "DEFAULT_PAGINATION_CLASS": "register.api.pagination.NewestFirst",
    "DEFAULT_SCHEMA_CLASS": "drf_spectacular.openapi.AutoSchema",
    "EXCEPTION_HANDLER": "register.api.errors.answer",
}
SPECTACULAR_SETTINGS = {
    "TITLE": "Train Signal Register",
    "VERSION": "1",
    "SERVE_INCLUDE_SCHEMA": False,
    "SCHEMA_PATH_PREFIX": "/api/v1",
    "POSTPROCESSING_HOOKS": ["drf_spectacular.hooks.postprocess_schema_enum_id_removal"],
    "ENUM_GENERATE_CHOICE_DESCRIPTION": False,
}

METRICS_TOKEN = env.secret("TSR_METRICS_TOKEN")
WATCHED_FOLDERS = env.items("TSR_WATCHED_FOLDERS")  # whose disks /metrics measures
TLS_ADDRESS = env.text("TSR_TLS_ADDRESS")  # where /metrics asks for the certificate
_log_format = env.choice("TSR_LOG_FORMAT", ("plain", "json"))
LOGGING: dict[str, Any] = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"plain": {"()": "tsr.operations.logs.Plain"}, "json": {"()": "tsr.operations.logs.Json"}},
    "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": _log_format}},
    "root": {"handlers": ["stderr"], "level": "WARNING"},
    # A refusal is everyday work, not a warning.
    "loggers": {"django.request": {"level": "ERROR"}, "waitress.queue": {"level": "ERROR"}},
}
