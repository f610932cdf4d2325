"""The `ball` engine: proved enclosures, from values of the generating function in Arb."""
