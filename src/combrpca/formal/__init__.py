"""The bridge to the Coq proofs. Coq is optional: nothing here runs unless it is asked for."""
