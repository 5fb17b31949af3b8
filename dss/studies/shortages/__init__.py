"""Why an order is late or a sale falls short, found by solving again with it served."""
