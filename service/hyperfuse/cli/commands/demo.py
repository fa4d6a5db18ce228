"""The `demo` command: load the examples, and show what Cypher can say about them."""

from importlib.resources import files
from itertools import takewhile
from textwrap import indent

import hyperfuse
from hyperfuse.cli.columns import print_table
from hyperfuse.cli.flags import AsJson
from hyperfuse.cli.inputs import opened_store, say_where_written
from hyperfuse.cli.output import print_json, print_paragraph, print_result
from hyperfuse_cypher import statement

_EXAMPLES = ("fan", "mountains", "lunch")

_NEXT = """Next:
  hyperfuse show demo-lunch                  what fuses, and what that means
  hyperfuse explain demo-lunch juice lassi   why these two fuse
  hyperfuse load FILE --name NAME            your own data
  hyperfuse serve                            a page, and frames that follow your edits"""


def demo(as_json: AsJson = False) -> None:
    """Load three small examples, and query their frames."""
    answers = []
    with opened_store() as store:
        present = {info.name for info in store.hypergraphs()}
        for example in _EXAMPLES:
            name = f"demo-{example}"
            if name in present:
                store.recompute(name)
            else:
                with files("hyperfuse").joinpath("examples", f"{example}.txt").open("rb") as file:
                    store.load(name, hyperfuse.read(file))
            # A demo query's opening comment tells what its answer means.
            lines = statement(f"demo/{example}").splitlines()
            comment = list(takewhile(lambda line: line.startswith("//"), lines))
            meaning = " ".join(line.removeprefix("// ") for line in comment)
            cypher = "\n".join(lines[len(comment) :])
            answers.append((name, meaning, cypher, store.query(cypher)))
        say_where_written(store)
    if as_json:
        keys = "name", "meaning", "cypher", "rows"
        print_json([dict(zip(keys, answer, strict=True)) for answer in answers])
        return
    for name, meaning, cypher, rows in answers:
        print_result(f"== {name} ==")
        print_paragraph(meaning)
        print_result(f"\n{indent(cypher, '    ')}\n")
        print_table(rows.columns, [list(row.values()) for row in rows], "    ")
        print_result()
    print_result(_NEXT)
