"""Changes, and the stream of events."""

import json
from itertools import chain

from tests.service.web.support import FAN, at, listening, ok, refused, upload


def test_a_run_by_another_process_is_sent_with_its_changes_and_is_listed(api, store):
    store.load("drinks", [("tea", "milk", "jam"), ("coffee", "milk", "honey")])
    store.query("MATCH (v:Vertex {id: 'tea'}) SET v.name = 'Assam'", write=True)
    with listening(api, hypergraph="drinks") as events:
        store.load("other", FAN)
        store.add_edges("drinks", [("coffee", "milk", "jam")])
        kind, run = next(events)
    assert (kind, run["name"]) == ("run", "drinks")
    assert {(change["kind"], *sorted(chain(*change["vertices"]))) for change in run["changes"]} == {
        ("merged", "coffee", "tea"),
        ("merged", "honey", "jam"),
    }
    listed = ok(api.get(at("drinks", "changes")))
    assert listed == run["changes"]
    assert [name for change in listed for name in change.pop("names")] == [{"id": "tea", "name": "Assam"}]
    assert listed == [change.to_dict() for change in store.changes("drinks")]
    assert len(ok(api.get(at("drinks", "changes?since=2020-01-01&limit=1")))) == 1
    assert ok(api.get(at("drinks", "changes?since=2999-01-01T00:00:00Z"))) == []
    assert refused(api.get(at("drinks", "changes?since=teatime"))) == (422, "invalid")
    for route in "changes", "classes":
        before_year_1 = {"since": "0001-01-01T00:00:00+01:00"}
        assert refused(api.get(at("drinks", route), params=before_year_1)) == (422, "invalid")


def test_a_new_client_gets_no_run_that_ended_before_it_came(api, store):
    with listening(api):  # keeps the feed running
        store.load("before", FAN)
        with listening(api) as events:
            store.load("after", FAN)
            assert next(events)[1]["name"] == "after"


def test_the_stream_of_states_follows_the_list_and_shows_progress(api, store, driver):
    def until(wanted):
        return next(data for kind, data in events if wanted(kind, data))

    with listening(api, states=True) as events:
        assert next(events) == ("hypergraphs", [])
        store.load("fan", FAN)
        until(lambda kind, data: kind == "hypergraphs" and [each["state"] for each in data] == ["current"])
        # A lock on the frame keeps the recompute that follows the upload from finishing.
        with driver.session() as session, session.begin_transaction() as lock:
            lock.run("MATCH (f:Frame) SET f.locked = true").consume()
            ok(upload(api, "fan", b"u y z\n", mode="append"), 201)
            [progress] = until(lambda kind, data: kind == "progress" and data)
            lock.rollback()
        assert progress.keys() == {"name", "task", "done", "total"} and progress["name"] == "fan"
        until(lambda kind, data: (kind, data) == ("progress", []))
        store.drop("fan")
        assert until(lambda kind, data: kind == "hypergraphs" and not data) == []


def events_with_ids(api, count, after=None, **parameters):
    """The first events of a stream, each as its fields."""
    found, fields = [], {}
    with api.stream(
        "GET", "events", params=parameters, headers={"Last-Event-ID": after} if after else {}
    ) as stream:
        for line in stream.iter_lines():
            if line and not line.startswith(":"):
                fields.update([line.split(": ", 1)])
            elif fields:
                found.append(fields | {"data": json.loads(fields["data"])})
                fields = {}
            if len(found) == count:
                break
    return found


def test_a_client_that_comes_back_gets_the_runs_that_it_missed(api, store):
    store.load("a", FAN)
    store.load("again", FAN)
    [listed] = events_with_ids(api, 1, states=True)
    store.drop("again")
    made = [
        store.recompute("a"),
        store.load("b", FAN).run,
        store.load("again", FAN).run,
        store.recompute("a"),
    ]
    missed = events_with_ids(api, 4, after=listed["id"])
    assert [(each["event"], each["data"]["startedAt"]) for each in missed] == [
        ("run", run.to_dict()["startedAt"]) for run in made
    ]
    assert events_with_ids(api, 2, after=missed[1]["id"]) == missed[2:]
    assert events_with_ids(api, 1, after=missed[0]["id"], hypergraph="a")[0]["data"] == missed[3]["data"]


def test_runs_that_are_no_longer_kept_give_a_reset(api, store):
    store.load("a", FAN)
    [listed] = events_with_ids(api, 1, states=True)
    store.recompute("a")
    store.recompute("a")
    store.query("MATCH (run:FrameRun) WHERE run.sequence < 3 DETACH DELETE run", write=True)
    for after in listed["id"], "nonsense":
        [reset] = events_with_ids(api, 1, after=after)
        assert reset["event"] == "reset"
    latest = store.recompute("a")
    assert events_with_ids(api, 1, after=reset["id"])[0]["data"]["sequence"] == latest.sequence
