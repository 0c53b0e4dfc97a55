from django.db import transaction
from django.http import JsonResponse
from django.urls import path
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from bench.bare.models import Counter, Row


class Rows(APIView):
    def post(self, request: Request, counter_id: str) -> Response:
        with transaction.atomic():
            counter = Counter.objects.select_for_update().get(pk=counter_id)
            counter.seq += 1
            Row.objects.create(counter=counter, seq=counter.seq, body=request.data)
            counter.save(update_fields=["seq"])
        return Response({"seq": counter.seq}, 201)


urlpatterns = [
    path("api/v1/sections/<slug:counter_id>/entries", Rows.as_view()),
    path("readyz", lambda request: JsonResponse({"ready": True})),
]
