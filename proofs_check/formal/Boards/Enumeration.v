(** The finite check: Coq goes through the boards on the points 0, ..., 10, and finds a mixture for
    each. For each pair D, a search covers the families that are free and first miss D. Each of its
    leaves is taken with each partition of the other nine points into triples that it allows.

    leaves_missing D  the leaves of the search for D
    all_tables        the tables of all these boards, but for those that lie below another *)
From mathcomp Require Import all_ssreflect.
From Combrpca.Boards Require Import Lazy Sublists Families Partitions Search Cells Rows Tables.

Definition points := iota 0 11.

Definition blocks_beside D := partitions 3 (without D points).

Definition tilings := [seq D :: Bs | D <- choices 2 points, Bs <- blocks_beside D].

Definition holds_earlier_pair D A := earlier (take 2 A) D.

(* Each branch decides one set, so none is longer than the list of sets. *)
Definition leaves_missing D :=
  leaves (size board_sets) (assume (holds_earlier_pair D) (leave_out D tilings)) [:: D].

(* The classes as sets of points, in the form that [lookup] wants. *)
Definition placed D Bs := map (map (fun a => sort geq (map (label D Bs) a))) classes.

Definition table_of placed_classes family := map (count (lookup family)) placed_classes.

Definition tables_with D families Bs :=
  let blocks := map rev Bs in
  let fitting := [seq family <- families | every (lookup family) blocks] in
  if nilp fitting then [::] else maximal (map (table_of (placed D Bs)) fitting).

Definition tables_missing D :=
  let families := map (allowed 3 11) (leaves_missing D) in
  maximal (flatten (map (tables_with D families) (blocks_beside D))).

Definition all_tables := maximal (flatten (map tables_missing (choices 2 points))).
