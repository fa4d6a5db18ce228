"""What a regression's fixed effects absorb, and what can be estimated.

A row of the data is a hyperedge that holds its levels, so the matrix of dummies is the hypergraph's matrix A.
`columns` reads a table, `terms` finds the levels in it, `design` makes the matrix, and `fixed` answers.
"""

from hyperfuse_core.effects.fixed import FixedEffects, fixed_effects
from hyperfuse_core.effects.proof import EffectProof
from hyperfuse_core.effects.terms import Team, team

__all__ = ["EffectProof", "FixedEffects", "Team", "fixed_effects", "team"]
