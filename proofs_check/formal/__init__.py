"""The Coq proofs, and the script that reads what they assume."""
