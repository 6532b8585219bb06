"""Reasoning about denotations: the equations run on symbolic numbers, forking at each test.

algebra, solver, paths     symbolic numbers, Z3, and the exploration of every case
core, normal_forms         the small typed language that is reasoned about
evaluator                  the equations
opaque, recursion          functions and recursive calls of which little is known
divergence, invariants     proofs of ⊥
fitting, summaries         closed forms for recursions: guessed, then proved
induction                  proofs that one term is below or equal to another
"""
