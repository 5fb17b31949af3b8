"""Whole numbers: bounds, strengthening, first plans, improving and proving."""
