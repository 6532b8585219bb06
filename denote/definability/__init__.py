"""Which elements of a domain are denoted by terms, and by which."""
