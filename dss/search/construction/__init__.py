"""Construction heuristics: the ways to a first feasible plan."""
