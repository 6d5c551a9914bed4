(** The finite check leaves no board out: the table of every tiled family on the points 0, ..., 10
    lies below one of [all_tables], and so has a mixture. *)
From mathcomp Require Import all_ssreflect zify.
From Combrpca.Boards Require Import Lazy Sublists Families Partitions Search Cells Rows Tables.
From Combrpca.Boards Require Import BlockOrder Enumeration FiniteCheck.
Set Implicit Arguments.
Unset Strict Implicit.

(* Only vm_compute should unfold these long lists. *)
Local Opaque board_sets classes.

Implicit Types (A B D E pts : seq nat) (Bs Cs : seq (seq nat)) (T : pred (seq nat)).

Lemma tilings_tile : all (fun c => tiling points (head [::] c) (behead c)) tilings.
Proof. vm_cast_no_check (erefl true). Qed.

Local Opaque tilings.

Lemma tilings_satisfied T : free points T -> satisfies T tilings.
Proof.
by move=> freeT; apply/hasPn => -[|D Bs] /(allP tilings_tile) => [/and3P[]//|/freeT].
Qed.

Lemma some_leaf_covers T D Bs : tiled T D Bs -> tiling points D Bs ->
  exists2 absent, absent \in leaves_missing D & ~~ has T absent.
Proof.
move=> board /andP[same _]; have closedT := tiled_closed board.
apply/allPn/leaves_cover => //; last by rewrite /= orbF (tiled_missing board).
apply/satisfies_assume/satisfies_leave_out/tilings_satisfied.
  move=> A /(tiled_first board); apply: closedT; apply/lowerP => p _.
  by rewrite -[A in _ <= count p A](cat_take_drop 2) count_cat leq_addr.
by apply: free_perm (tiled_free board); rewrite perm_sym.
Qed.

Lemma table_le_placed T D Bs family : closed T -> subpred T (lookup family) ->
  table_le (table (members T D Bs)) (table_of (placed D Bs) family).
Proof.
move=> closedT covered; rewrite /table /table_of /placed; elim: classes => //= class rest ->.
rewrite ifT //; apply/PeanoNat.Nat.leb_le/leP; rewrite count_map sumn_count sub_count // => a Ta.
by apply: covered; rewrite (closed_perm closedT (permEl (perm_sort _ _))).
Qed.

Lemma below_flatten (I : eqType) (s : seq I) f i tb :
  i \in s -> has (table_le tb) (f i) -> has (table_le tb) (maximal (flatten (map f s))).
Proof.
move=> si /hasP[tb' listed le_tb]; apply/below_maximal/hasP; exists tb' => //.
by apply/flatten_mapP; exists i.
Qed.

Lemma below_tables_with T D Bs families family :
  closed T -> all T Bs -> family \in families -> subpred T (lookup (allowed 3 11 family)) ->
  has (table_le (table (members T D Bs))) (tables_with D (map (allowed 3 11) families) Bs).
Proof.
move=> closedT blocks listed covered; rewrite /tables_with filter_map.
set fitting := filter _ _; have : family \in fitting.
  rewrite mem_filter listed andbT /= everyE all_map; apply: sub_all blocks => B TB.
  by apply: covered; rewrite (closed_perm closedT (permEl (perm_rev B))).
move=> fits; rewrite ifN; last by case: (fitting) fits.
apply: below_maximal; rewrite !has_map; apply/hasP; exists family => //.
exact: table_le_placed.
Qed.

Theorem small_board_fits T D Bs : tiled T D Bs -> tiling points D Bs ->
  exists mu, fits mu (members T D Bs).
Proof.
move=> board tiles; have [absent leaf none] := some_leaf_covers board tiles.
have three : size Bs = 3 by have := tiling_size tiles; rewrite size_iota; clear; lia.
case: board => closedT _ _ pair triples /andP[sortedD increasing] blocks _.
case/andP: tiles => same _.
have [+ sorted_left left] := split_points sortedD (iota_ltn_sorted 0 11) same.
rewrite pair => choiceD.
have [Cs listed CsBs] := partitions_complete three sorted_left left triples increasing.
suff /hasP[tb /(allP every_table_has_mixture) mixed le_tb] :
    has (table_le (table (members T D Bs))) all_tables by apply: mixture_fits le_tb mixed.
rewrite -(table_perm D closedT three CsBs).
apply: (@below_flatten _ _ tables_missing _ _ choiceD); apply: (below_flatten listed).
apply: (below_tables_with D closedT _ leaf); first by rewrite (perm_all _ CsBs).
by move=> A; apply: member_allowed.
Qed.
