"""Exact U-frames of hypergraphs, kept current in Neo4j.

`__init__.pyi` lists the public names. Each is imported when first used, so that the command line starts
without loading NumPy, Numba or the driver.
"""

import ast
from importlib import import_module
from pathlib import Path

_MODULE_OF = {
    name.name: line.module
    for line in ast.parse(Path(__file__).with_suffix(".pyi").read_bytes()).body
    if isinstance(line, ast.ImportFrom) and line.module
    for name in line.names
}
__all__ = sorted(_MODULE_OF)


def __getattr__(name: str) -> object:
    if name not in _MODULE_OF:
        raise AttributeError(f"module 'hyperfuse' has no attribute {name!r}")
    globals()[name] = value = getattr(import_module(_MODULE_OF[name]), name)
    return value


def __dir__() -> list[str]:
    return __all__
