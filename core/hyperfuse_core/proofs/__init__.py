"""Proofs that two vertices fuse, or that they do not.

`explain` picks the layer, `evidence` finds the proof, and `check` verifies it. `evidence` folds first
(`rounds`, `paths`, `folding`) and solves what is left (`algebra`, `exact`, `tail`, `lifting`).
"""
