"""Contextual equivalence: searching for a context that separates two terms, and proving that there is none.

pairs, witnesses   the question, and the replay that every separating context must pass
contexts           refuting, with generated contexts
trees, directed    refuting, with arguments grown as decision trees
proving            proving, through the checker
exhausting, finite the two methods that stand outside the checker: all decision trees, and exact finite denotations
deciding           sharing the work among them
"""
