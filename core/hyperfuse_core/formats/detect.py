"""Which format a source is in: by its first bytes, then its name, then its text."""

from hyperfuse_core.errors import InputError
from hyperfuse_core.formats.format import Format
from hyperfuse_core.formats.options import LAYOUT_OPTIONS, Options
from hyperfuse_core.formats.refusals import refuse_other_files, refuse_other_text
from hyperfuse_core.formats.registry import formats
from hyperfuse_core.formats.text.source import Source


def detect_format(source: Source, options: Options, usual: str) -> Format:
    """Return the format that the options name, or else the source's own. Refuses what is no hypergraph."""
    known = formats()
    signed = next((each for each in known.values() if each.signature and each.signature(source)), None)
    if source.is_folder and (signed is None or options.format not in (None, signed.name)):
        raise InputError("This is a folder. Name a file in it.")
    if signed is None and not source.data:
        raise InputError("There is nothing to frame: the file is empty.")
    if signed is None or "encoding" in signed.options:
        refuse_other_files(source)
    if found := known[options.format] if options.format else signed:
        return found
    named = next((each for each in known.values() if source.extension in each.extensions), None)
    if named and not named.loose:
        return named
    in_order = sorted(known.values(), key=lambda each: each.loose)
    resembled = (each for each in in_order if each.resembles and each.resembles(source))
    if found := next(resembled, named):
        return found
    if usual == "csv" or set(options.given()) & {*LAYOUT_OPTIONS, "header_row"}:
        return known["csv"]
    if options.delimiter is None:
        refuse_other_text(source)
    return known["edgelist"]
