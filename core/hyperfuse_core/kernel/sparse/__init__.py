"""The exact steps that shrink a system while it stays sparse."""
