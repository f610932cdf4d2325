"""Numbers at the door: reading, holding, enclosing and printing them without loss."""
