(** The weightings that a certificate must cover, as a program: steps 2 to 5 of the written proof.
    Each polynomial is in x = m - least_m. Sizes and candidates count from 0.

    plain t s       the weight of the shape s, times r! (t + r)!
    total f tallied the sum of f over a tally of shapes
    covered         a bracket with the name of a weighting holds it for every m
    corners_covered, tail_covered  that is so for each corner of one t, and for all t from one on *)
From Coq Require Import ZArith.
From mathcomp Require Import all_ssreflect.
From Combrpca.Conjecture Require Import Polynomial.
From Combrpca.Boards Require Import Sublists Cells.
From Combrpca.Duals Require Import Shapes Algebra.
Set Implicit Arguments.
Unset Strict Implicit.

(* One end of a bracket: a low and a high number for each shape. *)
Definition bracket_end := seq (shape * (Z * Z)).

(* A weighting is named by its t and then, if it is a corner, its tight constraints. *)
Record bracket := Bracket {
  bracket_name : seq nat;
  bracket_scale : Z;
  far_end : bracket_end;
  near_end : bracket_end }.

(* Equality, in a form that is quick after extraction. *)
Definition same_shape (s s' : shape) :=
  let: (n, w, c, j) := s in let: (n', w', c', j') := s' in
  [&& Nat.eqb n n', Nat.eqb w w', Nat.eqb c c' & Nat.eqb j j'].

Fixpoint bounds_at (e : bracket_end) s :=
  if e is (s', bounds) :: e' then if same_shape s' s then bounds else bounds_at e' s else (0, 0)%Z.

Definition lows e s := (bounds_at e s).1.

Definition highs e s := (bounds_at e s).2.

Definition total (f : shape -> polynomial) tallied :=
  psum tallied (fun entry => scale (Z.of_nat entry.2) (f entry.1)).

Definition of_size n (f : shape -> polynomial) s := if shape_size s == n.+1 then f s else [::].

Definition on_top (f : shape -> polynomial) s := if is_top s then f s else [::].

(* Steps 3 and 4 use that the candidates have only possible shapes, and which top sets they have. *)
Definition candidates_are_regular r :=
  let regular A i :=
    let s := shape_of r A in
    (candidate i A ==> is_possible s) && (is_top s ==> Bool.eqb (candidate i A) (size A == i.+1)) in
  all (fun A => all (regular A) (iota 0 r)) (small_sets r (cells r r)).

(* What is counted once, and used for every t. *)
Record tallies := Tallies { every_set : seq (shape * nat); candidates : seq (seq (shape * nat)) }.

Definition tallies_of r :=
  Tallies (tally (profile r xpredT)) (mkseq (fun i => tally (profile r (candidate i))) r).

Section Weightings.
Variables (r least_m : nat) (counted : tallies) (brackets : seq bracket).

Definition linear a b := [:: Z.of_nat a; Z.of_nat b].

Definition factorial_of n := falling (constant n) n.

Definition plain t (s : shape) :=
  let: (_, w, c, j) := s in
  let lower := linear (c * least_m.+1).-1 c in
  let others := psub (linear ((0 < c) + least_m) 1) (constant j) in
  let ways a :=
    scale (binZ (Z.of_nat (t + j)) (t - a)) (pmul (falling lower (t - a)) (falling others a)) in
  let multiplicity := pmul (falling (linear least_m 1) w) (factorial_of (r - w)) in
  let scaling := pmul (factorial_of j) (falling (constant (t + r)) (r - j)) in
  pmul multiplicity (pmul scaling (psum (iota 0 t.+1) ways)).

Definition of_candidate i f := total f (nth [::] (candidates counted) i).

Definition top_shape n : shape := (n.+1, n.+1, n, n.+1).

(** Step 5. All is multiplied by unit (x + span), where e = span / (x + span). *)

Definition span := (least_m - r).+1.

Definition line (far near : Z) := [:: (Z.of_nat span * near)%Z; far].

Definition holds_weight unit b (entry : shape * polynomial * polynomial) :=
  let: (s, least, most) := entry in
  let factor := scale (bracket_scale b) (linear span 1) in
  let low := line (lows (far_end b) s) (lows (near_end b) s) in
  let high := line (highs (far_end b) s) (highs (near_end b) s) in
  never_negative (psub (pmul factor least) (pmul low unit))
  && never_negative (psub (pmul high unit) (pmul factor most)).

Definition covered name (least most : shape -> polynomial) unit :=
  positive unit &&
  let entries := [seq (s, least s, most s) | s <- map fst (every_set counted) & is_possible s] in
  has (fun b => [&& bracket_name b == name, (0 <? bracket_scale b)%Z
                  & all (holds_weight unit b) entries]) brackets.

(** Step 3. Constraint i < r says that candidate i weighs at most 1, and constraint r + n that the
    factor n is not negative. A corner makes constraint 0 tight, and r - 1 others. *)

Definition limit j := if j < r then constant 1 else [::].

Definition coefficient t j n :=
  if j < r then of_candidate j (of_size n (plain t)) else if j == r + n then [:: (-1)%Z] else [::].

Section Corner.
Variables (t : nat) (rows : nat -> nat -> polynomial) (tight : seq nat).

Definition system i := rows (nth 0 tight i).

Definition denominator := determinant r system.

(* Cramer's rule, by cofactors. *)
Definition numerator n :=
  psum (iota 0 r) (fun i =>
    pmul (signed (i + n) (determinant r.-1 (minor system i n))) (limit (nth 0 tight i))).

Definition corner_covered :=
  let common := denominator in
  let factors := mkseq numerator r in
  let used j := psum (iota 0 r) (fun n => pmul (rows j n) (nth [::] factors n)) in
  let slack j := psub (pmul (limit j) common) (used j) in
  let signs := common :: mkseq slack (r + r) in
  let covered_by_size n :=
    let sign := negative (pmul (nth [::] factors n) (plain t (top_shape n))) in
    let weights s := pmul (signed sign (nth [::] factors (shape_size s).-1)) (plain t s) in
    covered (t :: tight) weights weights (weights (top_shape n)) in
  [|| is_zero common, has positive signs && has negative signs
    | has covered_by_size (rev (iota 0 r))].

End Corner.

(* The polytope is bounded, and only the first candidate has sets of one point. *)
Definition corners_covered t :=
  let table := mkseq (fun j => mkseq (coefficient t j) r) (r + r) in
  let rows j n := nth [::] (nth [::] table j) n in
  [&& all (fun n => positive (rows n n)) (iota 0 r),
      all (fun j => is_zero (rows j 0)) (iota 1 r.-1)
    & all (fun others => corner_covered t rows (0 :: others)) (choices r.-1 (iota 1 (r + r).-1))].

(** Step 4. Here rho and eta are multiplied by [whole], and the weighting by its square. *)

Definition top_total t n := total (on_top (of_size n (plain t))) (every_set counted).

Definition tail_covered t :=
  let tops := mkseq (top_total t) r in
  let whole := pprod (iota 0 r) (nth [::] tops) in
  let others := mkseq (fun n => pprod (rem n (iota 0 r)) (nth [::] tops)) r in
  let rho s := pmul (plain t s) (nth [::] others (shape_size s).-1) in
  let kept := mkseq (fun i => psub whole (psub (of_candidate i rho) whole)) r in
  let least := on_top (fun s => pmul (nth [::] kept (shape_size s).-1) (rho s)) in
  let most s := pmul whole (rho s) in
  positive whole && covered [:: t] least most (most (top_shape r.-1)).

End Weightings.
