import pytest

from hyperfuse import InputError
from hyperfuse.store.views.script import split_script


@pytest.mark.parametrize(
    "statement",
    [
        "RETURN 'a;b', \"c;d\" AS `e;``f`",
        r"RETURN 'it\'s;', '\\'",
        "RETURN 'http://host;' // it's; here\n + 'x'",
        "RETURN 4 /* ; ' */ / 2",
        "MATCH (n\n:Note) RETURN n",
    ],
)
def test_only_a_semicolon_outside_quotes_and_comments_splits(statement):
    found = split_script(f"// one;\n{statement};;\n{statement} // last")
    assert [each.text for each in found] == [statement, statement]
    assert [each.line for each in found] == [2, 3 + statement.count("\n")]


@pytest.mark.parametrize(
    ("script", "message"),
    [
        ("RETURN 1;\nRETURN 'a", "' on line 2 is never closed"),
        ("RETURN 1 /* a", r"/\* on line 1"),
        ("RETURN 1;\n:begin\nRETURN 2", "Line 2 has :begin"),
    ],
)
def test_a_broken_script_is_refused_whole(script, message):
    with pytest.raises(InputError, match=message):
        split_script(script)
