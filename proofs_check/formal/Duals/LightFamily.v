(** The end of step 2: if all its boards are light, a family is no larger than conjectured. *)
From Coq Require Import ZArith.
From mathcomp Require Import all_ssreflect all_algebra fingroup perm ssrZ zify.
From Combrpca.Conjecture Require Import Reduction.
From Combrpca.Boards Require Import Cells Families Traces Blocks.
From Combrpca.Duals Require Import Shapes Totals BoardMean Weighing.
From Combrpca.Duals Require Import RealBoards CaseSoundness Symmetries.
Import Order.Theory GRing.Theory Num.Theory.
Set Implicit Arguments.
Unset Strict Implicit.

Section Family.
Variables (r m t d : nat) (F : {set {set 'I_d}}) (T : pred (seq nat)) (D : seq nat).
Variables (Bs : seq (seq nat)).
Local Notation h := (r * m + r.-1).
Local Notation shuffle := {perm 'I_m}.
Hypotheses (r_gt1 : 1 < r) (le_rm : r <= m) (le_hd : h <= d) (has_blocks : blocked r m T D Bs).
Hypotheses (sizeF : {in F, forall S : {set 'I_d}, #|S| = r + t}).
Hypothesis extends : subpred (traces r h F) T.

Let V := with_factors r m t (fun n => 'C(d - h, r - n.+1)%:R%R).

Lemma mean_weight (X : pred (seq cell)) : (forall A B, perm_eq A B -> X A = X B) ->
  (\sum_(pi : shuffle) weigh r V (fun A => X (map (move pi) A)) =
   (m`! * r`! * whole_weight r m t d X)%N%:R)%R.
Proof.
move=> sym_X; rewrite -(board_mean le_rm) => [|A B AB]; last first.
  by rewrite (sym_X _ _ AB); case: (shape_perm r AB) => -> _ -> ->.
rewrite natr_sum; apply: eq_bigr => pi _; rewrite natr_sum /weigh big_mkcond.
apply: eq_big_seq => A /size_of_set/andP[some _]; case: (shape_move pi r A) => -> _ -> ->.
by rewrite /V /with_factors /shape_size /= prednK //; case: (X _); lia.
Qed.

Theorem light_family :
  (forall pi : shuffle, is_light r m t (board_of T D Bs pi)) -> #|F| <= conjectured r m.+1 t d.
Proof.
move=> light; pose M := r`! * ((t + r)`! * conjectured r m.+1 t d).
have candidates i : i < r -> (weigh r V (candidate i) <= M%:R)%R.
  move=> lt_ir; have := mean_weight (@candidate_perm i).
  under eq_bigr do rewrite /weigh (eq_bigl _ _ (candidate_move _ i)).
  rewrite sumr_const card_Sn -(ler_pmuln2r (fact_gt0 m)) => ->.
  rewrite -mulrnA ler_nat -mulnA mulnC !leq_mul //.
  apply: (leq_trans (candidate_weight t r_gt1 le_hd lt_ir)).
  by rewrite leq_mul // candidate_le.
have not_empty := empty_set_is_out (real_board le_rm has_blocks 1%g).
have := family_weight r_gt1 le_hd sizeF extends (label_cells has_blocks) not_empty.
move=> le_whole; rewrite -(leq_pmul2l (fact_gt0 (t + r))) (leq_trans le_whole) //.
rewrite -(leq_pmul2l (fact_gt0 r)) -(leq_pmul2l (fact_gt0 m))
  -/M mulnA -(ler_nat [numDomainType of Z]).
rewrite -mean_weight => [|A B AB]; last exact/(closed_perm (blocked_closed has_blocks))/perm_map.
rewrite mulnC mulrnA -card_Sn -sumr_const ler_sum // => pi _.
apply: le_trans (light pi _ _ (fun n => ler0n _ _) candidates).
by rewrite le_eqVlt; apply/orP; left; apply/eqP/eq_bigl => A; rewrite -map_comp.
Qed.

End Family.
