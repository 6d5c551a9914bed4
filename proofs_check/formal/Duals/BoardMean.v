(** A sum over all the sets of cells is the mean, over the boards, of a sum with multiplicities.
    The board of a permutation s has D and the blocks that s takes 1, ..., r to.

    on_boards W  the number of permutations that take all the blocks W among the first r *)
From mathcomp Require Import all_ssreflect fingroup perm zify.
From Combrpca.Boards Require Import Sublists Cells.
From Combrpca.Duals Require Import Shapes Weights.
Set Implicit Arguments.
Unset Strict Implicit.

Section BoardMean.
Variables r m : nat.
Hypothesis le_rm : r <= m.
Local Notation shuffle := {perm 'I_m}.
Local Notation blocks := (iota 1 m).
Implicit Types (s : shuffle) (W : seq nat).

Definition on_boards W := \sum_(s : shuffle) all (fun b => act s b <= r) W.

Lemma on_boards_swap b c W : b \in blocks -> c \in blocks -> b \notin W -> c \notin W ->
  on_boards (b :: W) = on_boards (c :: W).
Proof.
rewrite !mem_iota; case: (blockP m b) => [i -> _|/negP//]; case: (blockP m c) => [j -> _|/negP//].
move=> not_i not_j; rewrite /on_boards (reindex_inj (mulgI (tperm i j))); apply: eq_bigr => s _.
rewrite ![all _ (_ :: _)]/(_ && _) -/(all _) -actM (actS (tperm i j)) tpermL;
  congr (nat_of_bool (_ && _)).
apply: eq_in_all => e We; rewrite -actM; case: (blockP m e) We => [l -> Wl|/act_fixed->//].
by rewrite (actS (tperm i j)) tpermD //;
  [apply: contraNneq not_i => -> | apply: contraNneq not_j => ->].
Qed.

Lemma count_others (p : pred nat) W : uniq W -> {subset W <= blocks} ->
  \sum_(b <- blocks | b \notin W) p b = count p blocks - count p W.
Proof.
move=> uniqW inW; have /seq.permP<- : perm_eq [seq b <- blocks | b \in W] W.
  by apply: uniq_perm; rewrite ?filter_uniq ?iota_uniq // => b;
    rewrite mem_filter andb_idr // => /inW.
rewrite -(seq.permP (permEl (perm_filterC (mem W) blocks))) count_cat addKn.
by rewrite -sumn_count sumnE big_map big_filter.
Qed.

(* A further block is on the board for r - |W| of the m - |W| that are left. *)
Lemma on_boardsE W : uniq W -> {subset W <= blocks} ->
  on_boards W * m ^_ (size W) = m`! * r ^_ (size W).
Proof.
elim: W => [|b W IH]; first by rewrite /on_boards sum_nat_const card_Sn !muln1.
case/andP=> new uniqW /allP/andP[block_b /allP inW]; rewrite !ffactnSr [RHS]mulnA -IH //.
rewrite mulnCA [RHS]mulnAC [RHS]mulnC; congr (_ * _).
transitivity (\sum_(c <- blocks | c \notin W) on_boards (c :: W)).
  have := count_others predT uniqW inW; rewrite !count_predT size_iota => <-.
  rewrite big_distrr !(big_seq_cond (fun c => c \notin W)); apply: eq_bigr => c /andP[? ?].
  by rewrite /= muln1; apply: on_boards_swap.
rewrite exchange_big big_distrl; apply: eq_bigr => s _ /=.
case: (boolP (all _ W)) => [|_]; last by rewrite big1 // => c _; rewrite andbF.
under eq_bigr do rewrite andbT; rewrite all_count count_others // mul1n => /eqP->.
congr (_ - _); transitivity (count (gtn r.+1) (map (act s) blocks)); first by rewrite count_map.
by rewrite (seq.permP (act_blocks s)) count_iota; lia.
Qed.

Lemma board_cells s :
  perm_eq (map (move s^-1%g) (cells r r)) [seq z <- cells r m | act s z.2 <= r].
Proof.
apply: uniq_perm; rewrite ?filter_uniq ?(map_inj_uniq (@move_inj _ _)) ?cells_uniq // => z.
rewrite -{1}(moveK s z) (mem_map (@move_inj _ _)) mem_filter !mem_cells column_move /=.
by apply: andb_id2l => small; rewrite -(act_le s) (leq_trans small).
Qed.

Theorem board_mean (f : seq cell -> nat) : unordered f ->
  \sum_(s : shuffle) \sum_(A <- small_sets r (cells r r))
    multiplicity r m (size (met A)) * f (map (move s) A)
  = m`! * r`! * \sum_(A <- small_sets r (cells r m)) f A.
Proof.
move=> sym_f; pose g A := multiplicity r m (size (met A)) * f A.
have sym_g : unordered g.
  by move=> A B AB; rewrite /g (sym_f _ _ AB); case: (shape_perm r AB) => _ ->.
transitivity (\sum_(s : shuffle) \sum_(A <- small_sets r (cells r m))
    all (fun z => act s z.2 <= r) A * g A).
  rewrite (reindex_inj invg_inj); apply: eq_bigr => s _; rewrite -sum_small_sets_filter.
  rewrite -(sum_small_sets_perm r _ (board_cells s)) ?filter_uniq ?cells_uniq // sum_small_sets_map.
  by apply: eq_bigr => A _; rewrite /g; case: (shape_move s^-1%g r A) => _ ->.
rewrite exchange_big big_distrr; apply: eq_big_seq => A; rewrite mem_small_sets -big_distrl /=.
case/and3P=> /mem_subseq inA _ small; rewrite /g !mulnA; congr (_ * _).
have -> : \sum_(s : shuffle) all (fun z => act s z.2 <= r) A = on_boards (met A).
  apply: eq_bigr => s _; rewrite (eq_all_r (mem_undup _)) all_filter all_map; congr nat_of_bool.
  by apply: eq_all => -[j []].
rewrite on_boardsE ?undup_uniq // => [|b].
  rewrite -mulnA ffact_fact // (leq_trans (size_undup _)) // size_filter.
  by rewrite (leq_trans (count_size _ _)) ?size_map.
rewrite mem_undup mem_filter mem_iota => /andP[+ /mapP[z /inA + def_b]].
by rewrite mem_cells -def_b; lia.
Qed.

End BoardMean.
