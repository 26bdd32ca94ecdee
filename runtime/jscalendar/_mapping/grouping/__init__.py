"""How do the components of one UID become a series with its overrides, and back?"""
