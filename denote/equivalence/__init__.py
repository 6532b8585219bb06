"""Contextual equivalence: searching for a context that separates two terms, and proving that there is none.

pairs, witnesses           the question, and the replay that every separating context must pass
contexts, directed         refuting: generated contexts; arguments grown as decision trees
finite                     both: exact denotations at finite types
proving, fix_laws          proving: normal forms, cases, congruence, the laws of fix, inductions
deciding                   sharing the time among them
"""
