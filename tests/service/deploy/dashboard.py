"""The dashboard's queries, filled in as Grafana would."""

import json
import re
from pathlib import Path

ROOT = Path(__file__).parents[3]
DEPLOY = ROOT / "deploy"
DASHBOARD = json.loads((DEPLOY / "grafana/dashboards/hyperfuse.json").read_text(encoding="utf-8"))
[VARIABLE] = DASHBOARD["templating"]["list"]

# A collapsed component, a stable one, and one with a dominant class that two vertices are outside of.
EDGES = [*map(tuple, ["abc", "abd", "acd", "bcd", "klmn"]), *((1, "t", page) for page in "wxyz")]
AWKWARD_NAME = r"""it's "三" \" \u0022 }) $hypergraph [[hypergraph]] $__interval \ """.strip()


def targets(language):
    """Each panel's title with each of its queries; `language` is `expr` or `cypherQuery`."""
    return [
        (panel["title"], target[language])
        for panel in DASHBOARD["panels"]
        for target in panel["targets"]
        if language in target
    ]


def options(store):
    """The variable's values, by the text that its menu shows."""
    pattern = re.compile(VARIABLE["regex"].strip("/").replace("(?<", "(?P<"))
    matches = [pattern.match(row["option"]) for row in store.query(VARIABLE["query"]["cypherQuery"])]
    return {match["text"]: match["value"] for match in matches}


def interpolated(text, value):
    """Grafana's `doublequote` format escapes quotes, and nothing else."""
    literal = '"' + value.replace('"', r"\"") + '"'
    filled = text.replace("$__rate_interval", "1m").replace("${hypergraph:doublequote}", literal)
    assert "$" not in filled and "[[" not in filled, "Grafana would find more to interpolate"
    return filled
