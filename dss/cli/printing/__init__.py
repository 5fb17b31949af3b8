"""Plans, explanations and studies, laid out for a terminal."""
