"""Laying the periods of a plan, and keeping every row on its dates when they change."""
