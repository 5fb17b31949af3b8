"""The steps of the week that rewrite the input tables."""
