"""The public data and cases beside the checkout, with their expected results."""

import hashlib
import json
import os
from pathlib import Path

import pytest

SHARED = Path(__file__).resolve().parents[2] / "shared"
TOTALS = ("edgeCount", "frameCount", "classCount", "frameEdgeCount", "signalDimension", "digest")


def shared(relative):
    """The path of a shared file. Skips the test if its folder is absent, except in CI."""
    folder = "data/effects" if str(relative).startswith("data/effects") else Path(relative).parts[0]
    if not (SHARED / folder).is_dir():
        reason = f"../shared/{folder} is not beside this checkout; `make data` fetches ../shared/data"
        if os.environ.get("CI") == "true":
            pytest.fail(reason)
        pytest.skip(reason)
    return SHARED / relative


def expected_rows(folder):
    """Parameters for a test of each row of `folder`/expected.json; `shared(row["path"])` is its file."""
    listing = SHARED / folder / "expected.json"
    rows = json.loads(listing.read_text()) if listing.exists() else [{"file": "absent"}]
    return [pytest.param({**row, "path": f"{folder}/{row['file']}"}, id=row["file"]) for row in rows]


def expected_totals(row):
    return {key: row[key] for key in TOTALS}


def totals(report):
    """The totals and digest of what `frame --json` prints."""
    frames = report["frames"]
    classes = sorted(
        [frame["edgeSize"], sorted(map(str, each))] for frame in frames for each in frame["classes"]
    )
    return {
        "edgeCount": report["edgeCount"],
        "frameCount": len(frames),
        "classCount": len(classes),
        "frameEdgeCount": sum(len(frame["edges"]) for frame in frames),
        "signalDimension": sum(frame["signalDimension"] for frame in frames),
        "digest": hashlib.sha256(json.dumps(classes).encode()).hexdigest()[:16],
    }
