"""How does a calendar system cut the days into months and years? Gregorian, and the others."""
