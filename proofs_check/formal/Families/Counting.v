(* Counting that several steps share: unions, and the s-sets that contain a given set. *)
From mathcomp Require Import all_ssreflect zify.
Set Implicit Arguments.
Unset Strict Implicit.

Lemma card_bigcup_le (I T : finType) (P : pred I) (A : I -> {set T}) n :
  (forall l, P l -> #|A l| <= n) -> #|\bigcup_(l | P l) A l| <= #|P| * n.
Proof.
move=> small; rewrite -sum_nat_const.
elim/big_rec2: _ => [|l m B /small ? ?]; first by rewrite cards0.
by rewrite (leq_trans (leq_card_setU _ _)) ?leq_add.
Qed.

Lemma card_disjoint_parts (I T : finType) (P : I -> {set T}) (A : {set T}) :
  (forall l l', l != l' -> [disjoint P l & P l']) -> \sum_l #|P l :&: A| <= #|A|.
Proof.
move=> apart; under eq_bigr do rewrite -sum1_card.
rewrite -partition_disjoint_bigcup => [|l l' /apart]; last by apply: disjointW; apply: subsetIl.
by rewrite sum1_card; apply/subset_leq_card/bigcupsP => l _; apply: subsetIr.
Qed.

Lemma bin_share d s m : m <= s <= d -> 'C(d - m, s - m) * d ^ m <= s ^ m * 'C(d, s).
Proof.
elim: m => [|m IH] /andP[ms sd]; first by rewrite !subn0 muln1 mul1n.
rewrite !expnS mulnA -[leqRHS]mulnA.
apply: leq_trans (leq_mul (leqnn s) (IH _)); last by rewrite sd ltnW.
rewrite mulnA leq_mul // -(@leq_pmul2l (d - m)); last by lia.
rewrite mulnA [d - m.+1]subnS mul_bin_diag subnSK // mulnAC mulnA leq_mul //; nia.
Qed.

Section Above.
Variables (d s : nat) (F : {set {set 'I_d}}).
Hypothesis uniform : forall S, S \in F -> #|S| = s.
Implicit Type T : {set 'I_d}.

Definition above T := [set S in F | T \subset S].

Lemma above0 : above set0 = F.
Proof. by apply/setP => S; rewrite inE sub0set andbT. Qed.

Lemma card_above T : #|above T| <= 'C(d - #|T|, s - #|T|).
Proof.
have -> : d - #|T| = #|~: T| by rewrite [RHS]cardsCs setCK card_ord.
rewrite -cards_draws -(@card_in_imset _ _ (fun S => S :\: T)) => [|S S'].
  apply/subset_leq_card/subsetP => _ /imsetP[S /setIdP[SF TS] ->].
  by rewrite inE subsetDr cardsD (setIidPr TS) (uniform SF) /=.
move=> /setIdP[_ /setIidPr TS] /setIdP[_ /setIidPr TS'] same.
by rewrite -(setID S T) -(setID S' T) TS TS' same.
Qed.

(* A uniform s-set contains T with probability at most (s / d) ^ |T|. *)
Lemma share_above T : #|above T| * d ^ #|T| <= s ^ #|T| * 'C(d, s).
Proof.
have [->|[S /setIdP[/uniform sizeS TS]]] := set_0Vmem (above T); first by rewrite cards0.
apply: leq_trans (bin_share _); first by rewrite leq_mul ?card_above.
by rewrite -sizeS subset_leq_card //= -[leqRHS]card_ord max_card.
Qed.

End Above.
