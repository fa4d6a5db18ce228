"""The token, other sites, and the limit on bodies."""

import re

import pytest

from tests.service.web.support import FAN, at, ok, refused, upload

BEARER = {"Authorization": "Bearer sésame".encode()}


@pytest.fixture
def anonymous(locked, store):
    with locked.client() as client:
        yield client


def test_with_a_token_all_but_files_and_health_need_it(anonymous, locked):
    spec = ok(anonymous.get(f"{locked.url}openapi.json"))
    operations = [(path, *each) for path, methods in spec["paths"].items() for each in methods.items()]
    assert {path for path, _, operation in operations if not operation["security"]} == {"/healthz", "/readyz"}
    for path, method, operation in operations:
        response = anonymous.request(method, locked.url + re.sub(r"\{\w+\}", "x", path[1:]))
        assert response.status_code == (401 if operation["security"] else 200), path
    for path in "", "docs", "static/js/main.js", "static/icon.svg":
        assert anonymous.get(locked.url + path).status_code == 200


def test_only_the_right_token_opens(anonymous, locked):
    for given in "Bearer", "Bearer sesame", "Bearer sésame2", "Basic sésame", "sésame":
        response = anonymous.get("hypergraphs", headers={"Authorization": given.encode()})
        assert (refused(response), response.headers["www-authenticate"]) == ((401, "unauthorized"), "Bearer")
    assert ok(anonymous.get("hypergraphs", headers=BEARER | {"Host": "frames.example"}))["total"] == 0
    assert "hyperfuse_neo4j_up 1" in anonymous.get(f"{locked.url}metrics", headers=BEARER).text


def test_the_read_token_opens_every_read_and_no_write(locked, store):
    store.load("fan", FAN)
    with locked.client(headers={"Authorization": "Bearer peek"}) as api:
        assert ok(api.get("about"))["readOnly"] and not ok(api.get("about", headers=BEARER))["readOnly"]
        for route in "finding", "explain?x=v&y=x", "export", "queries/overview":
            assert api.get(at("fan", route)).status_code == 200
        assert api.get(f"{locked.url}metrics").status_code == 200
        paths = ok(api.get(f"{locked.url}openapi.json"))["paths"]
        writes = [(method, path) for path, methods in paths.items() for method in methods if method != "get"]
        answers = [api.request(method, locked.url + re.sub(r"\{\w+\}", "fan", p[1:])) for method, p in writes]
    assert len(answers) >= 6 and set(map(refused, answers)) == {(403, "read-only")}
    assert [info.name for info in store.hypergraphs()] == ["fan"] and len(store.runs("fan")) == 1


def test_with_no_token_other_sites_can_neither_read_nor_change(api, store):
    store.load("fan", FAN)
    for headers in [
        {"Host": "site.example"},
        {"Host": "localhost.site.example", "Origin": "http://localhost.site.example"},
        {"Origin": "http://site.example"},
        {"Origin": "http://127.0.0.1:1"},
        {"Origin": "null"},
        {"Origin": "http://site.example", "Sec-Fetch-Site": "same-origin"},
        {"Sec-Fetch-Site": "cross-site"},
        {"Sec-Fetch-Site": "same-site"},
    ]:
        for method in "GET", "DELETE", "OPTIONS":
            assert refused(api.request(method, at("fan"), headers=headers)) == (403, "forbidden")
    for host in "localhost:8000", "[::1]:8000", "127.0.0.1":
        own = {"Host": host, "Origin": f"http://{host}", "Sec-Fetch-Site": "same-origin"}
        assert ok(api.get(at("fan"), headers=own))["edgeCount"] == 3


def test_a_body_past_the_limit_is_413_however_it_is_sent(locked, store):
    store.load("fan", FAN)
    head = b'--cut\r\nContent-Disposition: form-data; name="file"; filename="a.txt"\r\n\r\n'
    with locked.client(headers=BEARER) as api:

        def chunked(route, content_type, *chunks):
            return api.post(route, content=iter(chunks), headers={"Content-Type": content_type})

        responses = [
            upload(api, "large", b"a b c\n" * 400),
            chunked("hypergraphs", "multipart/form-data; boundary=cut", head, *[b"a b c\n" * 100] * 4),
            chunked(at("fan", "edges"), "application/json", b" " * 1500, b" " * 501),
        ]
        assert [refused(response) for response in responses] == [(413, "body-too-large")] * 3
        assert "2,000 bytes" in responses[0].text
        at_the_limit = chunked(at("fan", "edges"), "application/json", b" " * 1998, b"{}")
        assert refused(at_the_limit) == (422, "invalid")


def test_every_answer_carries_a_strict_policy(api, served):
    for path in "", "docs", "api/v1/hypergraphs", "absent":
        headers = api.get(served.url + path).headers
        assert headers["content-security-policy"].startswith("default-src 'none'; script-src 'self';")
        assert "unsafe" not in headers["content-security-policy"]
        assert headers["content-security-policy"].endswith("frame-ancestors 'none'")
        assert headers["x-content-type-options"] == "nosniff"
