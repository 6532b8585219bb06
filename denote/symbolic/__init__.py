"""Running a term on unknowns: the equations on symbolic numbers, forking at each test. It finds arguments that tell
terms apart, and goes through the decision trees. The checker uses none of it.

algebra, solver, paths     symbolic numbers, their translation for Z3, and the exploration of every case
values, spines, evaluator  the equations
unfolding, opaque          recursive calls, and functions of which little is known
"""
