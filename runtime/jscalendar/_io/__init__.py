"""The ends of the road: text and files in any format, to typed objects and back."""
