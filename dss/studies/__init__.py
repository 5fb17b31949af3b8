"""What-if studies: compare, sweep, relax, freeze, roll and hedge."""
