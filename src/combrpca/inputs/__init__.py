"""The front door: whatever a caller has becomes a basis or a family here, or is questioned."""
