(** Step 1, with no random order. Each (r + t)-set S shares out the amount (t + r)! equally among
    the r-sets that could be its top r points, if each column were put in some order.

    share S R   what R gets from S
    received R  what R gets from all the sets of the given cells *)
From mathcomp Require Import all_ssreflect zify.
From Combrpca.Boards Require Import Sublists Cells.
From Combrpca.Duals Require Import Shapes Weights.
Set Implicit Arguments.
Unset Strict Implicit.

Section Spreading.
Variables (r t : nat) (points : seq cell).
Hypotheses (r_gt0 : 0 < r) (distinct : uniq points).
Hypothesis bounded : {in points, forall z, column z <= r}.
Implicit Types (R S U : seq cell) (z : cell).

Local Notation under c := (fun z => column z < c).
Local Notation within c := (fun z => column z == c).
Local Notation over c := (fun z => c < column z).
Local Notation from c := (fun z => c <= column z).

Definition share S R :=
  let c := lowest r R in
  (count (over c) S == count (over c) R) * portion r t (count (within c) S) (depth r R).

Definition received R :=
  let c := lowest r R in let j := depth r R in
  \sum_(a < t.+1)
    'C(count (within c) points - j, a) * 'C(count (under c) points, t - a) * portion r t (a + j) j.

Lemma count_from c S : count (from c) S = count (within c) S + count (over c) S.
Proof. by elim: S => //= z S ->; lia. Qed.

Lemma lowestE R c : subseq R points -> size R = r ->
  (lowest r R == c) = all (from c) R && (count (over c) R < r).
Proof.
move=> /mem_subseq inR sizeR; have top c' : all (from c') R -> c' <= r.
  by move/allP/(_ _ (@mem_nth _ (0, 0) R 0 _))/leq_trans; apply;
    rewrite ?bounded ?inR ?mem_nth ?sizeR.
rewrite eqn_leq andbC [X in _ && X]leqNgt !leq_lowest !(andb_idl (top _)) (all_count (over c)).
by rewrite ltn_neqAle -sizeR count_size andbT.
Qed.

