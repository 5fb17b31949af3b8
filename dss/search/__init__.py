"""Mixed-integer search: bounds, construction heuristics, improvement, and branch and bound."""
