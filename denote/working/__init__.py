"""The working that `--explain` shows: an argument that a student could hand in.

blocks   working as data, which every view shows
"""
