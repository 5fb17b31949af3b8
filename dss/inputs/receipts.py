"""When a receipt arrives. This stands apart from `flows` so that an import can use it without loading numpy."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any


def arrival_period(receipt: Mapping[str, Any]) -> Any:
    """From 1. It takes one stored row, or a table's columns as arrays."""
    arrival = receipt["period"] + (0 if receipt["delay"] is None else receipt["delay"])
    return int(arrival) if isinstance(arrival, float) else arrival
