"""A package, so that its services end with its tests: each renews a node, which other tests would find."""
