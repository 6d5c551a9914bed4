"""Recovery of tables that are low-rank up to noise."""
