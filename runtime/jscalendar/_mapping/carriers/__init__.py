"""How does data survive in a format that has no standard form for it?"""
