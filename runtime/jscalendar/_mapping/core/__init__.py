"""How does one component convert? The rows, and what reads and writes with them."""
