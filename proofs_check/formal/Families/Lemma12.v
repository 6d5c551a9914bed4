(* Lemma 12 for any family, and the reduction that leads to it from Lemma 10.
   Every permutation of a packing meets the family in fewer than k sets, and takes a given s-set
   to each other one equally often. *)
From mathcomp Require Import all_ssreflect fingroup perm zify.
From Combrpca Require Import Statements MoreStatements Families.Counting.

Theorem keep_private_parts : lemma_10_reduction.
Proof.
move=> d k delta S overlap; pose shared l := \bigcup_(l' | l' != l) (S l' :&: S l).
exists (fun l => S l :\: shared l); split=> [l|l l' differ].
  split; rewrite ?subsetDl // setDDr setDv set0U (leq_trans (subset_leq_card (subsetIr _ _))) //.
  by rewrite subn1 -[k in k.-1]card_ord -(cardC1 l); apply: card_bigcup_le => l' /overlap.
apply/pred0P => x; apply/andP => -[/setDP[xS _] /setDP[xS' /bigcupP[]]].
by exists l; rewrite // inE xS.
Qed.

Section Averaging.
Variable d : nat.
Implicit Types (A B : {set 'I_d}) (p : {perm 'I_d}).

Lemma permute_to A B : #|A| = #|B| -> exists p, A = p @^-1: B.
Proof.
move=> same; pose marks A := [tuple i \in A | i < d].
have counts C b : count_mem b (marks C) = #|if b then C else ~: C|.
  rewrite count_map -size_filter cardE /enum_mem -filter_predI; congr size.
  by apply: eq_filter => i; case: b; rewrite /= ?inE; case: (i \in C).
have /tuple_permP[p /val_inj moved] : perm_eq (marks A) (marks B).
  apply/allP => b _; rewrite /= !counts; have := cardsC A; have := cardsC B.
  by case: b; move: same; move: #|A| #|B| #|~: A| #|~: B|; lia.
exists p; apply/setP => i; have := congr1 (fun marked => tnth marked i) moved.
by rewrite inE !tnth_mktuple.
Qed.

Lemma permute_inj p : injective (fun A => p @^-1: A).
Proof. by move=> A B /setP same; apply/setP => i; have := same (p^-1%g i); rewrite !inE permKV. Qed.

Variables (s : nat) (F : {set {set 'I_d}}).
Hypothesis uniform : forall S, S \in F -> #|S| = s.

Definition landings A := \sum_(p : {perm 'I_d} | p @^-1: A \in F) 1.

Lemma landings_alike A B : #|A| = #|B| -> landings A = landings B.
Proof.
case/permute_to=> q ->; rewrite [RHS](reindex_inj (mulIg q)); apply: eq_bigl => p /=.
by congr (_ \in F); apply/setP => i; rewrite !inE permM.
Qed.

Lemma landings_share A : #|A| = s -> landings A * 'C(d, s) = #|{perm 'I_d}| * #|F|.
Proof.
move=> sizeA; rewrite mulnC -[d in 'C(d, _)]card_ord -card_draws -sum_nat_cond_const.
rewrite (eq_bigr landings) => [|B /eqP sizeB]; last by apply: landings_alike; rewrite sizeB.
rewrite (exchange_big_dep predT) // -sum_nat_const; apply: eq_bigr => p _.
rewrite -sum1_card [RHS](reindex_inj (permute_inj p)); apply: eq_bigl => B /=.
by apply/andb_idl => /uniform <-; rewrite card_preimset //; apply: perm_inj.
Qed.

End Averaging.

Theorem packing_free_is_small : lemma_12_families.
Proof.
move=> d s delta k F P uniform free [sizes overlaps].
have total : \sum_(A in P) landings d F A <= #|{perm 'I_d}| * (k - 1).
  rewrite (exchange_big_dep predT) // -sum_nat_const; apply: leq_sum => p _.
  rewrite sum1dep_card -(card_imset _ (permute_inj d p)); set Q := (X in #|X|).
  suff : #|Q| < k by move: #|Q|; lia.
  apply: free; last by apply/subsetP => _ /imsetP[A /setIdP[_ ?] ->].
  split=> [_ /imsetP[A /setIdP[_ /uniform ?] ->] //|].
  move=> _ _ /imsetP[A /setIdP[AP _] ->] /imsetP[B /setIdP[BP _] ->].
  rewrite (inj_eq (permute_inj d p)) -preimsetI card_preimset; [exact: overlaps | exact: perm_inj].
have perms_gt0 : 0 < #|{perm 'I_d}| by apply/card_gt0P; exists 1%g.
rewrite -(leq_pmul2l perms_gt0) !mulnA (leq_trans _ (leq_mul total (leqnn _))) //.
rewrite big_distrl mulnC -sum_nat_const; apply: leq_sum => A /sizes sizeA /=.
by rewrite landings_share.
Qed.
