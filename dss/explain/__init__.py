"""From the rows of a run to findings in plain words."""
