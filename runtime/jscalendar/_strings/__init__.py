"""Is this string an Id, a URI, an email address, a language tag, a colour or a vendor's name?"""
