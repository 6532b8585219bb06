"""The working that `--explain` shows: an argument that a student could hand in.

blocks       working as data, which every view shows
proofs       a checked proof, as a person would write it
comparisons  the argument for a verdict on two terms
"""
