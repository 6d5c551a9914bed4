(** The size of F_i, as Rule 4 counts it: a member has e <= r - i elements outside the first
    ik - 1, and r + t - e inside. Only the lower bound is needed. *)
From mathcomp Require Import all_ssreflect zify.
From Combrpca Require Import Statements.
Set Implicit Arguments.
Unset Strict Implicit.

Lemma draws_from_both (T : finType) (A : {set T}) a b :
  'C(#|A|, a) * 'C(#|~: A|, b) <= #|[set S | #|S :&: A| == a & #|S :\: A| == b]|.
Proof.
rewrite -!cards_draws -cardsX; apply: leq_trans (leq_imset_card (fun S => (S :&: A, S :\: A)) _).
apply/subset_leq_card/subsetP => -[P Q]; rewrite !inE /= => /andP[/andP[PA sP] /andP[QA sQ]].
have [inA outA] : (P :|: Q) :&: A = P /\ (P :|: Q) :\: A = Q.
  split; apply/setP => x; move/subsetP/(_ x)/implyP: PA; move/subsetP/(_ x)/implyP: QA;
  by rewrite !inE; case: (x \in P); case: (x \in Q); case: (x \in A).
by apply/imsetP; exists (P :|: Q); rewrite ?inE inA outA ?sP.
Qed.

Theorem candidate_size r k t d i : i <= r -> i * k - 1 <= d ->
  \sum_(e < (r - i).+1) 'C(i * k - 1, r + t - e) * 'C(d - (i * k - 1), e)
  <= #|candidate d (r + t) k t i|.
Proof.
rewrite /candidate; move: (i * k - 1) => h le_ir le_hd; pose A := [set x : 'I_d | x < h].
have sA : #|A| = h by rewrite -sum1dep_card (big_ord_narrow le_hd) sum1_card card_ord.
have sAc : #|~: A| = d - h by rewrite cardsCs setCK card_ord sA.
rewrite -sum1_card (partition_big (fun S => inord #|S :\: A| : 'I_(r - i).+1) predT) //=.
apply: leq_sum => e _; rewrite -sAc -{1}sA sum1dep_card (leq_trans (draws_from_both _ _ _)) //.
apply/subset_leq_card/subsetP => S; rewrite !inE setIdE -/A -(cardsID A S).
by case/andP=> /eqP-> /eqP->; rewrite inord_val eqxx; have := ltn_ord e; lia.
Qed.
