from django.urls import path

from forms.api import forms, registers

urlpatterns = [
    path("forms", forms.Forms.as_view(), name="api-forms"),
    path("forms/<uuid:form_id>", forms.OneForm.as_view(), name="api-form"),
    path("forms/<uuid:form_id>.pdf", forms.FormPdf.as_view(), name="api-form-pdf"),
    path(
        "registers/<slug:station>/<slug:section_id>/<slug:day>.pdf",
        registers.DailyRegister.as_view(),
        name="api-register-pdf",
    ),
    path(
        "failure-registers/<slug:station>/<slug:month>.pdf",
        registers.FailureRegister.as_view(),
        name="api-failure-register-pdf",
    ),
]
