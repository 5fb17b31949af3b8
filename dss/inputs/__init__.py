"""From a snapshot to checked values per period, with a scenario applied."""
