(* Lemma 14 for any family.
   Match sets greedily until none can be added. Then every member has more than t elements in the
   union of the parts. The paper cites Hall's theorem here; the greedy step does without it. *)
From mathcomp Require Import all_ssreflect zify.
From Combrpca Require Import Statements MoreStatements Families.Counting.
Set Implicit Arguments.
Unset Strict Implicit.

Lemma subset_of_size (T : finType) (A : {set T}) n :
  n <= #|A| -> exists2 B : {set T}, B \subset A & #|B| = n.
Proof. by rewrite -bin_gt0 -cards_draws => /card_gt0P[B /setIdP[BA /eqP]]; exists B. Qed.

Section Greedy.
Variables (d r : nat) (F : {set {set 'I_d}}).

Definition blocking (A : {set 'I_d}) := forall S, S \in F -> #|S :\: A| < r.

Lemma matchable_or_blocked k :
  matchable d r k F \/ exists2 A : {set 'I_d}, #|A| <= (k - 1) * r & blocking A.
Proof.
elim: k => [|k [[S [P [parts apart]]]|[A small blocks]]]; last by right; exists A => //; nia.
  by left; exists (fun=> set0), (fun=> set0); split; case.
pose A := \bigcup_l P l.
have [/exists_inP[S' S'F /subset_of_size[P']]|/exists_inPn stuck] :=
  boolP [exists S' in F, r <= #|S' :\: A|]; last first.
  right; exists A => [|S' /stuck]; last by rewrite ltnNge.
  by rewrite subn1 -[k in k.+1]card_ord; apply: card_bigcup_le => l _; case: (parts l) => _ _ ->.
rewrite subsetD => /andP[P'S' /bigcup_disjointP fresh] sizeP'; left.
exists (oapp S S' \o unlift ord0), (oapp P P' \o unlift ord0); split=> [l|l l'] /=.
  by case: unlift.
case: unliftP => [j|] ->; case: unliftP => [j'|] -> //= differ; last exact: fresh.
  by apply: apart; apply: contraNneq differ => ->.
by rewrite disjoint_sym fresh.
Qed.

End Greedy.

Lemma card_meeting d s m (F : {set {set 'I_d}}) (A : {set 'I_d}) :
  (forall S, S \in F -> #|S| = s) -> (forall S, S \in F -> m <= #|S :&: A|) ->
  #|F| <= 'C(#|A|, m) * 'C(d - m, s - m).
Proof.
move=> uniform meets; rewrite -cards_draws; set draws := [set _ | _].
apply: leq_trans (@card_bigcup_le _ _ (mem draws) (above F) _ _) => [|T /setIdP[_ /eqP<-]].
  apply/subset_leq_card/subsetP => S SF; have /subset_of_size[T] := meets S SF.
  by case/subsetIP=> TS TA sizeT; apply/bigcupP; exists T; rewrite /= inE ?TA ?SF ?sizeT /=.
exact: card_above.
Qed.

Theorem unmatchable_is_small : lemma_14_families.
Proof.
move=> d s t k F uniform; have [//|[A small blocks] _] := matchable_or_blocked (s - t) F k.
case: ltnP => [ts|st]; last first.
  by have [->|[S /blocks]] := set_0Vmem F; rewrite ?cards0 //; lia.
apply: leq_trans (@card_meeting _ _ (t + 1) _ A uniform _) _ => [S SF|].
  by have := cardsID A S; have := blocks S SF; rewrite (uniform S SF); lia.
by rewrite leq_mul ?leq_bin2l //; nia.
Qed.
