"""Proofs as JSON, in which every term is program text. docs/proofs.md gives the format.

vocabulary  names for variables and definitions under which terms read back as themselves
writing     a claim and its proof, as data for JSON
documents   JSON text as data, with an error that names the place of whatever is amiss
reading     that data as a claim and a proof again

A fault in writing can only spoil a proof. In reading, only the claim matters: the checker trusts no proof.
"""

VERSION = 1
"""Every later release reads this version. A change to what a saved proof may hold, or to what it means, raises it."""
