"""From cells to values: names, numbers, dates and periods, as people write them."""
