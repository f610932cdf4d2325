"""The `ridgevol` command."""
