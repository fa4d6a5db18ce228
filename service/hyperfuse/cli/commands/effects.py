"""The `effects` command: what a regression's fixed effects absorb and determine, from a table file."""

from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Option

from hyperfuse.cli.flags import AsJson, MemoryBudget, ReadingOptions
from hyperfuse.cli.inputs import refuse_overwriting, settings
from hyperfuse.cli.output import note, print_json, print_message, print_result
from hyperfuse_core.errors import InputError
from hyperfuse_core.formats.options import CELL_OPTIONS, FILE_OPTIONS
from hyperfuse_core.wording import counted

if TYPE_CHECKING:
    from hyperfuse_core.effects import FixedEffects
    from hyperfuse_core.effects.columns import Columns

_TABLES = ".csv", ".tsv", ".xlsx", ".parquet"

Data = Annotated[str, Argument(metavar="FILE", help="A table: CSV, Parquet, a workbook, or Stata's .dta.")]
Terms = Annotated[
    list[str] | None, Option("--term", metavar="A|A#B", help="A set of effects: a column, or an interaction.")
]
Teams = Annotated[
    list[str] | None,
    Option("--team", metavar="A,B", help="Columns that share one set of levels, or one column of lists."),
]
New = Annotated[str | None, Option(metavar="FILE", help="New rows, to find which can be predicted.")]
Explain = Annotated[
    int | None, Option(metavar="ROW", min=1, help="Prove the verdict on this new row, counting from 1.")
]
Output = Annotated[
    str | None,
    Option(
        "--output",
        "-o",
        metavar="ROWS",
        help="Write the rows with a column 'essential', or the new rows with a column 'predictable'.",
    ),
]
Levels = Annotated[str | None, Option(metavar="OUT", help="Write each level's class.")]


def effects(
    file: Data,
    term: Terms = None,
    team: Teams = None,
    new: New = None,
    explain: Explain = None,
    output: Output = None,
    levels: Levels = None,
    memory_budget: MemoryBudget = None,
    as_json: AsJson = False,
    *,
    reading: ReadingOptions,
) -> None:
    """Find what a regression's fixed effects absorb, and which rows they can predict."""
    from hyperfuse_core.effects import Team, fixed_effects
    from hyperfuse_core.effects.columns import Columns
    from hyperfuse_core.effects.fixed import Verdict, verdicts

    if not term and not team:
        raise InputError(
            "Name the fixed effects with --term or --team, as in --term firm --term 'city#year'."
        )
    if explain and new is None:
        raise InputError("--explain needs --new, whose rows it counts.")
    outputs = {"--output": output, "--levels": levels}
    for flag, path in outputs.items():
        if path is not None and path != "-" and not path.lower().removesuffix(".gz").endswith(_TABLES):
            raise InputError(f"{flag} writes {', '.join(_TABLES)}, and {path} ends in none of them.")
    refuse_overwriting([file, new], {"--json": "-" if as_json else None, **outputs})
    data = Columns.of(file, reading)
    terms = [
        *(_split(each, "#", data) for each in term or ()),
        *(Team(_split(each, ",", data)) for each in team or ()),
    ]
    found = fixed_effects(data, terms, memory_budget=settings(memory_budget).memory_budget)
    report, rows, column, marks = _report(found), data, "essential", found.essential
    lines = _summary(report)
    if new is not None:
        rows = Columns.of(new, reading if Path(new).suffix == Path(file).suffix else data.cell_options)
        of_rows = verdicts(found, rows, {})
        column, marks = "predictable", of_rows == Verdict.PREDICTABLE
        report |= {"newRowCount": len(marks), "predictableRowCount": int(marks.sum())}
        lines += _new_summary(of_rows, hint=not explain)
    if explain:
        report["proof"], text = _proof(found, rows, explain, len(marks))
        lines += ["", text]
    for text in dict.fromkeys(data.notes + rows.notes):
        note(text)
    if output is not None:
        _write_rows(rows, column, marks, output)
    if levels is not None:
        _write_levels(found, levels)
    if as_json:
        print_json(report)
    elif "-" not in (output, levels):
        print_result("\n".join(lines))
    for path in (output, levels):
        if path not in (None, "-"):
            print_message(f"Wrote {path}.")


