"""This project's statements. docs/sharper-bounds.md and docs/conjecture.md prove them."""
