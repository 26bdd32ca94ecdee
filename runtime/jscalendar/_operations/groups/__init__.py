"""How are whole calendars joined and divided? Merging, selecting, and splitting by uid."""
