"""Does a document obey the rules that only the prose of the specifications states?"""
