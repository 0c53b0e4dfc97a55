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
        "gate-registers/<slug:section_id>/<path:gate>/<slug:day>.pdf",
        registers.GateRegister.as_view(),
        name="api-gate-register-pdf",
    ),
    path(
        "caution-registers/<slug:station>/<slug:section_id>/<slug:month>.pdf",
        registers.CautionRegister.as_view(),
        name="api-caution-register-pdf",
    ),
    path(
        "station-registers/<slug:station>/<slug:day>.pdf",
        registers.StationRegister.as_view(),
        name="api-station-register-pdf",
    ),
    path(
        "failure-registers/<slug:station>/<slug:month>.pdf",
        registers.FailureRegister.as_view(),
        name="api-failure-register-pdf",
    ),
]
