"""Proofs of what the rows determine: whether two vertices fuse, and whether a hyperedge is implied.

`explain` has `asking` pick the layer, `evidence` find the proof, and `check` verify it. `evidence` folds
(`rounds`, `face_graph`, `folding`) and solves what is left (`nearby`, `algebra`, `exact`, `tail`, `lifting`).
"""
