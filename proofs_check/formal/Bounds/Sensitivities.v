(* Propositions 2 and 3: the sensitivities sum to at most k, and a dominant set is sensitive.
   Among finitely many vectors, a basis with the largest determinant gives each of the others with
   coefficients in [-1, 1]. This needs no eigenvalue, and no supremum has to exist. *)
From mathcomp Require Import all_ssreflect all_algebra.
From Combrpca Require Import Statements MoreStatements.
Import Order.Theory GRing.Theory Num.Theory.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Section Basis.
Variable R : realFieldType.

Lemma cramer n r (C : 'M[R]_(n, r)) (f : 'I_r -> 'I_n) l j :
  (C *m \adj (rowsub f C)) l j = \det (rowsub [ffun a => if a == j then l else f a] C).
Proof.
rewrite mxE (expand_det_row _ j); apply: eq_bigr => i _; rewrite !mxE ffunE eqxx.
congr (_ * (_ * \det _)); apply/matrixP => a b.
by rewrite !mxE ffunE eq_sym (negbTE (neq_lift _ _)).
Qed.

Lemma largest_basis n d (A : 'M[R]_(n, d)) :
  exists f (c : 'M_(n, \rank A)), A = c *m rowsub f A /\ forall l j, `|c l j| <= 1.
Proof.
have full := col_base_full A; set C := col_base A in full.
pose volume (f : {ffun _}) := `|\det (rowsub f C)|.
have [f _ largest] := @arg_maxP _ _ _ (fullrankfun full) predT volume isT.
have volume_gt0 : 0 < volume f.
  apply: lt_le_trans (largest (fullrankfun full) isT).
  by rewrite normr_gt0 -unitfE -unitmxE fullrowsub_unit.
have basis : rowsub f C \in unitmx by rewrite unitmxE unitfE -normr_gt0.
exists f, (C *m invmx (rowsub f C)); split=> [|l j].
  have -> : rowsub f A = rowsub f C *m row_base A by rewrite mul_rowsub_mx mulmx_base.
  by rewrite mulmxA mulmxKV // mulmx_base.
rewrite /invmx basis -scalemxAr mxE cramer normrM normfV ler_pdivr_mull // mulr1.
exact: largest.
Qed.

End Basis.

Section Sensitivities.
Variables (R : realFieldType) (k d : nat) (U : 'M[R]_(k, d)).
Local Notation norm1 := (norm1 R d).
Local Notation dominant := (dominant R k d U).

(* The numbers w stand in for the sensitivities, as far as the given vectors are concerned. *)
Lemma envelope (I : finType) (u : I -> 'rV[R]_d) :
  (forall l, (u l <= U)%MS /\ norm1 (u l) <= 1) ->
  exists w, [/\ forall i, 0 <= w i, \sum_i w i <= k%:R & forall l i, `|u l 0 i| <= w i].
Proof.
move=> in_ball; pose A := \matrix_(l < #|I|) u (enum_val l).
have [f [c [spanned small]]] := largest_basis A.
exists (fun i => \sum_j `|A (f j) i|); split=> [i||l i]; first exact: sumr_ge0.
  have rank_le : (\rank A <= k)%N.
    apply/(leq_trans _ (rank_leq_row U))/mxrankS/row_subP => l.
    by rewrite rowK; case: (in_ball (enum_val l)).
  apply: le_trans (_ : \sum_(j < \rank A) 1 <= _); last by rewrite sumr_const card_ord ler_nat.
  rewrite exchange_big; apply: ler_sum => j _; under eq_bigr do rewrite mxE.
  by case: (in_ball (enum_val (f j))).
have -> : u l 0 i = (c *m rowsub f A) (enum_rank l) i by rewrite -spanned mxE enum_rankK.
rewrite mxE; apply: le_trans (ler_norm_sum _ _ _) _; apply: ler_sum => j _.
by rewrite normrM [rowsub _ _ _ _]mxE ler_pimull.
Qed.

Theorem sensitivities_sum_to_k : sensitivity_sum R k d U.
Proof. by move=> u /envelope[w [_ total above]]; apply: le_trans total; apply: ler_sum. Qed.

Lemma witness_weight (u : 'rV[R]_d) w t (S : {set 'I_d}) :
  0 < t -> (forall i, `|u 0 i| <= w i) ->
  \sum_(i in S | `|u 0 i| <= t^-1) `|u 0 i| <= \sum_(i in S) Num.min (w i) t^-1.
Proof.
move=> t_gt0 above; rewrite big_mkcondr; apply: ler_sum => i _; rewrite le_minr.
by case: ifP => [->|_]; rewrite (le_trans _ (above i)) // invr_ge0 ltW.
Qed.

Theorem dominant_is_sensitive : dominant_weight R k d U.
Proof.
move=> sigma t S t_gt0 above [u [uU unit /le_trans]]; apply.
by apply: witness_weight => // i; apply: above.
Qed.

(* All that the later steps use of U: weights in [0, 1], with sum at most k t, that give each of
   finitely many t-dominant sets at least t / 2. *)
Lemma dominant_weights (I : finType) (P : pred I) (S : I -> {set 'I_d}) t :
  0 < t -> (forall l, P l -> dominant t (S l)) ->
  exists y, [/\ forall i, 0 <= y i <= 1, \sum_i y i <= k%:R * t
              & forall l, P l -> t / 2%:R <= \sum_(i in S l) y i].
Proof.
move=> t_gt0 dom; have t_ge0 := ltW t_gt0.
have /fin_all_exists2[u /envelope[w [w_ge0 total above]] heavy] l :
    exists2 u : 'rV_d, (u <= U)%MS /\ norm1 u <= 1
                     & P l -> 2%:R^-1 <= \sum_(i in S l | `|u 0 i| <= t^-1) `|u 0 i|.
  have [/dom[u [uU unit heavy]]|_] := boolP (P l); first by exists u; rewrite ?unit.
  by exists 0; rewrite // sub0mx [norm1 _]big1 // => i _; rewrite mxE normr0.
exists (fun i => Num.min (w i) t^-1 * t); split=> [i||l /heavy half].
- rewrite mulr_ge0 ?le_minr ?w_ge0 ?invr_ge0 //=.
  by rewrite -ler_pdivl_mulr // mul1r le_minl lexx orbT.
- rewrite -mulr_suml ler_pmul2r //; apply: le_trans total.
  by apply: ler_sum => i _; rewrite le_minl lexx.
by rewrite -mulr_suml mulrC ler_pmul2r // (le_trans half) ?witness_weight.
Qed.

End Sensitivities.
