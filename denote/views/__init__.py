"""Answers as text, JSON, LaTeX, pictures and notebook cells. Views return strings, and print nothing."""
