"""What the `ridgevol` and `proofs-check` commands share: terminals, files and reports."""
