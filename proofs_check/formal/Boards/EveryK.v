(** Conjecture 1 for r = 3 and every k from 4 on, by averaging over boards.

    Each order of the blocks gives an order of the inner points, and so a bound on the size of F. It
    also gives a board, the first three blocks, and a mixture that bounds the board's rows. Summed
    over all orders, the boards and the mixtures are invariant, so their rows decide the bounds.

    shuffled s          the blocks in the order s
    shuffled_members s  the members of the family as sets of cells, with the blocks in that order *)
From mathcomp Require Import all_ssreflect fingroup perm zify.
From Combrpca Require Import Statements.
From Combrpca.Conjecture Require Import Shifting Matching Shadow Reduction.
From Combrpca.Boards Require Import Sublists Families Traces Tilings Cells Rows Symmetry Cuts.
From Combrpca.Boards Require Import Counting BlockOrder AnyBoard.
Set Implicit Arguments.
Unset Strict Implicit.

(** The patterns. *)

Lemma unordered_pattern i : unordered (pattern i).
Proof. by move=> a a' /seq.permP same; rewrite /pattern same. Qed.

Lemma invariant_pattern m i : invariant m (pattern i).
Proof.
move=> s a; rewrite /pattern count_map; congr (nat_of_bool (_ <= _)); apply: eq_count => -[j b].
by rewrite /= /low /= -[act s b == 0]/(act s b == act s 0) (inj_eq (@act_inj _ s)).
Qed.

Lemma low_height m i z : z \in grid m -> low i z -> height m z < i * m.+1 - 1.
Proof. by rewrite mem_grid /low /height; case: z => j [|b] /=; nia. Qed.

Lemma pattern_le_candidate d t m i : 3 * m + 2 <= d ->
  total d (3 * m + 2) t (grid m) (pattern i.+1) <= #|candidate d (3 + t) m.+1 t i.+1|.
Proof.
move=> le_hd; apply: leq_trans (total_le_candidate t le_hd _ _); rewrite -grid_heights total_map.
apply: total_mono => a on_grid; rewrite /pattern count_map; case: ltnP => // many.
rewrite (leq_trans many) // -!sumn_count !sumnE !big_map !big_seq leq_sum // => z /on_grid.
by move/(@low_height m i.+1); case: (low _ z) => //= ->.
Qed.

(** The orders of the blocks. *)

Lemma label_grid D Bs : size D = 2 -> all (fun B => size B == 3) Bs ->
  perm_eq (map (label D Bs) (grid (size Bs))) (D ++ flatten Bs).
Proof.
move=> pair /(all_nthP [::]) triples; apply/seq.permP => p.
rewrite count_map -sumn_count sumnE big_map sum_grid count_cat; congr (_ + _).
  by case: D pair => [|u [|v [|]]] //= _; rewrite addn0.
rewrite count_flatten sumnE big_map (big_nth [::]) (iotaDl 1 0) big_map /index_iota subn0.
apply: eq_big_seq => b; rewrite mem_iota => /triples; rewrite !big_ord_recl big_ord0 /label /=.
by case: (nth _ Bs _) => [|u [|v [|w [|]]]].
Qed.

