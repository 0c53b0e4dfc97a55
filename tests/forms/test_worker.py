"""A real Celery worker, woken through a real Redis."""

from tests.forms.printed import form_of, text_of
from tests.support.servers import wait_for


def fetched(product, url):
    return wait_for(lambda: (answer := product.call("AAA", "GET", url))[0] == 200 and text_of(answer[1]), url)


def test_a_worker_makes_the_pdf_and_delivers_the_message(new_product, redis_server):
    product = new_product("postgresql", REDIS_URL=redis_server.url)
    product.env["TSR_BASE_URL"] = product.url
    talk = product.serve().talk().take_charge()
    talk.go_on_paper()
    ticket = form_of(talk.ticket("12601"))
    wait_for(lambda: redis_server.client.llen("urgent"), "the call for a worker")
    assert product.call("AAA", "GET", ticket["url"])[0] == 202
    assert product.call("SE", "GET", "/api/v1/messages")[1]["results"] == []

    product.spawn("worker", "--beat")
    assert "12601" in fetched(product, ticket["url"])
    assert "Nil" in fetched(product, "/api/v1/registers/AAA/AAA-BBB/2020-01-01.pdf")
    (message,) = wait_for(lambda: product.call("SE", "GET", "/api/v1/messages")[1]["results"], "the message")
    assert "Alpha Road (AAA) and Bravo Junction (BBB)" in message["text"]
    assert "Traceback" not in product.log.read_text()
