"""The search behind the proof for every k at s - t = 4: see docs/mathematics/four.md."""
