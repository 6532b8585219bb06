"""The searches that propose proofs."""
