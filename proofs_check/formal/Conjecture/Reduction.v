(** The reduction: a valid family is no larger than the weight of some admissible family.

    conjecture_at r k t d  Conjecture 1 for one case
    weight r k t d G       w(G), the sum of C(least T, t) C(d - rk + run T, run T) over T in G
    share r k t G m        A_m, the sum of C(least T, t) over the T in G with run m *)
From mathcomp Require Import all_ssreflect zify.
From Combrpca Require Import Statements.
From Combrpca.Conjecture Require Import Sets Shifting Matching Shadow Folding.
Set Implicit Arguments.
Unset Strict Implicit.

Section Reduction.
Variables r k t d : nat.
Local Notation n := (r * k).
Implicit Type G : pred (seq nat).

Definition conjectured := \max_(1 <= i < r.+1) #|candidate d (r + t) k t i|.

Definition conjecture_at := forall F : {set {set 'I_d}},
  (forall S, S \in F -> #|S| = r + t) -> ~ matchable d r k F -> #|F| <= conjectured.

Definition weight G :=
  \sum_(T <- sets r n | G T) 'C(least T, t) * 'C(d - n + run n T, run n T).

Definition share G m := \sum_(T <- sets r n | G T && (run n T == m)) 'C(least T, t).

Lemma candidate_le i : 0 < i <= r -> #|candidate d (r + t) k t i| <= conjectured.
Proof. by move=> i_in; rewrite /conjectured (big_rem i) ?leq_maxl // mem_index_iota. Qed.

Lemma run_member G T : unmatched k G -> T \in sets r n -> G T -> run n T < r.
Proof.
move=> noG sT /(least_member noG sT); move: sT; rewrite mem_sets => /andP[/eqP sT _].
by move: (r * k) => m; rewrite -sT; apply: run_lt_size.
Qed.

Lemma weight_by_run G : unmatched k G -> weight G = \sum_(m < r) share G m * 'C(d - n + m, m).
Proof.
move=> noG; under [RHS]eq_bigr do rewrite big_distrl.
rewrite (exchange_big_dep G) /= => [|m T _ /andP[]//].
rewrite /weight big_seq_cond [RHS]big_seq_cond; apply: eq_bigr => T /andP[sT GT].
by rewrite (big_pred1 (Ordinal (run_member noG sT GT))) // => m; rewrite GT eq_sym.
Qed.

Hypotheses (r_gt0 : 0 < r) (k_gt0 : 0 < k).

Lemma last_sets m T : T \in sets r m -> last m T = least T.
Proof. by rewrite mem_sets eq_sym; case: T; rewrite // gtn_eqF. Qed.

Lemma fold_bound G : n <= d -> admissible r k G ->
  \sum_(T <- sets r d) G T * 'C(last d T, t) <= weight G.
Proof.
move=> le_nd [_ belowG noG]; have le_rn : r <= n by rewrite leq_pmulr.
rewrite -{1}(subnKC le_nd).
apply: leq_trans (sum_fold (g := fun T => G T * 'C(least T, t)) le_rn _) _; last first.
  by rewrite [leqRHS]big_mkcond leq_sum // => T _; case: (G T); rewrite ?mul1n.
move=> T; rewrite subnKC // => setT; case GT: (G T) => //.
have := least_member noG setT GT; move: setT; rewrite mem_sets => /andP[/eqP sT /path_sorted pT].
rewrite (belowG _ _ _ (fold_below n T)) ?fold_sorted ?sT //.
case: T sT {GT pT} => [|x T] sT; first by move: r_gt0; rewrite -sT.
by rewrite [least _](last_fold n) [(size T).+1]sT => /ltnW/minn_idPl->.
Qed.

Theorem reduction :
  n <= d -> (forall G, admissible r k G -> weight G <= conjectured) -> conjecture_at.
Proof.
move=> le_nd light F0 sizeF0 /(may_be_shifted sizeF0)[F [shiftedF sizeF validF <-]].
have admissibleH := shadow_admissible shiftedF validF.
apply: leq_trans (shadow_bound sizeF) (leq_trans _ (light _ admissibleH)).
exact: fold_bound.
Qed.

(* If d < n, then F_r is every set. *)
Lemma small_d : d < n -> conjecture_at.
Proof.
move=> lt_dn F sizeF _; apply: leq_trans (@candidate_le r _); last by rewrite r_gt0 /=.
apply/subset_leq_card/subsetP => S /sizeF sS; rewrite inE sS eqxx addnC -sS /=.
by apply/subset_leq_card/subsetP => x Sx; rewrite inE Sx /=; have := ltn_ord x; lia.
Qed.

(* If t >= n - r, then every weight is 0. *)
Lemma large_t : n - r <= t -> conjecture_at.
Proof.
move=> le_t; have [/small_d//|le_nd] := ltnP d n; apply: reduction => // G [_ _ noG].
rewrite /weight big1_seq // => T /andP[GT sT].
by rewrite bin_small // -(last_sets sT) (leq_trans (least_member noG sT GT)).
Qed.

End Reduction.