(* The top r points end in the one column c with fewer than r over it, and r or more from it on. *)
Lemma shares_sum S : subseq S points -> size S = r + t ->
  \sum_(R <- choices r S) share S R = (t + r)`!.
Proof.
move=> subS sizeS; have some : exists c, count (over c) S < r.
  exists r; rewrite (@eq_in_count _ _ pred0) ?count_pred0 // => z /(mem_subseq subS)/bounded.
  by rewrite /= ltnNge => ->.
have [c few least] := ex_minnP some; set u := count _ S in few.
have enough : r <= count (from c) S.
  by case: c least {u few} => [|c /(_ c)]; [rewrite count_predT sizeS leq_addr | lia].
pose g a := (a == u) * portion r t (count (within c) S) (r - u).
transitivity (\sum_(R <- choices r S) all (from c) R * g (count (over c) R)).
  apply: eq_big_seq => R; rewrite mem_choices => /andP[RS /eqP sizeR].
  have lowest_is c' := lowestE c' (subseq_trans RS subS) sizeR.
  have /[!eqxx]/esym/andP[from_lowest few_over] := lowest_is (lowest r R).
  have whole : count (from (lowest r R)) R = r by apply/eqP; rewrite -{2}sizeR -all_count.
  rewrite /share /g /depth; have [is_c|differ] := eqVneq (lowest r R) c.
    rewrite is_c count_from in from_lowest whole *; rewrite from_lowest -/u eq_sym mul1n.
    by case: eqP => // same; congr (_ * portion _ _ _ _); lia.
  case: eqP => [same|_].
    case/negP: differ; rewrite eqn_leq least ?same // andbT leqNgt; apply/negP => lt_c.
    move: few; rewrite ltnNge -whole (leq_trans (leq_count_subseq _ RS)) //.
    by apply: sub_count => z; apply: leq_trans.
  by move: differ; rewrite lowest_is; case: (all _ R) => //=; case: eqP => // ->; rewrite few.
rewrite -sum_choices_filter sum_by_count ?filter_uniq ?(subseq_uniq subS) //.
rewrite (bigD1 (Ordinal (ltnW few : u < r.+1))) //= big1 => [|a]; last first.
  by rewrite -val_eqE /g /= => /negPf->; rewrite muln0.
rewrite !count_filter (@eq_count _ _ (over c)) => [|z /=]; last lia.
rewrite (@eq_count _ (predI _ _) (within c)) => [|z /=]; last lia.
rewrite binn /g eqxx !mul1n addn0 mulnC portionK //.
by have := count_size (within c) S; rewrite count_from -/u in enough; lia.
Qed.

Lemma receipts_sum R : subseq R points -> size R = r ->
  \sum_(S <- choices (r + t) points) all (mem S) R * share S R = received R.
Proof.
move=> subR sizeR; rewrite -{1}sizeR sum_supersets // => [|A B /permP same]; last first.
  by rewrite /share !same.
have := lowestE (lowest r R) subR sizeR; rewrite eqxx /share /received /depth.
move: (lowest r R) => c /esym/andP[/allP from_c _]; set rest := filter _ points.
pose g a := portion r t (a + count (within c) R) (count (within c) R).
transitivity (\sum_(U <- choices t rest) all (predC (over c)) U * g (count (within c) U)).
  by apply: eq_bigr => U _; rewrite !count_cat all_predC has_count /g (addnC (count (within c) R));
    lia.
rewrite -sum_choices_filter sum_by_count ?filter_uniq //; apply: eq_bigr => a _.
have parts p : count p points = count p R + count p rest.
  by rewrite -count_cat {1}(subseq_uniqP distinct subR) (permP (permEl (perm_filterC _ _))).
rewrite !parts addKn (@eq_in_count _ (under c) pred0 R) => [|z /from_c /=]; last lia.
by rewrite count_pred0 !(count_filter _ _ rest); congr ('C(_, _) * 'C(_, _) * _);
  apply: eq_count => z /=; lia.
Qed.

Lemma spread_sum (G : pred (seq cell)) :
  \sum_(R <- choices r points) G R * received R =
  \sum_(S <- choices (r + t) points) \sum_(R <- choices r S) G R * share S R.
Proof.
under [RHS]eq_big_seq => S /[!mem_choices] /andP[subS _].
  by rewrite (sum_choices_subseq _ _ distinct subS); over.
rewrite exchange_big; apply: eq_big_seq => R; rewrite mem_choices => /andP[subR /eqP sizeR].
by rewrite -receipts_sum // big_distrr; apply: eq_bigr => S _; apply: mulnCA.
Qed.

Theorem givers_le (P G : pred (seq cell)) :
  (forall S R, subseq S points -> subseq R S -> size R = r -> P S -> G R) ->
  (t + r)`! * (\sum_(S <- choices (r + t) points) P S) <=
  \sum_(R <- choices r points) G R * received R.
Proof.
move=> PG; rewrite spread_sum big_distrr !big_seq; apply: leq_sum => S.
rewrite mem_choices => /andP[subS /eqP sizeS]; case PS: (P S); rewrite /= ?muln0 // muln1.
rewrite -(shares_sum subS sizeS) !big_seq; apply: leq_sum => R.
by rewrite mem_choices => /andP[RS /eqP sizeR]; rewrite (PG S) ?mul1n.
Qed.

(* The other t points of a set that gives to R are in no column above the lowest of R. *)
Theorem candidate_receives i :
  \sum_(R <- choices r points) candidate i R * received R <=
  (t + r)`! * \sum_(S <- choices (r + t) points) (t + i.+1 <= count (under i.+1) S).
Proof.
rewrite spread_sum big_distrr !big_seq; apply: leq_sum => S.
rewrite mem_choices => /andP[subS /eqP sizeS]; rewrite -(shares_sum subS sizeS) /= big_distrl.
rewrite !big_seq; apply: leq_sum => R; rewrite mem_choices => /andP[RS /eqP sizeR].
case many: (candidate i R) => //; rewrite mul1n {1}/share; case: eqP => // same.
suff -> : t + i.+1 <= count (under i.+1) S by rewrite /= muln1 /share same eqxx.
have [U parts] := perm_to_subseq RS; move/eqP: same; rewrite !(permP parts) !count_cat.
rewrite -[X in _ == X]addn0 eqn_add2l eqn0Ngt -has_count => /hasPn not_over.
have low : lowest r R <= i.
  have /hasP[z Rz] : has (under i.+1) R by rewrite has_count (leq_trans _ many).
  by rewrite ltnS; apply: leq_trans; have := leqnn (lowest r R);
    rewrite leq_lowest => /andP[_ /allP->].
have := perm_size parts; rewrite size_cat sizeS sizeR => /addnI->; rewrite addnC leq_add //.
by rewrite -count_predT; apply/eq_leq/eq_in_count => z /not_over /=; lia.
Qed.

End Spreading.
