(** No step of a tree loses a board: the table of step 6.

    is_closed b c  each board of the case c passes the test of the bracket b
    tests_hold st  what stays true from step to step *)
From mathcomp Require Import all_ssreflect fingroup perm.
From Combrpca.Boards Require Import Cells.
From Combrpca.Duals Require Import Shapes Cases Bounds DualChecker.
From Combrpca.Duals Require Import Weighing RealBoards CaseSoundness Symmetries BoundSoundness.
Set Implicit Arguments.
Unset Strict Implicit.

Section Steps.
Variables (r m : nat) (T : pred (seq nat)) (D : seq nat) (Bs : seq (seq nat)).
Local Notation shuffle := {perm 'I_m}.
Local Notation point := (@point_on m D Bs).
Local Notation board_of := (@board_of m T D Bs).
Hypotheses (le_rm : r <= m) (boards : forall pi, is_board r T (point pi)).

Definition is_closed b c :=
  [forall pi, is_in_case T (point pi) c ==> passes_test r b (board_of pi)].

Lemma closedP b c :
  reflect (forall pi, is_in_case T (point pi) c -> passes_test r b (board_of pi)) (is_closed b c).
Proof. exact: forall_inP. Qed.

Lemma split_member b c A :
  is_closed b (with_member A c) -> is_closed b (without_images r A c) -> is_closed b c.
Proof.
move=> /closedP yes /closedP no; apply/closedP => pi in_case.
have [/hasP[labels]|none] := boolP (has (board_of pi \o Cases.image^~ A) (group r c)).
  case/(group_sound le_rm boards) => s [renames stays /(_ pi in_case)/and3P[? members ?]].
  rewrite /comp (board_image boards renames) -(test_moved boards pi b stays) => memberA.
  by apply/yes/and3P; split=> //; apply/andP.
case/and3P: in_case => ? ? non_members; apply/no/and3P; split=> //.
by rewrite has_cat negb_or non_members (eq_has_r (mem_undup _)) has_map none.
Qed.

Lemma split_below b c p q : is_cell r p -> is_cell r q -> p != q ->
  is_closed b (with_pairs [:: (p, q)] c) -> is_closed b (with_opposites r p q c) -> is_closed b c.
Proof.
rewrite !is_cellE => cell_p cell_q differ /closedP yes /closedP no; apply/closedP => pi in_case.
have [opposite|] := boolP (all (in_order (point pi) \o rename_pair^~ (q, p)) (group r c)).
  by apply/no/with_pairs_sound; rewrite // all_map.
case/allPn=> labels /(group_sound le_rm boards)[s [renames stays /(_ pi in_case) moved]].
rewrite /comp (order_image _ _ renames) -leqNgt -(test_moved boards pi b stays) => le_pq.
apply/yes/with_pairs_sound; rewrite //= andbT /in_order ltn_neqAle le_pq.
by rewrite (inj_in_eq (board_distinct (boards _))) ?differ.
Qed.

Lemma divide_sound b c step cases :
  divide r b c step = inl cases -> all (is_closed b) cases -> is_closed b c.
Proof.
case: step => [A|p q|A beside||i far near]; rewrite /divide.
- by case=> <- /and3P[yes no _]; apply: split_member yes no.
- by case: and3P => // -[? ? ?] [<-] /and3P[yes no _]; apply: split_below yes no.
- case: ifP => // matching; case: ifP => // members [<-] /andP[no _]; apply: split_member no.
  apply/closedP => pi /and3P[ordered /andP[memberA old] non_members].
  case/negP: (board_sparse (boards pi) matching); apply/andP; split=> //.
  by apply: sub_all members => B; apply/(inside_sound (boards pi))/and3P.
- case: ifP => // empty _ _; apply/closedP => pi.
  by rewrite (negPf (empty_sound (boards pi) empty)).
case: ifP => // /allP ruled_out; case: andP => // -[lt_ir /andP[far_dual near_dual]] _ _.
apply/closedP => pi in_case; apply/andP; split.
  apply/possibleP => A /ruled_out/orP[//|/(outside_sound (boards pi) in_case)].
  by rewrite -/(board_of _) => /negPf->.
apply/hasP; exists i; rewrite ?mem_iota //.
by rewrite (dual_sound le_rm boards far_dual) ?(dual_sound le_rm boards near_dual).
Qed.

(* The present bracket will be settled when its open cases are closed. *)
Definition tests_hold st :=
  all (is_closed^~ (every_board r)) (settled st) /\
  (~~ nilp (open_cases st) -> all (is_closed (present st)) (open_cases st) ->
   is_closed (present st) (every_board r)).

Lemma follow_tests st step st' : follow r st step = inl st' -> tests_hold st -> tests_hold st'.
Proof.
case: st => ks brackets b open + [/= older current]; rewrite /follow.
case: step => [k trees|b'|step]; first by case: ifP => // _ [<-].
  by case: (open) => // -[<-]; split=> //= _ /andP[].
case: open current => // c rest /(_ isT) current; case divides: divide => [cases|//] [<-].
have whole : all (is_closed b) (cases ++ rest) -> is_closed b (every_board r).
  by rewrite all_cat => /andP[/(divide_sound divides) ? ?]; apply/current/andP.
by split=> //=; case: (cases ++ rest) whole => //= ->.
Qed.

End Steps.
