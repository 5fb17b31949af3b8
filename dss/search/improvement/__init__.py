"""Improvement: adaptive large neighbourhood search and its operators."""
