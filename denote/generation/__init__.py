"""Making terms: at random, and by size."""
