(** The checker as OCaml code. Only the standard library's directives are used: they put OCaml's
    booleans, lists and options in place of Coq's, and Zarith's unbounded integers for nat and Z. *)
From Coq Require Import ExtrOcamlBasic ExtrOcamlNatBigInt ExtrOcamlZBigInt.
From Combrpca.Conjecture Require Checker Soundness.

(* The equality of MathComp carries its proof along, which is extracted and never run. *)
Set Warnings "-extraction-opaque-accessed".

Extraction "Conjecture/verified.ml" Checker.check.
