import pytest

from hyperfuse_core.kernel import solve as solving


@pytest.fixture(params=["small tails", "lifting"])
def route(request, monkeypatch):
    monkeypatch.setattr(solving, "SMALL_TAIL_WORK", 0 if request.param == "lifting" else 2**62)
    return request.param
