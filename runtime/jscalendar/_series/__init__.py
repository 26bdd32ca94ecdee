"""What does a series hold? Its overrides and instances, and how it is cut or moved, all on JSON.

Conversion, the timeline and the edits share this code, so that they agree on every occurrence.
"""
