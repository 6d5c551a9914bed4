"""Conjecture 1 for r <= 3 and every k, by listing the boards: docs/mathematics/every-k.md."""
