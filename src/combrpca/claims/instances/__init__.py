"""What claims run on: subspaces, set families, matrices and seeded runs, with exact answers."""
