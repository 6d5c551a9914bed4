(** The matching lemma, and the families that a tree ranges over.

    spread s          for every j, at most j entries of s are less than j. Sets "make a matching"
                      when all their elements together are spread
    unmatched k G     no k members of G make a matching
    admissible r k G  G is a shifted family of r-sets, and is unmatched *)
From mathcomp Require Import all_ssreflect zify.
From Combrpca Require Import Conjecture.Sets.
Set Implicit Arguments.
Unset Strict Implicit.

Definition spread (s : seq nat) := forall j, count (gtn j) s <= j.

Definition unmatched k (G : pred (seq nat)) :=
  forall Ts, size Ts = k -> all G Ts -> ~ spread (flatten Ts).

Record admissible r k (G : pred (seq nat)) : Prop := Admissible {
  member_size : forall T, G T -> size T = r;
  member_below : forall T T', sorted gtn T -> below T T' -> G T' -> G T;
  no_matching : unmatched k G }.

Lemma count_uniq_lt a j s : uniq s -> all (leq a) s -> count (gtn j) s <= j - a.
Proof.
move=> uniq_s /allP ge_a; rewrite -size_filter -(size_iota a (j - a)).
apply: uniq_leq_size (filter_uniq _ uniq_s) _ => x.
by rewrite mem_filter mem_iota => /andP[/= lt_xj /ge_a]; lia.
Qed.

Lemma uniq_spread s : uniq s -> spread s.
Proof. by move=> uniq_s j; rewrite -[leqRHS]subn0 count_uniq_lt //; apply/allP. Qed.

Lemma count_copies (p : pred nat) j T : count p (flatten (nseq j T)) = j * count p T.
Proof. by rewrite count_flatten map_nseq sumn_nseq mulnC. Qed.

(* Otherwise k copies of T would make a matching. *)
Lemma least_member r k G n T : unmatched k G -> T \in sets r n -> G T -> last n T < r * k - r.
Proof.
rewrite mem_sets ltnNge => noG /andP[/eqP sT pT] GT; apply/negP => high.
apply: (noG (nseq k T)); rewrite ?size_nseq ?all_nseq ?GT ?orbT // => j; rewrite count_copies.
have: count (gtn j) T <= j - (r * k - r).
  apply: count_uniq_lt; first exact/decreasing_uniq/path_sorted/pT.
  by apply/allP => x Tx; rewrite (leq_trans high) // last_le // inE Tx orbT.
have := count_size (gtn j) T; rewrite sT; move: (count _ _) => c; clear; case: k => [|k]; nia.
Qed.

Lemma count_lt_mono s a b : a \in s -> a < b -> count (gtn a) s < count (gtn b) s.
Proof.
move=> /perm_to_rem/permP eq_s lt_ab; rewrite !eq_s /= ltnn lt_ab ltnS.
by apply: sub_count => x /= /ltn_trans; apply.
Qed.

(* Each element is replaced by its rank among all, where ties go by the number l of the set. *)
Theorem matching_lemma k (T : 'I_k -> seq nat) :
  (forall l, sorted gtn (T l)) -> spread (flatten (codom T)) ->
  exists U, [/\ forall l, sorted gtn (U l), forall l, below (U l) (T l)
              & forall l l' x, x \in U l -> x \in U l' -> l = l'].
Proof.
move=> sortedT spreadT; pose key (l : 'I_k) x := x * k + l.
pose keys := [seq key l x | l <- enum 'I_k, x <- T l].
pose rank l x := count (gtn (key l x)) keys.
have rank_lt l x b : x \in T l -> key l x < b -> rank l x < count (gtn b) keys.
  by move=> Tx; apply/count_lt_mono/allpairsPdep; exists l, x; rewrite mem_enum.
have key_lt l x y : (key l x < y * k) = (x < y).
  by have := ltn_ord l; rewrite /key; clear; case: (ltnP x y); nia.
have rank_le l x : x \in T l -> rank l x <= x.
  move=> Tx; rewrite -ltnS (leq_trans (rank_lt l x (x.+1 * k) Tx _)) ?key_lt //.
  apply: leq_trans (spreadT x.+1); rewrite !count_flatten -!map_comp; apply/eq_leq.
  by congr sumn; apply: eq_map => l' /=; rewrite count_map; apply: eq_count => y; apply: key_lt.
exists (fun l => map (rank l) (T l)); split=> [l|l|l l' _ /mapP[x Tx ->] /mapP[y Ty] eq_rank].
- apply: homo_sorted_in (allss _) (sortedT l) => x y _ Ty lt_yx.
  by apply: rank_lt Ty (ltn_addr _ _); rewrite key_lt.
- by have /allP := rank_le l; elim: (T l) => //= x s IH /andP[-> /IH].
have [/(rank_lt _ _ _ Tx)|/(rank_lt _ _ _ Ty)|] := ltngtP (key l x) (key l' y).
- by rewrite eq_rank ltnn.
- by rewrite -eq_rank ltnn.
by move/(congr1 (modn^~ k)); rewrite !modnMDl !modn_small //; apply: val_inj.
Qed.
