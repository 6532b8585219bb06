"""The typing rules, and the unification that finds principal types."""
