"""The theorems of the sources as laws that can be run, and campaigns that run them on many terms."""
