"""The checker of certificates of kind "duals". Begin with `steps.py`."""
