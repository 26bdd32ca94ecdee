"""How does one object become another? Each function here returns a new object."""
