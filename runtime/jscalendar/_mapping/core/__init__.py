"""What is every conversion built from? Tables of rows, and the component reader and writer."""
