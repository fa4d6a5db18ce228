"""SHIM"""

from hyperfuse.store.sync.solve import Solver as Solver
