"""What `advance` carries from a run into the tables, with a file for each kind of thing."""
