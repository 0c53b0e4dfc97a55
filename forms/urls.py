from django.urls import include, path

from forms import checking

urlpatterns = [
    path("api/v1/", include("forms.api.urls")),
    path("check/<uuid:form_id>/<int:number>", checking.check, name="form-check"),
]
