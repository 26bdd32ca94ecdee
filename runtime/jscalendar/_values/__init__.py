"""What are the data types of RFC 8984, 1.4? Their text, their Python form and their arithmetic."""
