"""From the matrix to a checked plan with its duals, or to the reason why there is none."""
