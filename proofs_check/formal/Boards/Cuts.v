(** From the rows to the cuts of the grid. If one invariant function is at most another in every row
    of the board, the same holds for their sums over the sets above any height.

    high h a        all cells of a have height h or more
    times_high h a  how many permutations of the triples make a high
    level, marks s  the cut at height h, as a row of the board describes it *)
From mathcomp Require Import all_ssreflect fingroup perm zify.
From Combrpca.Boards Require Import Sublists Cells Rows Symmetry.
Set Implicit Arguments.
Unset Strict Implicit.

Implicit Types (z : cell) (a : seq cell) (x y : seq cell -> nat).

Lemma drop_by_height (T : eqType) (f : T -> nat) (s : seq T) h :
  map f s = iota 0 (size s) -> drop h s = [seq i <- s | h <= f i].
Proof.
elim/last_ind: s => // s i IH; rewrite map_rcons size_rcons -addn1 iotaD cats1.
case/rcons_inj=> /IH dropped last_i; rewrite filter_rcons last_i -dropped.
case: leqP => [/drop_rcons//|lt_h]; rewrite !drop_oversize ?size_rcons //.
exact: ltnW.
Qed.

Lemma reordering_range bc : bc \in reorderings -> 0 < bc.1 <= 3 /\ 0 < bc.2 <= 3.
Proof. by move=> is_order; apply/andP; move: bc is_order; apply/allP. Qed.

Lemma swap_on_board b c a : 0 < b <= 3 -> 0 < c <= 3 ->
  {subset a <= grid 3} -> {subset map (relabel (swap b c)) a <= grid 3}.
Proof.
move=> triple_b triple_c on_board _ /mapP[[j e] /on_board + ->]; rewrite !mem_grid /swap /=.
by do !case: ifP; lia.
Qed.

Section OneCut.
Variables n h : nat.
Local Notation m := (3 + n).
Local Notation shuffle := {perm 'I_m}.

Definition high a : nat := all (fun z => h <= height m z) a.

Definition times_high a := \sum_(s : shuffle) high (map (move s) a).

(* How the cut at height h looks on the board, after the permutation s. *)
Definition level := h %/ m.+1.

Definition marks (s : shuffle) := [seq h %% m.+1 < act s b | b <- [:: 1; 2; 3]].

Lemma unordered_high : unordered high.
Proof. by move=> a a' /perm_all same; rewrite /high same. Qed.

Lemma high_on_board (s : shuffle) a : {subset a <= grid 3} ->
  high (map (move s) a) = all (above level (marks s)) a.
Proof.
move=> on_board; rewrite /high all_map; congr nat_of_bool; apply: eq_in_all => -[j b] /on_board.
have compare u : u <= m -> (h <= j * m.+1 + u) = (level < j) || (level == j) && (h %% m.+1 <= u).
  rewrite {1}(divn_eq h m.+1) -/level; have := ltn_pmod h (ltn0Sn m).
  by move: (h %% m.+1) => v; case: (ltngtP level j); clear; nia.
rewrite mem_grid /above /height; case: b => [_|b /andP[_ lt_b3]].
  by rewrite [LHS]compare // -[_ %% _ <= _]ltnS ltn_pmod.
pose i := Ordinal (ltn_addr n lt_b3).
have -> : nth true (true :: marks s) (j, b.+1).2 = (h %% m.+1 < act s i.+1).
  by case: b lt_b3 @i => [|[|[|]]].
by rewrite -[LHS]/(h <= height m (j, act s i.+1)) (actS s i) [LHS]compare // ltnW.
Qed.

Lemma times_high_on_board a : {subset a <= grid 3} ->
  6 * times_high a = \sum_(s : shuffle) orders_above level (marks s) a.
Proof.
move=> on_board; under [RHS]eq_bigr do rewrite /orders_above -sum1_count big_mkcond.
rewrite exchange_big (eq_big_seq (fun=> times_high a)) => [|[b c] /reordering_range[]].
  by rewrite big_const_seq iter_addn_0 mulnC.
move=> /= triple_b triple_c; have same : invariant m times_high by apply: invariant_sum.
have -> : times_high a = times_high (reorder (b, c) a).
  by rewrite !(invariant_swap _ same) //=; lia.
apply: eq_bigr => s _; rewrite high_on_board; first by case: ifP.
by do 2!apply: swap_on_board => //.
Qed.

Lemma sum_times_high q x : unordered x -> invariant m x ->
  #|{perm 'I_m}| * (\sum_(a <- choices q (drop h (grid m))) x a) =
  \sum_(a <- choices q (grid m)) times_high a * x a.
Proof.
move=> sym same; rewrite (@drop_by_height _ (height m)); last first.
  by rewrite -(size_map (height m)) grid_heights size_iota.
under [RHS]eq_bigr do rewrite big_distrl.
rewrite sum_choices_filter exchange_big -sum_nat_const; apply: eq_bigr => s _.
rewrite -[LHS](sum_move s) => [|a a' aa']; last by rewrite (sym _ _ aa') (perm_all _ aa').
by apply: eq_bigr => a _; rewrite same.
Qed.

Lemma cut_by_rows q x : q <= 3 -> unordered x -> invariant m x ->
  6 * (6 * (#|{perm 'I_m}| * (\sum_(a <- choices q (drop h (grid m))) x a))) =
  \sum_(s : shuffle) \sum_(i < 4) n ^ i * value (q, level, marks s, i : nat) x.
Proof.
move=> le_q sym same; rewrite sum_times_high // sum_over_board //; first last.
- by move=> s a; rewrite same /times_high invariant_sum.
- move=> a a' aa'; rewrite (sym _ _ aa'); congr (_ * _); apply: eq_bigr => s _.
  exact/unordered_high/perm_map.
under [RHS]eq_bigr do under eq_bigr do rewrite value_by_size // big_distrr.
under [RHS]eq_bigr do rewrite exchange_big.
rewrite exchange_big big_distrr; apply: eq_big_seq => a.
rewrite mem_choices => /andP[/mem_subseq on_board _].
rewrite -[LHS]/(6 * (multiplicity m (met a) * (times_high a * x a))) mulnCA (mulnA 6).
rewrite times_high_on_board // multiplicityE mulnC -mulnA big_distrl; apply: eq_bigr => s _.
by rewrite /= !big_distrr; apply: eq_bigr => i _ /=; move: (orders_above _ _ _) => w; clear; lia.
Qed.

Theorem cut_le q x y : q <= 3 -> h <= size (grid m) ->
  unordered x -> invariant m x -> unordered y -> invariant m y ->
  {in rows, forall r, value r x <= value r y} ->
  \sum_(a <- choices q (drop h (grid m))) x a <= \sum_(a <- choices q (drop h (grid m))) y a.
Proof.
move=> le_q le_h sym_x same_x sym_y same_y le_rows.
have some : 0 < #|{perm 'I_m}| by apply/card_gt0P; exists 1%g.
rewrite -(leq_pmul2l some) -(leq_pmul2l (ltn0Sn 5)) -(leq_pmul2l (ltn0Sn 5)) !cut_by_rows //.
apply: leq_sum => s _; apply: leq_sum => i _; apply/leq_mul/le_rows/mem_rows => //.
by move: le_h; rewrite ltn_divLR // -(size_map (height m)) grid_heights size_iota; clear; lia.
Qed.

End OneCut.
