"""What a proof is, and the checker that every verdict must pass. Read it after `semantics/equations.py`.

core       the small typed language in which claims are made
tuples     recursions on tuples, and mutual ones, as plain ones
rules      claims and proofs, as data
solver     formulas about numbers, and Z3
elements   what a term with unknowns in it denotes, and what holds of every monotone function
equations  the semantic equations, over those elements
goals      the goals that each rule leaves, and why that is sound
steps      whether one step of a calculation follows from its reasons
checker    the walk over a proof

Nothing here searches, and nothing here imports a search or an evaluator.
"""
