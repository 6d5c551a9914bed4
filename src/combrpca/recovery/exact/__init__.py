"""Recovery by relations that hold exactly, or to the rounding of their columns."""
