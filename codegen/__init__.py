"""Turns schema/ into generated/, and compares it with IANA's registries. Not shipped."""
