(* How bounds on the chance of a property combine, and the factorial tail as a power. *)
From mathcomp Require Import all_ssreflect all_algebra zify.
From Combrpca Require Import Statements Bounds.LargeError Bounds.Tails.
Import Order.Theory GRing.Theory Num.Theory.
Set Implicit Arguments.
Unset Strict Implicit.

Lemma leq_base m n e : m <= n -> m ^ e <= n ^ e.
Proof. by case: e => // e; rewrite leq_exp2r. Qed.

Lemma bin_le_power n j : 'C(n.+1, j) <= 2 ^ n.
Proof.
elim: n j => [|n IH] [|j]; rewrite ?bin0 ?expn_gt0 //; first by case: j.
by rewrite binS expnS mul2n -addnn leq_add.
Qed.

(* This is as much of Stirling's formula as the bounds need. *)
Lemma power_le_factorial m : m.+1 ^ m.+1 <= 4 ^ m * m.+1`!.
Proof.
apply: (@leq_trans ((2 * m).+1 ^_ m.+1)); last first.
  by rewrite -bin_ffact leq_mul // -[4]/(2 ^ 2) -expnM bin_le_power.
rewrite ffact_prod -[n in _ ^ n]card_ord -prod_nat_const leq_prod // => j _.
by have := ltn_ord j; lia.
Qed.

Section Chance.
Variables (d s : nat).
Implicit Types P Q : {set 'I_d} -> Prop.
Local Notation chance_at_most := (chance_at_most d s).

Lemma chance_implied P Q a b :
  (forall S, P S -> Q S) -> chance_at_most Q a b -> chance_at_most P a b.
Proof. by move=> PQ bound F members; apply: bound => S /members[? /PQ]. Qed.

Lemma chance_numerator P a a' b : chance_at_most P a b -> a <= a' -> chance_at_most P a' b.
Proof. by move=> bound le_a F /bound/leq_trans; apply; rewrite leq_mul. Qed.

Lemma chance_fraction P a b a' b' :
  chance_at_most P a b -> 0 < b -> a * b' <= a' * b -> chance_at_most P a' b'.
Proof.
move=> bound b_gt0 larger F /bound small; rewrite -(leq_pmul2r b_gt0) mulnAC [leqRHS]mulnAC.
by rewrite (leq_trans (leq_mul small (leqnn _))) // mulnAC leq_mul.
Qed.

(* A bound may assume that some s-set has the property. *)
Lemma chance_if_possible P a b :
  (forall S : {set 'I_d}, #|S| = s -> P S -> chance_at_most P a b) -> chance_at_most P a b.
Proof.
move=> bound F members; have [->|[S /members[]]] := set_0Vmem F; first by rewrite cards0.
by move/bound/[apply]; apply.
Qed.

End Chance.

Section Dominant.
Local Open Scope ring_scope.
Variables (R : realFieldType) (k d : nat) (U : 'M[R]_(k, d)).
Local Notation dominant := (dominant R k d U).

(* Each element gives a witness at most 1 / t. *)
Lemma dominant_is_large t S : 0 < t -> dominant t S -> t <= (2 * #|S|)%:R.
Proof.
move=> t_gt0 [u [_ _ heavy]].
rewrite natrM -ler_pdivr_mull ?ltr0n // -ler_pdivl_mulr // (le_trans heavy) //.
rewrite mulr_natl -sumr_const big_mkcondr; apply: ler_sum => i _.
by case: ifP; rewrite // invr_ge0 (ltW t_gt0).
Qed.

Lemma factorial_tail_from s t m : (2 * m.+1)%:R <= t ->
  chance_at_most d s (dominant t) ((2 * m.+1 * k * s) ^ m.+1) (m.+1`! * d ^ m.+1).
Proof.
move=> large; apply: chance_implied (tail_is_factorial (U := U) _) => // S.
by apply: dominantW; rewrite ltr0n.
Qed.

(* p(t) <= 2x (8x) ^ m for x = ks / d, if t >= 2m + 2. *)
Lemma power_tail s t m : (2 * m.+1)%:R <= t ->
  chance_at_most d s (dominant t) (2 * k * s * (8 * k * s) ^ m) (d ^ m.+1).
Proof.
move=> large F /(factorial_tail_from large) small.
rewrite -(leq_pmul2l (fact_gt0 m.+1)) mulnCA (leq_trans small) // [leqRHS]mulnA leq_mul //.
have -> : (2 * m.+1 * k * s = m.+1 * (2 * k * s))%N by lia.
have -> : (8 * k * s = 4 * (2 * k * s))%N by lia.
rewrite expnMn (expnMn 4) (mulnCA (2 * k * s)%N) -expnS [leqRHS]mulnA leq_mul // mulnC.
exact: power_le_factorial.
Qed.

End Dominant.
