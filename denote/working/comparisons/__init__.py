"""The working for a verdict on two terms.

verdicts      which argument to give, and how it begins and ends
reductions    how a closed program runs
observations  what a closed program denotes
sequential    the argument over decision trees
tables        both denotations, at a finite type
"""
