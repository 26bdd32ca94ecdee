"""How does a calendar get in and out? Text and files in any format, to typed objects and back.

`formats` has the one table that says how each format is recognised, read and written.
"""
