"""Duals and ranges; why there is no plan, or no end to the profit."""
