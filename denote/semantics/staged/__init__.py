"""⟦·⟧ staged: the same equations, producing Python code for a term where they would produce closures.

The closure form is the definition. This form gives the same values at the same least depths, for closed
terms without `por`. In those, once ⊥ is needed the whole answer is ⊥, so here ⊥ is an exception.

    term ── lowering ──▶ core ── tuples, analysis ──▶ core, with strictness ── emission ──▶ Python ── runtime
"""
