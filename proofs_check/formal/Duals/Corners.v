(** Step 3: a board is light for t if it passes the tests of brackets that cover the corners. *)
From Coq Require Import ZArith.
From mathcomp Require Import all_ssreflect all_algebra ssrZ zify.
From Combrpca.Conjecture Require Import Polynomial.
From Combrpca.Boards Require Import Sublists Cells.
From Combrpca.Duals Require Import Shapes Algebra Weights Weightings Weighing Vertices Polytope.
Import Order.Theory GRing.Theory Num.Theory.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Section Corners.
Variables (r' least_m x t : nat) (brackets : seq bracket) (X : pred (seq cell)).
Local Notation r := r'.+1.
Local Notation m := (least_m + x)%N.
Local Notation value := (value x%:R).
Local Notation counted := (tallies_of r).
Hypotheses (le_rm : (r <= least_m)%N) (regular : candidates_are_regular r).
Hypothesis passed : all (passes_test r ^~ X) brackets.

(* The weight of the members that have l + 1 points. *)
Definition by_size Y (l : 'I_r) := weigh r (value \o of_size l (plain r least_m t)) Y.

Lemma by_size_ge0 Y l : 0 <= by_size Y l.
Proof.
rewrite /by_size /weigh big_seq_cond sumr_ge0 // => A /andP[setA _]; rewrite /comp /of_size.
by case: ifP; rewrite ?value_plain_set ?ler0n.
Qed.

Lemma weigh_by_size y Y : weigh r (with_factors r m t y) Y = dot (by_size Y) (fun l => y l).
Proof.
rewrite /dot; under eq_bigr do rewrite mulr_suml; rewrite exchange_big /weigh !(big_seq_cond Y).
apply: eq_bigr => A /andP[setA _]; have /andP[some small] := size_of_set setA.
have lt_r : ((size A).-1 < r)%N by rewrite prednK.
rewrite (bigD1 (Ordinal lt_r)) // big1 => [|l]; rewrite /comp /of_size -[shape_size _]/(size A).
  by rewrite prednK // eqxx value_plain_set // mulrC; apply/esym/addr0.
by case: ifP => // /eqP sizeA; rewrite -val_eqE /= sizeA eqxx.
Qed.

Variable rows : nat -> nat -> polynomial.
Hypothesis rowsE :
  forall j l, (j < r + r)%N -> (l < r)%N -> rows j l = coefficient r least_m counted t j l.

Let a j (l : 'I_r) := value (rows j l).

Lemma candidate_row j l : (j < r)%N -> a j l = by_size (candidate j) l.
Proof. by move=> lt_jr; rewrite /a rowsE ?ltn_addr // /coefficient lt_jr value_of_candidate. Qed.

Lemma factor_row (l l' : 'I_r) : a (r + l) l' = - (l' == l)%:R.
Proof.
rewrite /a rowsE ?ltn_add2l // /coefficient ltnNge leq_addr eqn_add2l val_eqE eq_sym.
by case: (l' == l); rewrite //= Z.mul_0_r.
Qed.

Lemma dot_candidate j y : (j < r)%N -> dot (a j) y = dot (by_size (candidate j)) y.
Proof. by move=> lt_jr; apply: eq_bigr => l _; rewrite candidate_row. Qed.

Lemma value_limit j : value (limit r j) = limit_of _ r j.
Proof. by rewrite /limit /limit_of; case: ltnP; rewrite ?value_constant. Qed.

Lemma value_numerator s (l : 'I_r) : value (numerator r rows s l) = cramer a (limit_of _ r) s l.
Proof.
rewrite value_psum_iota; apply: eq_bigr => i _.
by rewrite value_pmul value_signed value_determinant value_limit (values_minor _ _ i l).
Qed.

(* A positive unit shows that the weights are a positive multiple of those of the corner. *)
Lemma corner_sound s :
  corner_covered r least_m counted brackets t rows s -> corner_is_light a (by_size X) s.
Proof.
rewrite /corner_covered /corner_is_light; set factors := mkseq (numerator _ _ _) _.
set y := cramer _ _ _; set common := \det _; set signs := _ :: mkseq _ _.
have commonE : value (denominator r rows s) = common by rewrite value_determinant.
have factorE (l : 'I_r) : value (nth [::] factors l) = y l by rewrite nth_mkseq ?value_numerator.
move=> covered nonzero inside; have same_sign p : p \in signs -> 0 <= common * value p.
  rewrite inE => /predU1P[->|/mapP[j]]; first by rewrite commonE -expr2 sqr_ge0.
  rewrite mem_iota => /inside + ->;
    rewrite value_psub value_pmul value_limit commonE value_psum_iota.
  by under [in X in _ -> X]eq_bigr do rewrite value_pmul factorE.
case/or3P: covered => [/(is_zeroP x%:R)||].
- by rewrite commonE => /eqP; rewrite (negPf nonzero).
- case/andP=> /hasP[p /same_sign sign_p /(positiveP (ler0n _ x)) p_gt0].
  case/hasP=> q /same_sign sign_q /(negativeP (ler0n _ x)) q_lt0.
  by case/negP: nonzero; rewrite eq_le -(pmulr_lge0 _ p_gt0) -(nmulr_lge0 _ q_lt0) sign_p sign_q.
case/hasP=> n; rewrite mem_rev mem_iota => /andP[_ lt_nr]; move: (negative _) => flip.
case/(covered_sound x le_rm regular passed) => + _ [i lt_ir]; pose sign : Z := (-1) ^+ flip.
rewrite value_pmul value_signed (factorE (Ordinal lt_nr)) value_plain // -/sign => unit_gt0.
have oriented : 0 < sign * common.
  have := inside (r + n)%N; rewrite ltn_add2l /limit_of (ltnNge (r + n)) leq_addr => /(_ lt_nr).
  rewrite (_ : dot _ y = - y (Ordinal lt_nr)).
    by move: unit_gt0 nonzero; rewrite /sign; move: (y _) (weight _ _ _ _) (common); clear;
      case: flip; nia.
  by rewrite -dot_unit -dot_opp; apply: eq_bigr => l _; rewrite (factor_row (Ordinal lt_nr)) mulrC.
have signed_weight Y : weigh r (value \o fun s =>
    pmul (signed flip (nth [::] factors (shape_size s).-1)) (plain r least_m t s)) Y =
    sign * dot (by_size Y) y.
  transitivity (sign * weigh r (with_factors r m t (value \o nth [::] factors)) Y).
    rewrite -weighZ; apply: eq_weigh => A setA _.
    by rewrite /comp value_pmul value_signed value_plain_set // mulrA.
  by rewrite weigh_by_size; congr (_ * _); apply: eq_bigr => l _; rewrite -factorE.
rewrite /lighter -subr_le0 -weigh_difference !signed_weight -dot_candidate //.
have := inside i (ltn_addr _ lt_ir); rewrite /limit_of lt_ir.
by move: oriented; rewrite /sign; move: (dot _ y) (dot _ y) (common); clear; case: flip; nia.
Qed.

Lemma light_by_rows :
  all (fun n => positive (rows n n)) (iota 0 r) -> all (fun j => is_zero (rows j 0)) (iota 1 r') ->
  all (fun s => corner_covered r least_m counted brackets t rows (0%N :: s))
      (choices r' (iota 1 (r' + r))) ->
  is_light r m t X.
Proof.
move=> /allP diagonal /allP first /allP corners y M y_ge0 light; rewrite weigh_by_size.
apply: (@light_everywhere _ a) => [||s /corners/corner_sound//|//|j lt_jr].
- split=> [j l ?|l|j ?|]; last exact: factor_row.
  + by rewrite candidate_row ?by_size_ge0.
  + by apply/(positiveP (ler0n _ x))/diagonal; rewrite mem_iota ltn_ord.
  by apply/is_zeroP/first; rewrite mem_iota.
- exact: by_size_ge0.
by rewrite dot_candidate // -weigh_by_size light.
Qed.

End Corners.

Theorem corners_sound r least_m x t brackets X : (0 < r <= least_m)%N -> candidates_are_regular r ->
  all (passes_test r ^~ X) brackets -> corners_covered r least_m (tallies_of r) brackets t ->
  is_light r (least_m + x) t X.
Proof.
case: r => // r le_rm regular passed /and3P[diagonal first corners].
by apply: (light_by_rows le_rm regular passed _ diagonal first corners) => j l *;
  rewrite !nth_mkseq.
Qed.
