(* Proposition 4: Lemma 10 with the sharp count, and Lemmas 12 and 14 for the dominant sets.
   A dominant set that loses a few elements keeps a share alpha / k of all the weight. *)
From mathcomp Require Import all_ssreflect all_algebra zify.
From Combrpca Require Import Statements MoreStatements Bounds.Sensitivities.
From Combrpca Require Import Families.Lemma12 Families.Lemma14.
Import Order.Theory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section Constraint.
Variables (R : realFieldType) (k d : nat) (U : 'M[R]_(k, d)).

Lemma weight_kept (y : 'I_d -> R) (S T : {set 'I_d}) :
  (forall i, 0 <= y i <= 1) -> \sum_(i in S) y i <= \sum_(i in T) y i + #|S :\: T|%:R.
Proof.
move=> /(_ _)/andP bounds; rewrite (big_setID T) -sumr_const /= ler_add //.
  by rewrite [leRHS](big_setID S) setIC ler_addl sumr_ge0 // => i _; case: (bounds i).
by apply: ler_sum => i _; case: (bounds i).
Qed.

Theorem few_turn_disjoint : lemma_10_sharp R k d U.
Proof.
move=> t alpha n S T t_gt0 /all_and2[dom loses] apart.
have [y [bounds total heavy]] := @dominant_weights _ _ _ U _ predT S t t_gt0 (fun l _ => dom l).
have kept l : alpha * t <= \sum_(i in T l) y i.
  rewrite -(ler_add2r ((2%:R^-1 - alpha) * t)) -mulrDl addrC subrK mulrC.
  apply: le_trans (heavy l isT) (le_trans (weight_kept _ _ (T l) bounds) _).
  by rewrite ler_add2l.
rewrite -(ler_pmul2r t_gt0) -mulrA mulr_natl -[n in _ *+ n]card_ord -sumr_const.
apply: le_trans (ler_sum _ (fun l _ => kept l)) (le_trans _ total).
rewrite -partition_disjoint_bigcup // big_mkcond; apply: ler_sum => i _.
by case: ifP; case/andP: (bounds i).
Qed.

Theorem few_by_packings : lemma_12 R k d U.
Proof.
move=> s t alpha k' t' P t_gt0 many slack packs F members.
apply: packing_free_is_small packs => [S /members[] //|Q [_ overlaps] /subsetP QF].
rewrite ltnNge; apply: contraTN many => enough; rewrite -leNgt.
pose S (l : 'I_k') := enum_val (widen_ord enough l).
have [l l' differ|T [parts apart]] := keep_private_parts d k' (t' %/ (k' - 1))%N S.
  by rewrite -ltnS -[X in (_ < X)%N]addn1 overlaps ?enum_valP // (inj_eq enum_val_inj).
apply: (few_turn_disjoint t alpha k' S T) => // l.
have /QF/members[_ dom] : S l \in Q := enum_valP _; split=> //; apply: le_trans slack.
by rewrite ler_nat (leq_trans (parts l).2) // mulnC leq_trunc_div.
Qed.

Theorem few_by_matchings : lemma_14 R k d U.
Proof.
move=> s t alpha k' t' F t_gt0 many slack members.
apply: unmatchable_is_small => [S /members[] //|[S [P [parts apart]]]].
move: many; rewrite ltNge (few_turn_disjoint t alpha k' S P) // => l.
have [/members[sizeS dom] PS sizeP] := parts l; split=> //; apply: le_trans slack.
by rewrite ler_nat cardsD (setIidPr PS) sizeS sizeP; lia.
Qed.

End Constraint.
