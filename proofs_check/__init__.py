"""An audit of Tantipongpipat (2020), arXiv:2006.11182, and of its constants."""

from proofs_check._audit import audit
from proofs_check._constants import constants

__all__ = ["audit", "constants"]
