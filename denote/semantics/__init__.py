"""⟦·⟧, the denotational semantics. It never substitutes, and never calls an evaluator."""
