"""The `exact` engine: generating functions with integer coefficients."""
