(** The checker of duals, as a program. DualSoundness.v proves it right, so nothing here has to be
    read.

    [check_duals r least_k tail steps] is EveryK, or says which step failed and why. The brackets
    are compared with the weightings at the end. *)
From Coq Require Import ZArith.
From mathcomp Require Import all_ssreflect.
From Combrpca.Conjecture Require Checker.
From Combrpca.Boards Require Import Cells.
From Combrpca.Duals Require Import Shapes Weightings Cases Bounds.
Set Implicit Arguments.
Unset Strict Implicit.

Inductive case_step :=
| SplitMember (A : seq cell)
| SplitBelow (p q : cell)
| CutOut (A : seq cell) (beside : seq (seq cell))
| NoBoard
| Bound (i : nat) (far near : seq change).

Inductive dual_step :=
| Small (k : nat) (trees : seq Checker.step)
| Begin (b : bracket)
| OnCase (step : case_step).

Inductive dual_fault :=
| OutOfPlace | FalseTrees | BadPair | NoMatching | NotInside | NotEmpty | Impossible | FalseDual.

Inductive dual_verdict :=
| EveryK
| Refused (position : nat) (why : dual_fault)
| BadHeader
| OpenCase
| SmallLeft (k : nat)
| CornerLeft (t : nat)
| TailLeft.

(* The k and the brackets that are settled, and the present bracket with its open cases. *)
Record progress := Progress {
  settled_k : seq nat;
  settled : seq bracket;
  present : bracket;
  open_cases : seq case }.

Section Checker.
Variables r least_k tail : nat.

Local Notation "'need' condition 'or' why ; rest" := (if condition then rest else inr why)
  (at level 200, condition at level 99, why at level 0).

Definition has_trees k trees :=
  if Checker.check r k None trees is Checker.Accepted then true else false.

(* The cases that take the place of c. *)
Definition divide b c step : seq case + dual_fault :=
  match step with
  | SplitMember A => inl [:: with_member A c; without_images r A c]
  | SplitBelow p q =>
    need [&& is_cell r p, is_cell r q & p != q] or BadPair;
    inl [:: with_pairs [:: (p, q)] c; with_opposites r p q c]
  | CutOut A beside =>
    need is_matching r (A :: beside) or NoMatching;
    need all (inside r c) beside or NotInside;
    inl [:: without_images r A c]
  | NoBoard => need is_empty r c or NotEmpty; inl [::]
  | Bound i far near =>
    need rules_out_impossible r c or Impossible;
    need (i < r) && closes r c b i far near or FalseDual;
    inl [::]
  end.

Definition follow st step : progress + dual_fault :=
  let: Progress ks brackets b open := st in
  match step, open with
  | Small k trees, _ =>
    need has_trees k trees or FalseTrees; inl (Progress (k :: ks) brackets b open)
  | Begin b', [::] => inl (Progress ks brackets b' [:: every_board r])
  | OnCase step, c :: rest =>
    match divide b c step with
    | inl cases =>
      let still_open := cases ++ rest in
      inl (Progress ks (if still_open is [::] then b :: brackets else brackets) b still_open)
    | inr why => inr why
    end
  | _, _ => inr OutOfPlace
  end.

Definition finish st :=
  let counted := tallies_of r in
  let corners_left :=
    [seq t <- iota 0 tail | ~~ corners_covered r least_k.-1 counted (settled st) t] in
  if open_cases st is _ :: _ then OpenCase
  else if corners_left is t :: _ then CornerLeft t
  else if ~~ tail_covered r least_k.-1 counted (settled st) tail then TailLeft
  else if [seq k <- iota 2 (least_k - 2) | k \notin settled_k st] is k :: _ then SmallLeft k
  else EveryK.

Fixpoint follow_all position st steps :=
  if steps is step :: rest then
    match follow st step with
    | inl st' => follow_all position.+1 st' rest
    | inr why => Refused position why
    end
  else finish st.

Definition check_duals steps :=
  if (1 < r < least_k) && candidates_are_regular r
  then follow_all 0 (Progress [::] [::] (Bracket [::] 0 [::] [::]) [::]) steps
  else BadHeader.

End Checker.
