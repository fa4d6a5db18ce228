"""SHIM"""

from hyperfuse.web.serve import serve

__all__ = ["serve"]
