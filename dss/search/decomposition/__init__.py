"""Decomposition by product: each product is solved alone, and the limits that products share are priced."""
