"""The fixtures: their instances, their notes, and their files."""
