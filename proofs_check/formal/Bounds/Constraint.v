(* Proposition 4: Lemma 10 with the sharp count, and Lemma 14 for the dominant sets.
   A dominant set that loses a few elements keeps a share alpha / k of all the weight. *)
From mathcomp Require Import all_ssreflect all_algebra zify.
From Combrpca Require Import Statements MoreStatements Bounds.Sensitivities Families.Lemma14.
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

Theorem few_are_dominant : lemma_14 R k d U.
Proof.
move=> s t alpha k' t' F t_gt0 many slack members.
apply: unmatchable_is_small => [S /members[] //|[S [P [parts apart]]]].
move: many; rewrite ltNge (few_turn_disjoint t alpha k' S P) // => l.
have [/members[sizeS dom] PS sizeP] := parts l; split=> //; apply: le_trans slack.
by rewrite ler_nat cardsD (setIidPr PS) sizeS sizeP; lia.
Qed.

End Constraint.
