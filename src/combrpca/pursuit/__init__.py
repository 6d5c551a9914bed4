"""Numerical Basis Pursuit onto a known subspace."""
