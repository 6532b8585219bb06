"""Reasoning about denotations: the equations run on symbolic numbers, forking at each test.

algebra, solver, paths     symbolic numbers, Z3, and the exploration of every case
core, normal_forms         the small typed language that is reasoned about
values, evaluator          the equations
unfolding, opaque          recursive calls, and functions of which little is known
divergence, invariants     proofs of ⊥
sampling, fitting          guessing closed forms
summaries, formulas        proving them, for a recursion and for a whole term
notation                   writing them, with SymPy
measures, induction        proofs that one term is below or equal to another
"""
