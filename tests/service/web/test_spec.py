"""Generated requests, valid and not, against the OpenAPI description."""

import pytest
import schemathesis
from hypothesis import Phase, given, settings
from hypothesis import strategies as st
from schemathesis import GenerationMode
from schemathesis.checks import CHECKS, load_all_checks

from tests.service.web.support import FAN, at, ok

KEPT = (
    "not_a_server_error",
    "status_code_conformance",
    "content_type_conformance",
    "response_schema_conformance",
)


@pytest.mark.parametrize("examples", [3, pytest.param(50, marks=pytest.mark.soak)])
def test_no_request_breaks_the_service_or_its_description(served, api, store, examples):
    load_all_checks()
    store.load("fan", FAN)
    [ref] = ok(api.get(at("fan", "vertices?id=v")))["items"][0]["classes"]
    schema = schemathesis.openapi.from_url(f"{served.url}openapi.json")
    operations = [result.ok() for result in schema.get_all_operations()]
    operations = [each for each in operations if not each.path.endswith("/events")]  # it never ends
    statuses = set()
    for operation in sorted(operations, key=lambda each: ("get", "post", "delete").index(each.method)):
        real = {"name": "fan", "key": ref["frame" if "frames" in operation.path else "key"]}
        real |= {"query": "largest-classes", "example": "fan"}
        statuses |= fuzz(operation, real, examples)
    for info in store.hypergraphs():  # so that no recompute that these requests started outlives the test
        store.drop(info.name)
    assert statuses >= {200, 404, 422}


def fuzz(operation, real, examples):
    """Made-up names never get past the 404, so each request is also sent for one that exists."""
    statuses = set()

    @settings(max_examples=examples, phases=[Phase.generate])
    @given(st.one_of([operation.as_strategy(generation_mode=mode) for mode in GenerationMode]))
    def send(case):
        for names in case.path_parameters, {name: real[name] for name in case.path_parameters or ()}:
            case.path_parameters = names
            statuses.add(case.call_and_validate(checks=CHECKS.get_by_names(KEPT)).status_code)

    send()
    return statuses
