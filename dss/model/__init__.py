"""The generators: one file per family of rules, each adding to one `Plan`, which compiles to a sparse matrix."""
