"""What does someone else get of a calendar? Their language, and nothing private."""
