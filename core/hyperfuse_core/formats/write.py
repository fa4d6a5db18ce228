"""Moved to `hyperfuse_core.export.write`."""

from hyperfuse_core.export.write import WRITABLE, LeftOutWarning, output_format, to_bytes, write

__all__ = ["WRITABLE", "LeftOutWarning", "output_format", "to_bytes", "write"]
