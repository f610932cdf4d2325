"""The kinds of evidence: searches, sweeps, symbolic proofs and subdivision."""
