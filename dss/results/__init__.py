"""From a solution to the rows of a run, and from those rows to explanations."""
