"""Duals and ranges; why there is no plan, or no end to the profit."""

# How a message begins if the diagnosis is unfinished. Readers show such a message before all else.
OUT_OF_TIME = "The diagnosis ran out of time"
