(** The traces of a family: the parts, below h, of r points of a member.

    traces r h F  the sets that are lower than such a part *)
From mathcomp Require Import all_ssreflect zify.
From Combrpca.Conjecture Require Import Sets Matching Shadow.
From Combrpca.Boards Require Import Families.
Set Implicit Arguments.
Unset Strict Implicit.

Section Traces.
Variables (r h d : nat) (F : {set {set 'I_d}}).

Definition traces A := has (fun B => shadow r F B && lower A [seq x <- B | x < h]) (sets r d).

Lemma traces_closed : closed traces.
Proof. by move=> A B AB; apply: sub_has => C /andP[-> /(lower_trans AB)]. Qed.

Lemma trace_of_part A B : in_member F B -> uniq B -> size B = r ->
  {subset [seq x <- B | x < h] <= A} -> traces A.
Proof.
case/exists_inP=> S FS /allP BS uniqB sizeB inner; pose C := rev (sort leq B).
have CB : perm_eq C B by rewrite perm_rev perm_sort.
have sortedC : sorted gtn C by rewrite rev_sorted sort_increasing.
apply/hasP; exists C.
  rewrite mem_sets (perm_size CB) sizeB eqxx path_min_sorted // (perm_all _ CB).
  by apply/allP => x /BS/listed_lt.
rewrite /shadow (perm_size CB) sizeB eqxx sortedC /=; apply/andP; split.
  by apply/exists_inP; exists S; rewrite // (perm_all _ CB); apply/allP.
apply: lower_superset => [|x]; first by rewrite filter_uniq ?(perm_uniq CB).
by rewrite (perm_mem (perm_filter _ CB)); apply: inner.
Qed.

Lemma traces_lifted As : all traces As ->
  exists Bs, [/\ size Bs = size As, all (shadow r F) Bs
    & forall j, j <= h -> count (gtn j) (flatten Bs) <= count (gtn j) (flatten As)].
Proof.
elim: As => [|A As IH]; first by exists [::].
case/andP=> /hasP[B _ /andP[shadowB /lowerP AB]] /IH[Bs [sizeBs shadows fewer]].
exists (B :: Bs); split=> [||j le_jh]; rewrite /= ?sizeBs ?shadowB // !count_cat leq_add ?fewer //.
apply: leq_trans (AB (gtn j) _); last by move=> x y /=; apply: leq_ltn_trans.
by rewrite count_filter sub_count // => x /= lt_xj; rewrite lt_xj (leq_trans lt_xj).
Qed.

(* The r-sets behind k disjoint traces would make a matching. *)
Theorem traces_sparse k : h.+1 = r * k -> unmatched k (shadow r F) -> sparse r h k traces.
Proof.
move=> def_h no_matching As sizeAs _ disjoint _.
apply/negP => /traces_lifted[Bs []]; rewrite sizeAs => sizeBs shadows fewer.
apply: (no_matching Bs sizeBs shadows) => j; case: (leqP j h) => [/fewer/leq_trans|lt_hj].
  by apply; apply: uniq_spread.
rewrite (leq_trans (count_size _ _)) // (@size_blocks r) ?sizeBs -?def_h //.
by apply: sub_all shadows => B /andP[].
Qed.

End Traces.
