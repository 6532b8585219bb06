"""Types, terms and contexts; how they are read, and how they are printed."""
