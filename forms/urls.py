from django.urls import include, path

from forms import qr_page

urlpatterns = [
    path("api/v1/", include("forms.api.urls")),
    path("check/<uuid:form_id>/<int:number>", qr_page.check, name="form-check"),
]
