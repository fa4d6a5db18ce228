"""Whole classes with all their members, read in transactions of a bounded size."""

from collections import defaultdict
from datetime import datetime
from typing import NamedTuple

from hyperfuse.store.db.catalog import with_native_times
from hyperfuse.store.db.model import VERTEX
from hyperfuse.store.snapshot.paging import read_nodes
from hyperfuse.store.views.browse.frames import ClassFilter
from hyperfuse.store.views.browse.reader import Reader
from hyperfuse_core.ids import Id

_KEYS_AT_ONCE = 20_000


class WholeClass(NamedTuple):
    key: str
    frame: str
    edge_size: int
    frame_size: int  # the vertices of its frame
    names: dict[Id, str | None]  # of its members, by id
    changed_at: datetime | None


class WholeClasses(NamedTuple):
    classes: list[WholeClass]
    framed_vertices: int  # those in any class, wanted or not


def whole_classes(reader: Reader, wanted: ClassFilter) -> WholeClasses:
    """Return the wanted classes of whole frames, in no order."""
    found = read_nodes(
        reader.database,
        reader.source,
        VERTEX,
        "browse/class_members",
        slots=wanted.slots,
        **wanted.parameters,
    )
    members: dict[str, dict[Id, str | None]] = defaultdict(dict)
    for id_, name_and_keys in zip(found["ids"], found["nameAndKeys"], strict=True):
        for key in name_and_keys[1:]:
            members[key][id_] = name_and_keys[0]
    keys, step = list(members), reader.database.batch_size(_KEYS_AT_ONCE)
    text = reader.text("class_frames", match=reader.text("match_class_keys", **wanted.slots))
    classes = []
    for start in range(0, len(keys), step):
        rows = reader.rows(text, keys=keys[start : start + step], frame=wanted.frame)
        for row in map(with_native_times, rows):
            key, changed_at = row["key"], row["changedAt"]
            classes.append(
                WholeClass(key, row["frame"], row["edgeSize"], row["frameSize"], members[key], changed_at)
            )
    return WholeClasses(classes, sum(found["framed"]))
