(** Closing a case by a dual, as a program: step 7 of the written proof.

    leader G A     the first image of A under the group G, which stands for its orbit
    values         a number for each set, as a prefix tree
    closes c i ..  by these duals, no board of c gains more than candidate i, at either end *)
From Coq Require Import ZArith.
From mathcomp Require Import all_ssreflect.
From Combrpca.Boards Require Import Cells.
From Combrpca.Duals Require Import Shapes Weightings Cases.
Set Implicit Arguments.
Unset Strict Implicit.

Implicit Types (A B : seq cell).

(* A move with no amount takes all the positive value of its source. *)
Inductive change :=
| Price (amount : Z) (matching : seq (seq cell))
| Move (amount : option Z) (source sink : seq cell).

Fixpoint comes_first A B :=
  if (A, B) is (p :: A', q :: B') then if same p q then comes_first A' B' else precedes p q
  else true.

Definition leader G A :=
  foldl (fun best labels => let B := image labels A in if comes_first B best then B else best) A G.

(* The set of [first] alone has the value [own]. [longer] has the other sets that begin with
   that cell, and [rest] those that do not. *)
Inductive values := NoValues | Values (first : cell) (own : Z) (longer rest : values).

Fixpoint add amount A : values -> values :=
  if A is p :: A' then
    let at_first own longer rest :=
      if A' is [::] then Values p (own + amount) longer rest
      else Values p own (add amount A' longer) rest in
    fix among_firsts v :=
      if v is Values q own longer rest then
        if same q p then at_first own longer rest else Values q own longer (among_firsts rest)
      else at_first 0%Z NoValues NoValues
  else id.

Fixpoint value_of A v :=
  match A, v with
  | p :: A', Values q own longer rest =>
    if same q p then if A' is [::] then own else value_of A' longer else value_of A rest
  | _, _ => 0%Z
  end.

(* The sum of f over the sets and their values. *)
Fixpoint sum_values (f : seq cell -> Z -> Z) v :=
  if v is Values p own longer rest
  then (f [:: p] own + sum_values (fun A => f (p :: A)) longer + sum_values f rest)%Z
  else 0%Z.

Definition gain i e r A :=
  let s := shape_of r A in if candidate i A then lows e s else highs e s.

Section Closing.
Variables (r : nat) (c : case) (G : seq (seq nat)).

Definition is_allowed step :=
  match step with
  | Price amount matching => (0 <=? amount)%Z && is_matching r matching
  | Move amount source sink =>
    (0 <=? odflt 0 amount)%Z && matches (map (down (known_order c)) source) sink
  end.

(* What has been paid, and the values of the orbits. *)
Definition apply_change (account : Z * values) step :=
  let: (paid, v) := account in
  match step with
  | Price amount matching =>
    ((paid + Z.of_nat r * amount)%Z, foldr (fun A => add (- amount) (leader G A)) v matching)
  | Move amount source sink =>
    let from := leader G source in
    let moved := if amount is Some given then given else Z.max (value_of from v) 0 in
    (paid, add moved (leader G sink) (add (- moved) from v))
  end.

Definition at_most_held :=
  let is_in := inside r c in
  fun A own => if (if 0 <? own then ~~ outside c A else is_in A)%Z then own else 0%Z.

(* [orbits] has each set of a board with its leader. *)
Definition is_dual (orbits : seq (seq cell * seq cell)) i e dual :=
  let start_with (account : Z * values) orbit :=
    let: (A, first) := orbit in
    let own := gain i e r A in
    (if candidate i A then account.1 - own else account.1, add own first account.2)%Z in
  let: (paid, v) := foldl apply_change (foldl start_with (0%Z, NoValues) orbits) dual in
  all is_allowed dual && (paid + sum_values at_most_held v <=? 0)%Z.

End Closing.

Definition rules_out_impossible r c :=
  all (fun A => is_possible (shape_of r A) || outside c A) (small_sets r (cells r r)).

Definition closes r c b i far near :=
  let G := group r c in
  let orbits := [seq (A, leader G A) | A <- small_sets r (cells r r)] in
  is_dual r c G orbits i (far_end b) far && is_dual r c G orbits i (near_end b) near.
