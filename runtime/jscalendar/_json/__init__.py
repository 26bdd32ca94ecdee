"""What is plain JSON? Its text, members, pointers, copies and patches. Nothing of calendars."""
