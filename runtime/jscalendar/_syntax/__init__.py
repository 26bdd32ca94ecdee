"""How is a calendar written as text? Each folder converts one syntax to and from jCal."""
