(* Theorem 2, first with sharper constants and then as printed, and the tail of Appendix B.
   Each bound is the linear tail where its exponent is 1, and the factorial tail elsewhere. *)
From mathcomp Require Import all_ssreflect all_algebra zify.
From Combrpca Require Import Statements MoreStatements Bounds.LargeError Bounds.Tails Bounds.Chance.
Import Order.Theory GRing.Theory Num.Theory.

(* With x = ks / d <= 1 / 16, each further factor 8x halves the bound. *)
Lemma halving k s d j n : 16 * k * s <= d -> (k + 2) * j <= n ->
  (8 * k * s) ^ (j + n) * d ^ j <= (2 * s) ^ j * d ^ (j + n).
Proof.
move=> light enough.
have spare : (4 * k) ^ j <= 2 ^ n.
  apply: leq_trans (leq_pexp2l _ enough) => //; rewrite expnM leq_base // expnD mulnC.
  by rewrite leq_mul // ltnW // ltn_expl.
rewrite !expnD [d ^ j * _]mulnC mulnA leq_mul //.
rewrite {1}(_ : 8 * k * s = 2 * s * (4 * k)); last by lia.
rewrite (expnMn (2 * s)) -mulnA leq_mul // (leq_trans (leq_mul spare (leqnn _))) // -expnMn.
by apply: leq_base; lia.
Qed.

Section Theorem2.
Variables (R : realFieldType) (k d : nat) (U : 'M[R]_(k, d)).
Local Notation dominant := (dominant R k d U).
Local Notation chance_at_most := (chance_at_most d).
Local Notation "n '<=:' t" := (n%:R <= t :> R)%R (at level 70).

Lemma reaches m n t : n <=: t -> m <= n -> m <=: t.
Proof. by move=> large; rewrite -(ler_nat R) => /le_trans; apply. Qed.

Lemma within_reach n t S : (0 < t)%R -> dominant t S -> n <=: t -> n <= 2 * #|S|.
Proof. by move=> t_gt0 /(dominant_is_large t_gt0) small /le_trans/(_ small); rewrite ler_nat. Qed.

Theorem tail_is_geometric : geometric_tail R k d U.
Proof.
move=> s t [|j] t_gt0 large.
  by apply: chance_numerator (tail_is_linear t_gt0) _; rewrite expn1 !leq_mul.
apply: chance_numerator (power_tail (reaches _ _ _ large _)) _; first by lia.
by rewrite [leqRHS]expnS !leq_mul.
Qed.

Lemma first_bound s t j : (0 < t)%R -> (4 * j) <=: t ->
  chance_at_most s (dominant t) ((4 * s ^ 2 * k) ^ j.+1) (j.+1`! * d ^ j.+1).
Proof.
case: j => [|j] t_gt0 large.
  by rewrite mul1n !expn1; apply: chance_numerator (tail_is_linear t_gt0) _; nia.
apply: chance_if_possible => S sizeS /(within_reach _ _ _ t_gt0)/(_ large); rewrite sizeS => reach.
apply: chance_numerator (factorial_tail_from (reaches _ _ _ large _)) (leq_base _ _); first by lia.
by rewrite mulnAC leq_mul //; nia.
Qed.

Lemma dominant_needs_dimension t S : dominant t S -> 0 < k /\ 0 < d.
Proof.
case=> u [/mxrankS rank_le unit _]; have : 0 < \rank u.
  rewrite lt0n mxrank_eq0; apply: contra_eq_neq unit => ->.
  by rewrite [norm1 _ _ _]big1 => [|i _]; rewrite ?mxE ?normr0 // eq_sym oner_neq0.
by have := rank_leq_row U; have := rank_leq_col U; lia.
Qed.

Lemma third_bound s t j : (0 < t)%R -> 2 * s ^ 2 <= d -> (16 * k * j) <=: t ->
  chance_at_most s (dominant t) (4 * k * (2 * s) ^ j.+1) (d ^ j.+1).
Proof.
move=> t_gt0 sparse large; have [->|j_gt0] := posnP j.
  by apply: chance_numerator (tail_is_linear t_gt0) _; lia.
apply: chance_if_possible => S sizeS dom; have [k_gt0 d_gt0] := dominant_needs_dimension _ _ dom.
have := within_reach _ _ _ t_gt0 dom large; rewrite sizeS => reach.
have light : 16 * k * s <= d by apply: leq_trans sparse; rewrite mulnA leq_mul //; nia.
have /power_tail tail : (2 * (j + (k + 2) * j).+1) <=: t by apply: reaches large _; nia.
apply: chance_fraction (tail _ _ U s) _ _; first by rewrite expn_gt0 d_gt0.
have := leq_mul (leqnn (2 * k * s * d)) (halving _ _ _ j _ light (leqnn _)).
rewrite !expnS; move: (_ ^ j) (_ ^ j) (_ ^ (_ + _)) (_ ^ (_ + _)) => *; lia.
Qed.

Theorem sharper_three_bounds : theorem_2_sharp R k d U.
Proof. by split; [apply: first_bound | apply: third_bound]. Qed.

Theorem three_bounds : theorem_2 R k d U.
Proof.
move=> s t t_gt0.
have by_lemma_9 := chance_implied (fun S => @large_error_is_dominant _ _ _ U t S t_gt0).
split=> [j /andP[large _]||j sparse /andP[large _]]; apply: by_lemma_9.
- by apply: chance_numerator (first_bound _ _ _ t_gt0 large) _; rewrite leq_base // !leq_mul.
- by apply: chance_numerator (tail_is_linear t_gt0) _; rewrite !leq_mul.
apply: chance_numerator (third_bound _ _ _ t_gt0 sparse (reaches _ _ _ large _)) _;
  by rewrite !leq_mul.
Qed.

End Theorem2.
