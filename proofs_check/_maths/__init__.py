"""The arithmetic in which statements are written."""
