"""How a file is laid out: where its header is, what each column is, and which rows are data."""
