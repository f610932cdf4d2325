"""The `float` engine. docs/engines.md explains the method and why it keeps nine digits."""
