"""Proofs that two vertices fuse, or that they do not.

`explain` has `choosing` pick the layer, `evidence` find the proof, and `check` verify it. `evidence` folds
first (`rounds`, `face_graph`, `folding`) and solves what is left (`algebra`, `exact`, `tail`, `lifting`).
"""
