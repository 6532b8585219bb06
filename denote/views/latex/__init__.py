"""Answers as LaTeX."""
