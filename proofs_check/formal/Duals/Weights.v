(** The weights of step 2, as whole numbers, and how they change with t. There are m blocks.

    below_column m c, column_size m c  the numbers of points in the lower columns, and in column c
    portion n j   (t + r)! / C(n, j)
    mean m t c j  (t + r)! times the mean of C(position - 1, t), for a set that has j points in
                  its lowest column c
    weight m t s  that, times the number of sets that a set of a board stands for, times r! *)
From mathcomp Require Import all_ssreflect zify.
From Combrpca.Duals Require Import Shapes.
Set Implicit Arguments.
Unset Strict Implicit.

Definition below_column m c := (c * m.+1).-1.

Definition column_size m c := (0 < c) + m.

(** Binomial coefficients. *)

Lemma sum_around L j a : \sum_(p < L) 'C(L - p.+1, j) * 'C(p, a) = 'C(L, (a + j).+1).
Proof.
elim: L a => [|L IH] a; first by rewrite big_ord0.
rewrite big_ord_recl binS subn1 /= addnC; case: a => [|a].
  by rewrite -IH muln1; congr (_ + _); apply: eq_bigr => p _; rewrite !bin0.
by rewrite muln0 addn0 -!IH -big_split; apply: eq_bigr => p _; rewrite binS mulnDr.
Qed.

Lemma binomial_ratio a b t0 t : a <= b -> t0 <= t -> 'C(a, t) * 'C(b, t0) <= 'C(a, t0) * 'C(b, t).
Proof.
move=> le_ab /subnK<-; elim: (t - t0) => // n IH; rewrite addSn -(leq_pmul2l (ltn0Sn (n + t0))).
by rewrite mulnA [leqRHS]mulnCA !mul_bin_left -mulnA [leqRHS]mulnCA leq_mul ?leq_sub2r.
Qed.

Section Weights.
Variables r m : nat.
Local Notation B := (below_column m).
Local Notation L := (column_size m).

Definition portion t n j := (t + r)`! %/ 'C(n, j).

Definition mean t c j :=
  \sum_(a < t.+1) 'C(L c - j, a) * 'C(B c, t - a) * portion t (a + j) j.

Definition multiplicity w := m ^_ w * (r - w)`!.

Definition weight t (s : shape) := let: (_, w, c, j) := s in multiplicity w * mean t c j.

Lemma portionK t n j : j <= n <= t + r -> portion t n j * 'C(n, j) = (t + r)`!.
Proof.
case/andP=> le_jn /fact_split; rewrite -(bin_fact le_jn) => whole.
by rewrite divnK // whole -mulnA dvdn_mulr.
Qed.

(* The form in which the checker's polynomials have it. *)
Lemma mean_by_falling t c j : j <= r -> mean t c j =
  j`! * (t + r) ^_ (r - j) * \sum_(a < t.+1) 'C(t + j, t - a) * (B c ^_ (t - a) * (L c - j) ^_ a).
Proof.
move=> le_jr; rewrite big_distrr; apply: eq_bigr => -[a /= le_at] _.
apply/eqP; rewrite -(@eqn_pmul2r 'C(a + j, j)) ?bin_gt0 ?leq_addl // -mulnA portionK; last lia.
rewrite -(@ffact_fact (t + r) (r - j)); last lia.
have -> : t + r - (r - j) = t + j by lia.
rewrite -(@bin_fact (t + j) (t - a)); last lia.
have -> : t + j - (t - a) = a + j by lia.
by rewrite -(bin_fact (leq_addl a j)) addnK -!bin_ffact; clear; lia.
Qed.

(* The lowest point is at the place p of its column, and the other j points are above it. *)
Lemma mean_by_place t c j : j < r -> mean t c j.+1 * 'C(L c, j.+1) =
  (t + r)`! * \sum_(p < L c) 'C(L c - p.+1, j) * 'C(B c + p, t).
Proof.
move=> lt_jr; under [in RHS]eq_bigr do rewrite addnC -Vandermonde big_distrr.
rewrite exchange_big big_distrl big_distrr; apply: eq_bigr => -[a /= le_at] _.
under eq_bigr do rewrite mulnA; rewrite -big_distrl sum_around -addnS /=.
rewrite -(@portionK t (a + j.+1) j.+1); last lia.
suff : 'C(L c - j.+1, a) * 'C(L c, j.+1) = 'C(a + j.+1, j.+1) * 'C(L c, a + j.+1).
  by move/(congr1 (muln ('C(B c, t - a) * portion t (a + j.+1) j.+1))); clear; lia.
move: (L c) j.+1 => l i; elim: a {le_at} => [|a IH]; first by rewrite bin0 binn.
apply/eqP; rewrite -(@eqn_pmul2l a.+1) // !mulnA mul_bin_left -mulnA IH.
rewrite -{1}[a.+1](addnK i) -mul_bin_down addSn -mulnA [X in _ == X]mulnCA mul_bin_left.
by rewrite mulnCA -subnDA (addnC i).
Qed.

(* As t grows, the weight moves to the higher columns. *)
Lemma mean_ratio t0 t c j c' j' : t0 <= t -> c < c' -> 0 < j <= r -> 0 < j' <= r -> r <= m ->
  mean t c j * mean t0 c' j' <= mean t0 c j * mean t c' j'.
Proof.
case: j j' => [|j] [|j'] //= le_t lt_c lt_jr lt_j'r le_rm.
have some : 0 < 'C(L c, j.+1) * 'C(L c', j'.+1) by rewrite muln_gt0 !bin_gt0 /column_size; lia.
rewrite -(leq_pmul2r some) mulnACA [leqRHS]mulnACA !mean_by_place // mulnACA [leqRHS]mulnACA.
rewrite (mulnC (t0 + r)`!) leq_mul // !big_distrlr; apply: leq_sum => p _;
  apply: leq_sum => p' _ /=.
rewrite mulnACA [leqRHS]mulnACA leq_mul // binomial_ratio //.
by move: (ltn_ord p) lt_c; move: (p : nat) (p' : nat); rewrite /below_column /column_size; clear;
  nia.
Qed.

Theorem weight_ratio t0 t s top : t0 <= t -> r <= m -> 0 < s.2 <= r -> shape_size top <= r ->
  is_possible s -> is_top top -> shape_size s = shape_size top ->
  weight t s * weight t0 top <= weight t0 s * weight t top.
Proof.
case: s top => [[[n w] c] j] [[[n' w'] c'] j']; rewrite /shape_size /=.
move=> le_t le_rm depth_j small possible top same; rewrite mulnACA [leqRHS]mulnACA leq_mul //.
have [lt_c|[-> ->]] : c < c' \/ c = c' /\ j = j' by lia.
  by apply: mean_ratio => //; lia.
by rewrite mulnC.
Qed.

End Weights.
