"""Does a value fit a JSON Schema? The engine, and the wording of its messages."""
