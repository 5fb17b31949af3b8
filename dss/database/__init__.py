"""Connecting, migrating, reading one snapshot and writing one run."""
