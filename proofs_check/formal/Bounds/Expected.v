(* Proposition 7 without logarithms: the mean error is at most 14 ks / d once 14 ks <= d.
   Round the error up to an even number and count its steps of 2. The chances of the steps fall
   like a geometric series. Corollary 3 follows. *)
From mathcomp Require Import all_ssreflect all_algebra zify.
From Combrpca Require Import Statements MoreStatements Bounds.LargeError Bounds.Tails Bounds.Chance.
Import Order.Theory GRing.Theory Num.Theory.

Lemma geometric_sum n (a : nat -> nat) B :
  (forall m, a m * 7 ^ m <= B * 4 ^ m) -> 3 * (\sum_(m < n) a m) <= 7 * B.
Proof.
elim: n a B => [|n IH] a B falls; first by rewrite big_ord0.
have : 3 * (\sum_(m < n) a m.+1 * 7) <= 7 * (B * 4).
  by apply: (IH (fun m => a m.+1 * 7)) => m; rewrite -!mulnA -!expnS.
rewrite big_ord_recl -big_distrl /=; have := falls 0.
by rewrite -[\sum_(m < n) a (bump _ _)]/(\sum_(m < n) a m.+1); lia.
Qed.

Section Expected.
Variables (R : realFieldType) (k d : nat) (U : 'M[R]_(k, d)).
Local Notation can_err := (can_err R k d U).
Local Notation dominant := (dominant R k d U).
Implicit Types (x : R) (S : {set 'I_d}).

Definition steps n x := (0 < x)%R + \sum_(m < n) ((2 * m.+1)%:R <= x)%R.

Lemma below_steps n x : (x <= (2 * n.+1)%:R -> x <= (2 * steps n x)%:R)%R.
Proof.
have [x_le0 _|x_gt0] := lerP x 0; first exact: le_trans x_le0 (ler0n _ _).
rewrite /steps x_gt0; elim: n => [|n IH] small; first by rewrite big_ord0.
have [/IH/le_trans->//|/ltW large] := lerP x (2 * n.+1)%:R.
  by rewrite ler_nat big_ord_recr leq_mul // addnA leq_addr.
rewrite (eq_bigr (fun=> 1)) ?sum1_card ?card_ord // => m _.
by rewrite (le_trans _ large) // ler_nat leq_mul.
Qed.

Lemma error_is_small x S : can_err x S -> (x <= (2 * #|S|)%:R)%R.
Proof.
have [x_le0 _|x_gt0] := lerP x 0; first exact: le_trans x_le0 (ler0n _ _).
by move/(large_error_is_dominant x_gt0); apply: dominant_is_large.
Qed.

(* No entry of a witness exceeds 1. *)
Lemma dominant_at_1 x S : dominant x S -> dominant 1%R S.
Proof.
case=> u [uU unit heavy]; exists u; split=> //; apply: le_trans heavy _.
rewrite !big_mkcondr invr1; apply: ler_sum => i _.
have -> : (`|u 0 i| <= 1)%R by rewrite -unit [norm1 _ _ _](bigD1 i) //= ler_addl sumr_ge0.
by case: ifP.
Qed.

Lemma count_by_chance {s P a b} (test : pred {set 'I_d}) :
  chance_at_most d s P a b -> (forall S, #|S| = s -> test S -> P S) ->
  (\sum_(S : {set 'I_d} | #|S| == s) test S) * b <= a * 'C(d, s).
Proof.
move=> bound sound; rewrite (eq_bigr (fun S => if test S then 1 else 0)) // -big_mkcondr.
by rewrite sum1dep_card; apply: bound => S /[!inE] /andP[/eqP sizeS /(sound S sizeS)].
Qed.

Lemma few_steps s (error : {set 'I_d} -> R) :
  14 * k * s <= d -> (forall S, #|S| = s -> can_err (error S) S) ->
  (\sum_(S : {set 'I_d} | #|S| == s) 2 * steps s (error S)) * d <= 14 * k * s * 'C(d, s).
Proof.
move=> light errs; have [d0|d_gt0] := posnP d; first by rewrite [X in _ * X <= _]d0 muln0.
pose wrong := \sum_(S : {set 'I_d} | #|S| == s) (0 < error S)%R.
pose past m := \sum_(S : {set 'I_d} | #|S| == s) ((2 * m.+1)%:R <= error S)%R.
have first_step : wrong * d <= 2 * k * s * 'C(d, s).
  apply: count_by_chance (tail_is_linear (U := U) ltr01) _ => S /errs err positive.
  exact/dominant_at_1/(large_error_is_dominant positive).
have later_step m : past m * d ^ m.+1 <= 2 * k * s * (8 * k * s) ^ m * 'C(d, s).
  apply: count_by_chance (power_tail (U := U) (lexx _)) _ => S /errs err large.
  have positive : (0 < (2 * m.+1)%:R :> R)%R by rewrite ltr0n.
  by apply: dominantW (large_error_is_dominant (lt_le_trans positive large) err); apply/andP.
have : 3 * (\sum_(m < s) past m * d) <= 7 * (2 * k * s * 'C(d, s)).
  apply: (geometric_sum s (fun m => past m * d)) => m.
  rewrite -(@leq_pmul2r (d ^ m)) ?expn_gt0 ?d_gt0 // mulnAC -(mulnA (past m)) -expnS.
  apply: leq_trans (leq_mul (later_step m) (leqnn _)) _.
  by rewrite (mulnAC _ _ 'C(d, s)) -mulnA -[leqRHS]mulnA -!expnMn leq_mul // leq_base //; lia.
rewrite -big_distrl -big_distrr big_split exchange_big /= -/wrong -/(\sum_(m < s) past m).
by lia.
Qed.

Lemma mean_of_bounds s a (bound : {set 'I_d} -> nat) (error : {set 'I_d} -> R) :
  (forall S, #|S| = s -> error S <= (bound S)%:R)%R ->
  (\sum_(S : {set 'I_d} | #|S| == s) bound S) * d <= a ->
  ((\sum_(S : {set 'I_d} | #|S| == s) error S) * d%:R <= a%:R)%R.
Proof.
move=> below; rewrite -(ler_nat R); apply: le_trans.
by rewrite natrM natr_sum ler_wpmul2r ?ler0n // ler_sum // => S /eqP/below.
Qed.

Theorem mean_is_linear : expected_error R k d U.
Proof.
move=> s light error errs; apply: mean_of_bounds (few_steps _ _ light errs) => S sizeS.
apply/below_steps/(le_trans (error_is_small _ _ (errs S sizeS))).
by rewrite ler_nat sizeS leq_mul.
Qed.

Theorem mean_of_appendix_a : corollary_3 R k d U.
Proof.
move=> s t0 cutoff error errs; have [light|heavy] := leqP (14 * k * s) d.
  apply: le_trans (mean_is_linear s light error errs) _; rewrite ler_nat leq_mul //.
  by case: t0 cutoff => [|t0 _]; [nia | rewrite !leq_mul //; lia].
apply: (mean_of_bounds _ _ (fun=> 2 * s)) => [S sizeS|].
  by rewrite -sizeS; apply/error_is_small/errs.
rewrite sum_nat_cond_const card_draws card_ord -mulnA mulnC leq_mul //.
by have := leq_mul (leqnn t0) (ltnW heavy); have := leq_mul (leqnn s) (ltnW heavy); lia.
Qed.

End Expected.