Section Averaging.
Variables (n : nat) (T : pred (seq nat)) (D : seq nat) (Bs : seq (seq nat)).
Local Notation m := (3 + n).
Hypotheses (board : tiled T D Bs) (size_Bs : size Bs = m).
Local Notation shuffle := {perm 'I_m}.

Definition shuffled (s : shuffle) := [tuple nth [::] Bs (s i) | i < m].

Lemma perm_shuffled (s : shuffle) : perm_eq (shuffled s) Bs.
Proof.
rewrite -[Bs]/(tval (Tuple (introT eqP size_Bs))); apply/tuple_permP; exists s.
by apply: eq_map => i; rewrite (tnth_nth [::]).
Qed.

Definition shuffled_members (s : shuffle) a := members T D Bs (map (move s) a).

Lemma shuffled_fits (s : shuffle) : exists mu, fits mu (shuffled_members s).
Proof.
have [|mu fitted] := tiled_fits (tiled_perm (perm_shuffled s) board).
  by rewrite size_tuple.
exists mu; apply: eq_fits fitted => a on_board; rewrite /shuffled_members /members -map_comp.
congr (nat_of_bool (T _)); apply/eq_in_map => -[j [|b]] // /on_board.
rewrite mem_grid => /andP[_ /(ltn_addr n) lt_bm]; pose i := Ordinal lt_bm.
by rewrite /comp /move /relabel (actS s i) /label /= (nth_mktuple _ _ i).
Qed.

(* If every pattern has total at most [bound], then so has the family, in the mean over orders. *)
Lemma mean_total_le d h t bound :
  (forall i, i < 3 -> total d h t (grid m) (pattern i.+1) <= bound) ->
  \sum_(s : shuffle) total d h t (grid m) (shuffled_members s) <= \sum_(s : shuffle) bound.
Proof.
move=> patterns_le; have /fin_all_exists[mu fitted] := shuffled_fits.
pose mixture s a := \sum_(i < 3) nth 0 (mu s) i * pattern i.+1 a.
pose x a := \sum_(s : shuffle) whole * shuffled_members s a.
pose y a := \sum_(s : shuffle) 1 * mixture s a.
have : total d h t (grid m) x <= total d h t (grid m) y.
  apply: total_le => q cut le_q le_cut; apply: cut_le => //.
  - move=> a a' same; apply: eq_bigr => s _; congr (_ * _).
    exact/(unordered_members _ _ (tiled_closed board))/perm_map.
  - exact: (@invariant_sum m (fun a => whole * members T D Bs a)).
  - move=> a a' same; apply: eq_bigr => s _; congr (_ * _).
    by apply: eq_bigr => i _; rewrite (unordered_pattern _ same).
  - move=> s a; apply: eq_bigr => s' _; congr (_ * _).
    by apply: eq_bigr => i _; rewrite invariant_pattern.
  move=> r is_row; rewrite !value_sum; apply: leq_sum => s _.
  by rewrite mul1n value_sum; apply: (fitted s).2.
rewrite !total_sum -big_distrr.
rewrite -(@leq_pmul2l whole (\sum_(s : shuffle) total _ _ _ _ _)) // => /leq_trans; apply.
rewrite big_distrr; apply: leq_sum => s _; rewrite mul1n total_sum -(fitted s).1 big_distrl.
by apply: leq_sum => i _; apply/leq_mul/patterns_le.
Qed.

End Averaging.

Theorem conjecture_from_four n : conjecture_1 3 (3 + n).+1.
Proof.
move=> d t; pose m := 3 + n; pose h := 3 * m + 2; have def_h : h.+1 = 3 * m.+1 by rewrite /h; lia.
have [small|] := ltnP d (3 * m.+1); first exact: small_d.
rewrite -def_h => /ltnW le_hd F0 sizeF0 /(may_be_shifted sizeF0)[F [shiftedF sizeF validF <-]].
have sparse_traces := traces_sparse def_h (no_matching (shadow_admissible shiftedF validF)).
apply: (may_be_tiled (@traces_closed 3 h d F) sparse_traces) => -[T [D [Bs [extends tiles board]]]].
have size_Bs : size Bs = m by have := tiling_size tiles; rewrite size_iota; clear; lia.
have some : 0 < #|{perm 'I_m}| by apply/card_gt0P; exists 1%g.
rewrite -(leq_pmul2l some) -!sum_nat_const.
apply: leq_trans (@mean_total_le n T D Bs board size_Bs d h t _ _); last first.
  by move=> i lt_i3; apply: leq_trans (pattern_le_candidate t i le_hd) (candidate_le _ _ _ _).
apply: leq_sum => s _.
have inner : perm_eq (map (label D Bs) (map (move s) (grid m))) (iota 0 h).
  case/and3P: tiles => points /eqP pair triples.
  by rewrite (permPl (perm_map _ (move_grid s))) -(permPr points) -size_Bs label_grid.
apply: leq_trans (card_le_total le_hd sizeF inner) _; rewrite !total_map.
apply: total_mono => a _; rewrite /shuffled_members /members.
by case: (traces _ _ _ _) (extends (map (label D Bs) (map (move s) a))) => // ->.
Qed.
