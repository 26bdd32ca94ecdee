"""How do two edits of one item become one? The three-way merge."""
