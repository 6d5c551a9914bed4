(** The checkers as OCaml code. Only the standard library's directives are used: they put OCaml's
    booleans, lists and options in place of Coq's, and Zarith's unbounded integers for nat and Z. *)
From Coq Require Import ExtrOcamlBasic ExtrOcamlNatBigInt ExtrOcamlZBigInt.
From Combrpca.Conjecture Require Checker Soundness.
From Combrpca.Duals Require DualChecker DualSoundness.

(* The equality of MathComp carries its proof along, which is extracted and never run. *)
Set Warnings "-extraction-opaque-accessed,-extraction-reserved-identifier".

Extraction "Program/verified.ml" Checker.check DualChecker.check_duals.
