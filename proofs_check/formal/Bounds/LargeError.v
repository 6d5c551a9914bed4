(* Lemma 9: an error of t makes the corrupted set t-dominant.
   An optimum u does no worse than a slightly shrunk copy of itself. So half of its weight lies
   where the corruption is at least as large as u, and u / |u| is a witness. *)
From mathcomp Require Import all_ssreflect all_algebra.
From Combrpca Require Import Statements.
Import Order.Theory GRing.Theory Num.Theory.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Section LargeError.
Variables (R : realFieldType) (k d : nat) (U : 'M[R]_(k, d)).
Local Notation norm1 := (norm1 R d).
Implicit Types (u e : 'rV[R]_d) (c x y : R).

Lemma norm1Z c u : norm1 (c *: u) = `|c| * norm1 u.
Proof. by rewrite /Statements.norm1 mulr_sumr; apply: eq_bigr => i _; rewrite mxE normrM. Qed.

(* Shrinking x to c * x takes it at most (1 - c) |x| further from y ... *)
Lemma shrinking_loses c x y : c <= 1 -> `|c * x - y| <= `|x - y| + (1 - c) * `|x|.
Proof.
move=> c_le1; apply: le_trans (ler_dist_add x _ _) _; rewrite addrC ler_add2l distrC.
by rewrite -{1}[x]mul1r -mulrBl normrM ger0_norm ?subr_ge0.
Qed.

(* ... and brings it that much closer, if it does not pass y. *)
Lemma shrinking_gains c x y :
  c <= 1 -> `|y| <= c * `|x| -> `|c * x - y| <= `|x - y| - (1 - c) * `|x|.
Proof.
move=> c_le1; wlog x_ge0 : x y / 0 <= x => [positive|].
  have [/positive|/ltW] := lerP 0 x; first exact.
  by rewrite -oppr_ge0 => /(positive _ (- y)); rewrite mulrN -!opprD !normrN.
rewrite (ger0_norm x_ge0) => /ler_normlW below; rewrite ger0_norm ?subr_ge0 //.
rewrite ler_subr_addr mulrBl mul1r addrC addrA subrK; exact: ler_norm.
Qed.

Lemma shrinking_factor u e :
  exists2 c, c < 1 & forall i, `|e 0 i| < `|u 0 i| -> `|e 0 i| <= c * `|u 0 i|.
Proof.
have positive i : `|e 0 i| < `|u 0 i| -> 0 < `|u 0 i| by apply: le_lt_trans.
exists (\big[Num.max/0]_(i | `|e 0 i| < `|u 0 i|) (`|e 0 i| / `|u 0 i|)).
  elim/big_ind: _ => [|x y|i less]; rewrite ?ltr01 ?lt_maxl //; first by move=> -> ->.
  by rewrite ltr_pdivr_mulr ?mul1r ?positive.
move=> i less; rewrite -ler_pdivr_mulr ?positive //.
elim: (index_enum _) (mem_index_enum i) => // j js IH; rewrite inE big_cons.
by case/predU1P=> [<-|/IH]; [rewrite less | case: ifP]; rewrite ?le_maxr ?lexx // => _ ->;
  rewrite orbT.
Qed.

Lemma optimum_is_half_covered u e :
  (forall c, norm1 (u - e) <= norm1 (c *: u - e)) ->
  norm1 u <= 2%:R * \sum_(i | `|u 0 i| <= `|e 0 i|) `|u 0 i|.
Proof.
have [c c_lt1 keeps_side] := shrinking_factor u e; move/(_ c) => optimal.
pose covered i := `|u 0 i| <= `|e 0 i|.
rewrite [norm1 u](bigID covered) mulr_natl mulr2n ler_add2l /=.
rewrite -(@ler_pmul2l _ (1 - c)) ?subr_gt0 // -subr_ge0 -(ler_addl (norm1 (u - e))).
apply: le_trans optimal _; rewrite ![norm1 _](bigID covered) addrACA /= !mulr_sumr.
rewrite -big_split -sumrB; apply: ler_add; apply: ler_sum => i; rewrite !mxE -?ltNge.
  by move=> _; apply/shrinking_loses/ltW.
by move/keeps_side; apply/shrinking_gains/ltW.
Qed.

Theorem large_error_is_dominant : lemma_9 R k d U.
Proof.
move=> t S t_gt0 [e [u [bounded uU large optimal]]].
have n_gt0 := lt_le_trans t_gt0 large; set n := norm1 u in large n_gt0.
have inv_ge0 : 0 <= n^-1 by rewrite invr_ge0 ltW.
exists (n^-1 *: u); split; first exact: scalemx_sub.
  by rewrite norm1Z ger0_norm // mulVf ?gt_eqF.
have := optimum_is_half_covered (fun c => optimal _ (scalemx_sub c uU)).
rewrite -ler_pdivr_mull ?ltr0n // -ler_pdivl_mulr // => /le_trans; apply.
rewrite mulr_suml big_mkcond [leRHS]big_mkcond; apply: ler_sum => i _ /=.
rewrite mxE normrM (ger0_norm inv_ge0) mulrC.
case: ifP => [/le_trans/(_ (bounded i))|_]; last by case: ifP; rewrite ?mulr_ge0.
case: (i \in S) => [u_le1|]; last by rewrite normr_le0 => /eqP->; rewrite normr0 mulr0.
suff -> : n^-1 * `|u 0 i| <= t^-1 by [].
by rewrite (le_trans (ler_pimulr inv_ge0 u_le1)) // lef_pinv.
Qed.

(* A witness for t' is a witness for every smaller t. *)
Lemma dominantW t t' S : 0 < t <= t' -> dominant R k d U t' S -> dominant R k d U t S.
Proof.
case/andP=> t_gt0 le_tt' [u [uU unit heavy]]; exists u; split=> //.
apply: le_trans heavy _; rewrite !big_mkcondr; apply: ler_sum => i _ /=.
case: ifP => [small|_]; last by case: ifP.
rewrite ifT //; apply: le_trans small _.
by rewrite lef_pinv ?posrE // (lt_le_trans t_gt0).
Qed.

End LargeError.
