"""What fuses, and the outliers, each class with all its members."""

from collections.abc import Iterable, Iterator
from datetime import UTC, datetime
from typing import Any

from hyperfuse.store.db.database import Database
from hyperfuse.store.db.reports import Result
from hyperfuse.store.views.browse.frames import FUSED, ClassFilter
from hyperfuse.store.views.browse.members import whole_classes
from hyperfuse.store.views.browse.reader import Reader, read_without_waiting
from hyperfuse.store.views.finding import check_frames_are_whole, count_finding
from hyperfuse_core.ids import Id, id_key

CSV_COLUMNS = ("class", "edgeSize", "size", "vertex", "name")


class ClassMembers(Result):
    """A stored fusion class with all its members, as `Store.classes` returns it.

    Attributes
    ----------
    key : the key of its FusionClass node.
    frame : the key of its frame.
    edge_size : the edge size of its layer, or 0 where all sizes are framed together.
    size : how many members it has.
    members : their ids, integers first.
    names : the name of each member, or None where it has none.
    changed_at : when its members last changed, or None until an older format is migrated.

    Examples
    --------
    >>> import hyperfuse
    >>> with hyperfuse.connect() as store:
    ...     _ = store.load("drinks", [("tea", "milk", "jam"), ("coffee", "milk", "jam")], replace=True)
    ...     [each.members for each in store.classes("drinks")]
    [['coffee', 'tea']]
    """

    key: str
    frame: str
    edge_size: int
    size: int
    members: list[Id]
    names: list[str | None]
    changed_at: datetime | None = None


def list_classes(
    database: Database, name: str, *, outliers: bool = False, since: datetime | None = None
) -> list[ClassMembers]:
    """Return the classes of two or more vertices, or the outliers', or all that changed, largest first."""

    def read(reader: Reader) -> list[ClassMembers]:
        wanted = count_finding(reader).outliers if outliers else ClassFilter() if since else FUSED
        return classes_with_members(reader, wanted._replace(changed_since=since and since.astimezone(UTC)))

    return read_without_waiting(database, name, read)


def classes_with_members(reader: Reader, wanted: ClassFilter) -> list[ClassMembers]:
    """Return the wanted classes: the largest first, then by edge size, then by their first member."""
    check_frames_are_whole(reader)
    classes = []
    for each in whole_classes(reader, wanted).classes:
        ids = sorted(each.names, key=id_key)
        members = {"size": len(ids), "members": ids, "names": [each.names[id_] for id_ in ids]}
        classes.append(ClassMembers.model_validate(each._asdict() | members))
    return sorted(classes, key=lambda each: (-each.size, each.edge_size, id_key(each.members[0])))


def csv_rows(classes: Iterable[ClassMembers]) -> Iterator[tuple[Any, ...]]:
    """Yield a row of `CSV_COLUMNS` for each member of each class."""
    for each in classes:
        for id_, name in zip(each.members, each.names, strict=True):
            yield each.key, each.edge_size, each.size, id_, name
