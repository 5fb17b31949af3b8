"""Expressions, the matrix, and limits that know their cell."""
