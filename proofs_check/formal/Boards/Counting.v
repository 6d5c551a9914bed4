(** Counting s-sets by their inner points, those below h.

    total d h t order x  the sum, over all (3 + t)-sets, of x at their inner points but for the
                         first t in the given order *)
From mathcomp Require Import all_ssreflect zify.
From Combrpca Require Import Statements.
From Combrpca.Conjecture Require Import Sets Shadow.
From Combrpca.Boards Require Import Sublists Families Traces.
Set Implicit Arguments.
Unset Strict Implicit.

Lemma sets_are_choices r n : sets r n = choices r (rev (iota 0 n)).
Proof.
elim: n r => [|n IH] [|r] //; first by rewrite choices0.
rewrite -[n.+1]addn1 [LHS]/= iotaD map_cat flatten_cat cats1 rev_rcons /= cats0.
by rewrite -!IH.
Qed.

Lemma card_by_choices d n order (G : pred (seq nat)) : perm_eq order (iota 0 d) -> unordered G ->
  #|[set S : {set 'I_d} | (#|S| == n) && G (listed S)]| = \sum_(S <- choices n order) G S.
Proof.
move=> all_points sym; rewrite -count_sets sets_are_choices -sumn_count sumnE big_map.
by apply: sum_choices_perm; rewrite ?(perm_uniq all_points) ?iota_uniq // perm_rev perm_sym.
Qed.

