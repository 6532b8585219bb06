"""A checked proof, as a person would write it.

A search leaves much to Z3: each of its calculations is one long step. So the proof is first polished into short steps
and explicit cases, and checked again. Only then is it put into words, and so what is shown is what was checked.

notes            steps that carry their reasons in words
abbreviations    the terms that are shown by a name
simplifications  one term, simplified a stage at a time
conditions       what to split a case by, and how to say it
moves            a use of one reason, on one side of a goal
endings          the step that joins the two sides
chains           one long step as a chain of short ones
polishing        the same for a whole proof
writing          terms, conditions and statements as mathematics
telling          a polished proof as working
outlines         a proof in a few lines
"""
