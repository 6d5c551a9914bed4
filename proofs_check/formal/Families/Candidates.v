(* Each family F_i of Conjecture 1 is valid.
   A part keeps at least i of the first ik - 1 elements, so k disjoint parts do not fit. *)
From mathcomp Require Import all_ssreflect zify.
From Combrpca Require Import Statements MoreStatements Families.Counting.

Lemma card_head d n : #|[set x : 'I_d | x < n]| <= n.
Proof.
rewrite cardE -(size_map val) -[leqRHS](size_iota 0) uniq_leq_size //.
  by rewrite (map_inj_uniq val_inj) enum_uniq.
by move=> y /mapP[x]; rewrite mem_enum inE mem_iota => ? ->.
Qed.

Theorem candidate_not_matchable : candidates_valid.
Proof.
move=> d r t k i k_gt0 /andP[i_gt0 _] [S [P [parts apart]]].
pose head := [set x : 'I_d | x < i * k - 1].
have keeps l : i <= #|P l :&: head|.
  have [/setIdP[/eqP sizeS]] := parts l; rewrite setIdE -/head => enough PS sizeP.
  have := subset_leq_card (setSD head PS).
  by have := cardsID head (S l); have := cardsID head (P l); lia.
have : \sum_(l < k) i <= i * k - 1.
  apply: leq_trans (card_head d _); apply: leq_trans (card_disjoint_parts head apart).
  exact: leq_sum.
by rewrite sum_nat_const card_ord; nia.
Qed.
