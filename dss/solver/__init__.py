"""One matrix in, one checked answer out: HiGHS, and other solvers through Pyomo."""