Lemma card_le_choices d n order (F : {set {set 'I_d}}) : perm_eq order (iota 0 d) ->
  {in F, forall S : {set 'I_d}, #|S| = n} -> #|F| <= \sum_(S <- choices n order) in_member F S.
Proof.
move=> all_points sizeF; rewrite -(card_by_choices n all_points) => [|A B AB]; last first.
  by congr nat_of_bool; apply: eq_existsb => S; rewrite (perm_all _ AB).
apply/subset_leq_card/subsetP => S FS; rewrite inE sizeF // eqxx.
by apply/exists_inP; exists S; rewrite ?allss.
Qed.

Lemma card_candidate d n k t i order : perm_eq order (iota 0 d) ->
  #|candidate d n k t i| = \sum_(S <- choices n order) (t + i <= count (gtn (i * k - 1)) S).
Proof.
move=> all_points; rewrite -(card_by_choices n all_points) => [|A B /permP->//].
apply: eq_card => S; rewrite !inE; congr (_ && (_ <= _)).
by rewrite count_rev count_map -sum1_count big_enum_cond sum1dep_card.
Qed.

Section Total.
Variables d h t : nat.
Local Notation s := (3 + t).
Local Notation outer := (iota h (d - h)).

Definition total (T : Type) (order : seq T) (x : seq T -> nat) :=
  \sum_(j < s.+1) \sum_(A <- choices j order) \sum_(B <- choices (s - j) outer) x (drop t A).

Lemma total_map (T U : eqType) (f : T -> U) order x :
  total (map f order) x = total order (fun A => x (map f A)).
Proof.
apply: eq_bigr => j _; rewrite choices_map big_map.
by apply: eq_bigr => A _; rewrite map_drop.
Qed.

Lemma total_sum (T : Type) (I : finType) (order : seq T) (c : I -> nat) x :
  total order (fun A => \sum_i c i * x i A) = \sum_i c i * total order (x i).
Proof.
under [RHS]eq_bigr do rewrite big_distrr.
rewrite exchange_big; apply: eq_bigr => j _; under [RHS]eq_bigr do rewrite big_distrr.
rewrite [RHS]exchange_big; apply: eq_bigr => A _; under [RHS]eq_bigr do rewrite big_distrr.
exact: exchange_big.
Qed.

Lemma total_mono (T : eqType) (order : seq T) x y :
  (forall A, {subset A <= order} -> x A <= y A) -> total order x <= total order y.
Proof.
move=> le_xy; apply: leq_sum => j _; rewrite big_seq [leqRHS]big_seq; apply: leq_sum => A.
rewrite mem_choices => /andP[/mem_subseq sub _]; apply: leq_sum => B _.
by apply: le_xy => z /mem_drop/sub.
Qed.

Lemma total_le (T : eqType) (order : seq T) x y :
  (forall q n, q <= 3 -> n <= size order ->
     \sum_(A <- choices q (drop n order)) x A <= \sum_(A <- choices q (drop n order)) y A) ->
  total order x <= total order y.
Proof.
move=> le_cuts; apply: leq_sum => j _; rewrite exchange_big [leqRHS]exchange_big.
by apply: leq_sum => B _; apply: (sum_drop_le le_cuts); rewrite -ltnS.
Qed.

Hypothesis le_hd : h <= d.

Lemma perm_inner_outer order : perm_eq order (iota 0 h) -> perm_eq (order ++ outer) (iota 0 d).
Proof. by move=> inner; rewrite -[d in iota 0 d](subnKC le_hd) iotaD perm_cat2r. Qed.

(** The candidates. *)

Lemma count_drop_sorted c i (A : seq nat) : sorted ltn A ->
  i < count (gtn c) (drop t A) -> t + i < count (gtn c) A.
Proof.
elim: t A => [|u IH] [|x A] // sortedA; rewrite [drop _ _]/= => many.
have /hasP[y /mem_drop Ay /= lt_yc] : has (gtn c) (drop u A) by rewrite has_count; lia.
have lt_xy : x < y by apply: (allP (order_path_min ltn_trans sortedA)).
by rewrite /= (ltn_trans lt_xy lt_yc) addSn ltnS IH // (path_sorted sortedA).
Qed.

Theorem total_le_candidate k i :
  total (iota 0 h) (fun A => i < count (gtn (i.+1 * k - 1)) A) <= #|candidate d s k t i.+1|.
Proof.
rewrite (card_candidate _ _ _ _ (perm_inner_outer (perm_refl _))) sum_choices_cat.
move: (i.+1 * k - 1) => c.
apply: leq_sum => j _; rewrite big_seq [leqRHS]big_seq; apply: leq_sum => A.
rewrite mem_choices => /andP[/(subseq_sorted ltn_trans)/(_ (iota_ltn_sorted _ _)) sortedA _].
apply: leq_sum => B _; case: ltnP => // /(count_drop_sorted sortedA) many.
by rewrite count_cat addnS ltn_addr.
Qed.

(** The family. *)

Variable F : {set {set 'I_d}}.

(* In any order of the inner points, a member is t points and then three that make a trace. *)
Theorem card_le_total order : {in F, forall S : {set 'I_d}, #|S| = s} ->
  perm_eq order (iota 0 h) -> #|F| <= total order (traces 3 h F).
Proof.
move=> sizeF inner; apply: leq_trans (card_le_choices (perm_inner_outer inner) sizeF) _.
rewrite sum_choices_cat.
apply: leq_sum => j _; rewrite big_seq [leqRHS]big_seq; apply: leq_sum => A.
rewrite mem_choices big_seq [leqRHS]big_seq => /andP[subA /eqP sizeA]; apply: leq_sum => B.
rewrite mem_choices => /andP[subB /eqP sizeB].
case: (boolP (in_member F _)) => // /exists_inP[S FS /allP ABS].
rewrite (@trace_of_part _ _ _ _ _ (drop t (A ++ B))) //.
- by apply/exists_inP; exists S => //; apply/allP => x /mem_drop/ABS.
- apply/drop_uniq/(subseq_uniq (cat_subseq subA subB)).
  by rewrite (perm_uniq (perm_inner_outer inner)) iota_uniq.
- by rewrite size_drop size_cat sizeA sizeB subnKC ?addnK // -ltnS.
move=> x; rewrite mem_filter drop_cat => /andP[lt_xh].
have not_outer : x \notin B by apply: contraL lt_xh => /(mem_subseq subB); rewrite mem_iota; lia.
case: ifP => _; first by rewrite mem_cat (negPf not_outer) orbF.
by move/mem_drop; rewrite (negPf not_outer).
Qed.

End Total.
