from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from failures.messages import reach
from failures.models import Failure
from register.access import page_for, staff_of


@page_for()
def banner(request: HttpRequest) -> HttpResponse:
    """One line for the console, or nothing."""
    staff = staff_of(request)
    failures = list(Failure.objects.seen_by(staff).open().order_by("pk")[:20])
    posts = dict.fromkeys(post.label for _, unreached in reach.to_telephone(staff) for post in unreached)
    if not failures and not posts:
        return HttpResponse("")
    return render(request, "failures/banner.html", {"failures": failures, "telephone": list(posts)})
