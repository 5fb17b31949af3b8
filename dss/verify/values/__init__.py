"""The values in force, worked out afresh: the stored rows, the expansion of master data, and a scenario."""
