"""The one reader of users' files. `load.load` is its door; docs/files.md states its rules."""
