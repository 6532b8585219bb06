"""Contextual equivalence: searching for a context that separates two terms, and proving that there is none.

pairs, witnesses                the question, and the replay that every separating context must pass
contexts                        refuting, with generated contexts
trees, directed                 refuting, with arguments grown as decision trees
finite                          both: exact denotations at finite types
proving, fix_laws, inductions   proving
deciding                        sharing the time among them
"""
