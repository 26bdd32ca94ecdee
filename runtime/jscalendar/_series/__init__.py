"""What does a series hold? On JSON: its occurrences as objects, and cutting it in two."""
