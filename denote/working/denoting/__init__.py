"""The working of `run` and `chain`: a denotation calculated, and a least fixed point derived.

expressions   the mathematics, as terms: each line of working denotes what some program does
blackboard    how it is written
ranges        sets of integers
guards        the conditions of a case, and what follows from them
reducing      β, strictness and arithmetic, under a guard
cases         splitting an expression into cases, and merging them
displays      cases as a person writes them, and functions argument by argument
recursions    the names and types in a term, and the functional of each fix
equations     the semantic equations, a round at a time
simplifying   the lines that follow them
sheets        what the parts of one piece of working share
formulas      closed forms, from the provers
inductions    the induction on k
fixed_points  the functional, the iterates and the limit
denotations   the whole
approximants  each ⟦t⟧ₖ as a program
"""
