from django.conf import settings
from django.urls import include, path

from tsr.operations import views as operations

urlpatterns = [
    path("readyz", operations.readyz, name="readyz"),
    path("metrics", operations.metrics, name="metrics"),
    path("api/v1/", include("register.api.urls")),
    path("", include("register.urls")),
    path("", include("failures.urls")),
    path("", include("forms.urls")),
    path("", include("office.urls")),
    path("", include("office.timeline.urls")),
    path("", include("office.inspection.urls")),
]
if settings.DEMO:
    urlpatterns.append(path("", include("tsr.demo.urls")))

handler400 = "register.web.error_pages.bad_request"
handler403 = "register.web.error_pages.forbidden"
handler404 = "register.web.error_pages.not_found"
handler500 = "register.web.error_pages.server_error"
