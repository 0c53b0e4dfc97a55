"""Schemathesis against the OpenAPI schema. TSR_TEST_EXAMPLES and TSR_TEST_SEED make a longer or another run."""

import os
from collections import Counter

import schemathesis
from django.core.signals import request_finished, request_started
from django.core.wsgi import get_wsgi_application
from django.db import close_old_connections
from hypothesis import HealthCheck, Phase, given, seed, settings
from hypothesis import strategies as st
from schemathesis import GenerationMode

from tests.access.routes import patterns

EXAMPLES = int(os.environ.get("TSR_TEST_EXAMPLES", "5"))
SEED = int(os.environ.get("TSR_TEST_SEED", "1"))


def exercise(operation, scene, statuses):
    cases = st.one_of([operation.as_strategy(generation_mode=mode) for mode in GenerationMode])
    of_the_office = operation.method.upper() != "POST" or "exports" in operation.path
    callers = ["DRM"] if of_the_office else ["AAA", "SE"]

    @seed(SEED)
    @settings(
        max_examples=EXAMPLES * (5 if operation.method.upper() == "POST" else 1),
        database=None,
        deadline=None,
        phases=[Phase.generate],
        suppress_health_check=list(HealthCheck),
    )
    @given(cases, st.sampled_from(callers), st.sampled_from([True, True, True, False]))
    def check(case, who, aimed):
        if aimed:  # made-up ids alone would stop at the 404
            case.path_parameters = {name: scene.names[name] for name in case.path_parameters or {}}
            if isinstance(case.body, dict) and "station" in case.body:
                case.body["station"] = "AAA"
        reply = case.call(headers={"Authorization": f"Token {scene.tokens[who]}"})
        statuses[reply.status_code] += 1
        assert reply.status_code < 500, (operation.label, case.path_parameters, case.query, case.body)

    check()


def test_no_request_made_from_the_schema_is_a_500(scene, request):
    for signal in (request_started, request_finished):  # it would close the test's transaction
        signal.disconnect(close_old_connections)
        request.addfinalizer(lambda signal=signal: signal.connect(close_old_connections))
    schema = schemathesis.openapi.from_wsgi("/api/v1/schema", get_wsgi_application())
    # Removing the export comes last, so that its download has something to find.
    operations = sorted((it.ok() for it in schema.get_all_operations()), key=lambda it: it.method.upper() == "DELETE")
    statuses = Counter()
    documented = {it.path for it in operations}
    assert len(documented) == sum(it.name.startswith("api-") for it in patterns()) - 2  # the schema and its page
    for operation in operations:
        exercise(operation, scene, statuses)
    print(f"{statuses.total()} requests: {dict(statuses)}")
    assert {200, 400, 404} <= set(statuses)
