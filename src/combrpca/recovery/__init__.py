"""Numerical recovery of corrupted tables: exact relations, noisy ones, Algorithms 1 and 2."""
