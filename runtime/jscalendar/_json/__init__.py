"""What is plain JSON? Its text, pointers, copies and patches. It knows nothing of calendars."""
