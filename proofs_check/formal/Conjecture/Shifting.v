(** Step 1 of the reduction: a valid family may be taken to be shifted. *)
From mathcomp Require Import all_ssreflect fingroup perm.
From Combrpca Require Import Statements.
Set Implicit Arguments.
Unset Strict Implicit.

Section Shifting.
Variables d r k : nat.
Implicit Types (F : {set {set 'I_d}}) (S P : {set 'I_d}) (a b : 'I_d).

Definition covered F P := [exists S in F, P \subset S].

Lemma covered_matchable F (P : 'I_k -> {set 'I_d}) :
  (forall l, covered F (P l)) -> (forall l, #|P l| = r) ->
  (forall l l', l != l' -> [disjoint P l & P l']) -> matchable d r k F.
Proof.
move=> covP sizeP disP; have /all_sig2[S FS PS] l := sig2W (exists_inP (covP l)).
by exists S, P.
Qed.

Definition swap a b S := tperm a b @^-1: S.

Lemma swapK a b : involutive (swap a b).
Proof. by move=> S; apply/setP => x; rewrite !inE tpermK. Qed.

Lemma card_swap a b S : #|swap a b S| = #|S|.
Proof. exact/card_preimset/perm_inj. Qed.

(* The members that the shift from b to a changes. *)
Definition moved F a b S := [&& b \in S, a \notin S & swap a b S \notin F].

Definition shifted F := forall a b S, a < b -> S \in F -> ~~ moved F a b S.

Definition shift F a b S := if moved F a b S then swap a b S else S.

Lemma shift_inj F a b : {in F &, injective (shift F a b)}.
Proof.
move=> S S' FS FS'; rewrite /shift.
case: ifP => [/and3P[_ _ /negP newS]|_]; case: ifP => [/and3P[_ _ /negP newS']|_] // eqS.
- exact: (inv_inj (swapK a b)).
- by rewrite eqS in newS.
by rewrite -eqS in newS'.
Qed.

(* After a and b change places, a part lies in an old member, unless it had a and did so before. *)
Lemma swap_covered F a b S P :
  S \in F -> P \subset shift F a b S -> moved F a b S || (a \notin P) -> covered F (swap a b P).
Proof.
rewrite /shift => FS; case: ifPn => [_ PS _|stays PS /= aP]; apply/exists_inP.
  by exists S; rewrite // -(swapK a b S) preimsetS.
have [Fswap|newS] := boolP (swap a b S \in F); first by exists (swap a b S); rewrite ?preimsetS.
exists S => //; apply/subsetP => x; rewrite inE.
case: tpermP => [-> /(subsetP PS) bS|_|_ _ /(subsetP PS)//]; last by rewrite (negPf aP).
by move: stays; rewrite /moved bS newS andbT negbK.
Qed.

Lemma shift_keeps_valid F a b : matchable d r k (shift F a b @: F) -> matchable d r k F.
Proof.
case=> S' [P [parts disP]].
have old l : exists2 S, S \in F & P l \subset shift F a b S.
  by have [/imsetP[S FS ->] PS _] := parts l; exists S.
have sizeP l : #|P l| = r by have [] := parts l.
have [/forallP covP|/forallPn[l0 /exists_inPn new]] := boolP [forall l, covered F (P l)].
  exact: covered_matchable covP sizeP disP.
have [S0 FS0 PS0] := old l0.
have movedS0 : moved F a b S0 by move: PS0 (new _ FS0); rewrite /shift; case: ifP => // _ ->.
have aP0 : a \in P l0.
  have /subsetPn[x Px] := new _ FS0; have := subsetP PS0 x Px.
  rewrite /shift movedS0 inE; case/and3P: movedS0 => bS0 _ _.
  by case: tpermP => [<-|->|_ _ ->]; rewrite ?bS0.
apply: (@covered_matchable F (fun l => swap a b (P l))) => [l|l|l l' /disP].
- have [<-|/disP dis] := eqVneq l0 l; first by rewrite (swap_covered FS0) ?movedS0.
  by have [S FS PS] := old l; rewrite (swap_covered FS) // (disjointFr dis) ?orbT.
- by rewrite card_swap.
by rewrite -!setI_eq0 -preimsetI => /eqP->; rewrite preimset0.
Qed.

Definition height S := \sum_(x in S) (x : nat).

Lemma height_moved F a b S : a < b -> moved F a b S -> height (swap a b S) < height S.
Proof.
move=> lt_ab /and3P[bS aS _]; rewrite /height (reindex_inj (@perm_inj _ (tperm a b))) /=.
under eq_bigl do rewrite inE tpermK.
rewrite !(bigD1 b bS) /= tpermR -addSn leq_add // leq_sum // => x /andP[Sx xb].
by rewrite tpermD // eq_sym //; apply: contraNneq aS => <-.
Qed.

Lemma shift_lowers F a b S : a < b -> S \in F -> moved F a b S ->
  \sum_(S' in shift F a b @: F) height S' < \sum_(S' in F) height S'.
Proof.
move=> lt_ab FS movedS; rewrite (big_imset _ (@shift_inj F a b)) !(bigD1 S FS) /= -addSn /shift.
rewrite movedS leq_add ?(height_moved _ movedS) // leq_sum // => S' _.
by case: ifP => // /(height_moved lt_ab)/ltnW.
Qed.

Theorem may_be_shifted s F : {in F, forall S, #|S| = s} -> ~ matchable d r k F ->
  exists F', [/\ shifted F', {in F', forall S, #|S| = s}, ~ matchable d r k F' & #|F'| = #|F|].
Proof.
have [h] := ubnP (\sum_(S in F) height S); elim: h F => // h IH F lt_Fh sizeF validF.
pose movable (x : 'I_d * 'I_d * {set 'I_d}) :=
  let: (a, b, A) := x in [&& a < b, A \in F & moved F a b A].
case: (pickP movable) => [[[a b] S] /and3P[lt_ab FS movedS]|stuck]; last first.
  by exists F; split=> // a b S lt_ab FS; have /= := stuck (a, b, S); rewrite lt_ab FS /= => ->.
rewrite -(card_in_imset (@shift_inj F a b)); apply: IH; last by move/shift_keeps_valid.
  exact: leq_trans (shift_lowers lt_ab FS movedS) lt_Fh.
by move=> _ /imsetP[S' /sizeF <- ->]; rewrite /shift; case: ifP; rewrite ?card_swap.
Qed.

End Shifting.
