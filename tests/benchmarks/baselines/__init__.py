"""One plain Pyomo script per paper or textbook problem: what a planner would write for that one problem, without dss.

Each keeps its paper's variables and equations (numbered as there), makes them only where the data has a row, and
solves with HiGHS's defaults. None checks its data or stores its plan. Do not tune them, and do not slow them down.

    python -m tests.benchmarks.baselines.steel_mill seeds/steel-mill
"""
