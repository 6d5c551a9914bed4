(** Step 2 of the reduction: pass to the r-subsets of the members of a shifted valid family F.
    They form an admissible family, and bound the size of F. *)
From mathcomp Require Import all_ssreflect fingroup perm.
From Combrpca Require Import Statements.
From Combrpca.Conjecture Require Import Sets Shifting Matching.
Set Implicit Arguments.
Unset Strict Implicit.

(* A set is its r largest elements, and t elements below them. *)
Lemma sum_sets_cat r t n (f : seq nat -> nat) :
  \sum_(S <- sets (r + t) n) f S = \sum_(T <- sets r n) \sum_(U <- sets t (last n T)) f (T ++ U).
Proof.
elim: r n f => [|r IH] n f; first by rewrite big_seq1.
by rewrite addSn !sum_sets; apply: eq_bigr => x _; rewrite IH.
Qed.

Section Shadow.
Variables (d r k : nat) (F : {set {set 'I_d}}).
Hypotheses (shiftedF : shifted F) (validF : ~ matchable d r k F).

Definition in_member T := [exists S in F, all (mem (listed S)) T].

Definition shadow T := [&& size T == r, sorted gtn T & in_member T].

Lemma lower_one x y T : x <= y -> y \notin T -> in_member (y :: T) -> in_member (x :: T).
Proof.
move=> le_xy yT /exists_inP[S FS /= /andP[Sy ST]]; apply/exists_inP.
have [Sx|nSx] := boolP (x \in listed S); first by exists S; rewrite //= Sx.
have lt_xy : x < y by rewrite ltn_neqAle le_xy andbT; apply: contraNneq nSx => ->.
pose b := Ordinal (listed_lt Sy); pose a := Ordinal (ltn_trans lt_xy (ltn_ord b)).
have Sb : b \in S by rewrite -mem_listed.
exists (swap a b S).
  by have := @shiftedF a b S lt_xy FS; rewrite /moved Sb -mem_listed nSx negbK.
rewrite /= (mem_listed _ a) inE tpermL Sb; apply/allP => z Tz; have /= Sz := allP ST z Tz.
rewrite (mem_listed _ (Ordinal (listed_lt Sz))) inE tpermD -?mem_listed // -val_eqE /=.
  by apply: contraNneq nSx => ->.
by apply: contraNneq yT => ->.
Qed.

Lemma in_member_mid x T U : in_member (T ++ x :: U) = in_member (x :: T ++ U).
Proof. by apply: eq_existsb => S; rewrite /= !all_cat /= (andbCA (all _ T)). Qed.

(* Lower the elements one by one, the least first. *)
Lemma lower_all T T' rest : below T T' -> sorted gtn T' -> uniq (T' ++ rest) ->
  in_member (T' ++ rest) -> in_member (T ++ rest).
Proof.
elim: T T' rest => [|x T IH] [|y T'] rest //= /andP[le_xy le_TT'] pT' uniqT' memT'.
apply: lower_one le_xy _ _.
  case/andP: uniqT'; rewrite !mem_cat !negb_or => /andP[_ ->] _; rewrite andbT.
  by apply/negP => /(decreasing_lt_below le_TT' pT'); rewrite ltnn.
rewrite -in_member_mid (IH T') ?in_member_mid ?(path_sorted pT') //.
by rewrite -cat1s uniq_catCA.
Qed.

Lemma shadow_below T T' : sorted gtn T -> below T T' -> shadow T' -> shadow T.
Proof.
move=> sortedT le_TT' /and3P[sT' sortedT' memT']; rewrite /shadow (size_below le_TT') sT' sortedT.
by rewrite -[T]cats0 (lower_all le_TT') ?cats0 ?decreasing_uniq.
Qed.

Lemma shadow_part T : shadow T -> covered F (unlisted d T) /\ #|unlisted d T| = r.
Proof.
case/and3P=> /eqP <- sortedT /exists_inP[S FS /allP ST]; split.
  by apply/exists_inP; exists S => //; apply/subsetP => x; rewrite inE -mem_listed => /ST.
by rewrite -size_listed unlistedK // path_min_sorted //; apply/allP => x /ST /listed_lt.
Qed.

Theorem shadow_admissible : admissible r k shadow.
Proof.
split=> [T /and3P[/eqP]//||Ts /eqP sTs shadowTs spreadTs]; first exact: shadow_below.
pose T := tnth (Tuple sTs); have shadowT l : shadow (T l) by apply/(allP shadowTs)/mem_tnth.
have [l||U [sortedU belowU disU]] := @matching_lemma k T; first by case/and3P: (shadowT l).
  by rewrite codomE map_tnth_enum.
have /all_and2[covU sizeU] l := shadow_part (shadow_below (sortedU l) (belowU l) (shadowT l)).
apply/validF/(covered_matchable covU sizeU) => l l'; apply: contraNT => /pred0Pn[x].
by rewrite /= !inE => /andP[Ux U'x]; rewrite (disU _ _ _ Ux U'x).
Qed.

Theorem shadow_bound t : {in F, forall S : {set 'I_d}, #|S| = r + t} ->
  #|F| <= \sum_(T <- sets r d) shadow T * 'C(last d T, t).
Proof.
move=> sizeF; apply: (@leq_trans (count in_member (sets (r + t) d))).
  rewrite count_sets; apply/subset_leq_card/subsetP => S FS; rewrite inE sizeF // eqxx.
  by apply/exists_inP; exists S; rewrite ?allss.
rewrite -sum1_count big_mkcond sum_sets_cat !big_seq; apply: leq_sum => T.
rewrite mem_sets /shadow => /andP[-> /path_sorted ->] /=.
rewrite -size_sets -sum1_size big_distrr leq_sum // => U _.
case: ifP => // /exists_inP[S FS]; rewrite all_cat /= muln1 lt0b => /andP[ST _].
by apply/exists_inP; exists S.
Qed.

End Shadow.
