"""`python -m proofs_check`."""

from proofs_check._cli import main

if __name__ == "__main__":
    main()
