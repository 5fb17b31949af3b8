"""One job, from its inputs to the rows of a run."""
