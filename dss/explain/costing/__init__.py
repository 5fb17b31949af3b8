"""What the goods of a plan have cost: they take their costs along, and mix in each balance at the moving average."""
