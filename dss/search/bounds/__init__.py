"""Lower bounds: the linear relaxation, the cuts that strengthen it, and valid big-M values."""
