from django.urls import path

from register.timings.api import Timings

urlpatterns = [path("api/v1/timings", Timings.as_view(), name="api-timings")]
