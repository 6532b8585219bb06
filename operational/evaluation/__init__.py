"""Running terms: big steps, small steps, the lazy machine, and reduction graphs."""
