"""From the lines that were read to the rows of a table."""