effects.reading_options = FILE_OPTIONS + CELL_OPTIONS  # type: ignore[attr-defined]


def _split(text: str, separator: str, data: "Columns") -> tuple[str, ...]:
    """Return the columns that a flag names. A column's own name may hold the separator."""
    return (text,) if text in data.names else tuple(map(str.strip, text.split(separator)))


def _report(found: "FixedEffects") -> dict[str, Any]:
    essential = int(found.essential.sum())
    return {
        "rowCount": found.row_count,
        "droppedRowCount": found.dropped_row_count,
        "levelCount": found.level_count,
        "rank": found.rank,
        "redundantCount": found.redundant_count,
        "singletonRowCount": found.singleton_row_count,
        "essentialRowCount": essential,
        "rankWithoutEssential": found.rank - essential,
    }


def _summary(report: dict[str, Any]) -> list[str]:
    dropped = f"; {report['droppedRowCount']:,} more left out for a missing value"
    return [
        f"Rows used: {report['rowCount']:,}{dropped if report['droppedRowCount'] else ''}.",
        f"Degrees of freedom absorbed: {report['rank']:,}, by {counted(report['levelCount'], 'level')}"
        f" ({report['redundantCount']:,} redundant).",
        f"Rows of leverage 1: {report['essentialRowCount']:,}, of which dropping singletons finds"
        f" {report['singletonRowCount']:,}. Without them the rank is {report['rankWithoutEssential']:,}.",
    ]


def _new_summary(verdicts: Any, hint: bool) -> list[str]:
    from hyperfuse_core.effects.fixed import Verdict

    predictable = (verdicts == Verdict.PREDICTABLE).sum()
    lines = [f"New rows that can be predicted: {predictable:,} of {len(verdicts):,}."]
    for verdict, fault in [
        (Verdict.MISSING_VALUE, "With a missing value"),
        (Verdict.UNSEEN_LEVEL, "With a level that the data never has"),
        (Verdict.NOT_DETERMINED, "With known levels whose sum the data does not determine"),
    ]:
        if (rows := verdicts == verdict).any():
            advice = f" Try --explain {rows.argmax() + 1}." * (hint and verdict != Verdict.MISSING_VALUE)
            lines.append(f"  {fault}: {rows.sum():,}.{advice}")
    return lines


def _proof(found: "FixedEffects", new: "Columns", row: int, count: int) -> tuple[dict[str, Any], str]:
    """Return the proof for a new row as JSON, and as text that counts rows from 1."""
    from hyperfuse_core.effects.question import Row

    if row > count:
        raise InputError(f"--explain asks for row {row:,}, but {new.file} has {counted(count, 'row')}.")
    proof = found.explain(Row(new, row - 1))
    return proof.to_dict(), str(replace(proof, _first_row=1))


def _write_rows(rows: "Columns", column: str, marks: Any, path: str) -> None:
    """Write a table's rows with one more column, which replaces any of its name."""
    import pyarrow

    from hyperfuse_core.export.write import write_table

    write_table(rows.whole() | {column: pyarrow.chunked_array([marks])}, path)


def _write_levels(found: "FixedEffects", path: str) -> None:
    from hyperfuse_core.effects.fixed import level_columns
    from hyperfuse_core.export.write import write_table

    columns = level_columns(found)
    texts = ["#".join(map(str, each)) if isinstance(each, tuple) else str(each) for each in columns["level"]]
    numbers = {name: columns[name].tolist() for name in ("class", "classSize")}
    write_table(columns | {"level": texts} | numbers, path)
