(** Functions of sets of cells that do not change when the triples are permuted. The sum of one over
    the grid is a weighted sum over the board alone.

    height m z   the place of a cell in the grid, from the bottom
    invariant x  x (map (move s) a) = x a for every s
    weighted x   x times the number of sets of the grid that a set of the board stands for *)
From mathcomp Require Import all_ssreflect fingroup perm zify.
From Combrpca.Boards Require Import Sublists Cells Rows.
Set Implicit Arguments.
Unset Strict Implicit.

Implicit Types (z : cell) (a : seq cell) (x : seq cell -> nat).

Definition height m z := z.1 * m.+1 + (if z.2 is b.+1 then b else m).

Lemma grid_heights m : map (height m) (grid m) = iota 0 (3 * m + 2).
Proof.
have heights j : map (height m) (column m j) = iota (j * m.+1) m.
  by rewrite /column -[j * _]addn0 iotaDl (iotaDl 1 0) -!map_comp.
have -> : 3 * m + 2 = m + (m + m.+1).+1 by lia.
rewrite /grid !(map_cat, map_cons) !heights iotaD /= iotaD /height /=.
by congr (_ ++ _ :: iota _ _ ++ _ :: iota _ _); lia.
Qed.

Lemma grid_uniq m : uniq (grid m).
Proof. by rewrite (@map_uniq _ _ (height m)) // grid_heights iota_uniq. Qed.

Lemma sum_grid m (f : cell -> nat) :
  \sum_(z <- grid m) f z = f (0, 0) + f (1, 0) + \sum_(b <- iota 1 m) \sum_(j < 3) f (j : nat, b).
Proof.
rewrite exchange_big !big_ord_recr big_ord0 /grid !(big_cat, big_cons) !big_map /=.
by do 3!move: (\sum_(_ <- _) _) => ?; lia.
Qed.

Section Permutations.
Variable m : nat.
Implicit Type s : {perm 'I_m}.

Definition invariant x := forall s a, x (map (move s) a) = x a.

Lemma move_grid s : perm_eq (map (move s) (grid m)) (grid m).
Proof.
apply: perm_map_into (@move_inj _ s) (grid_uniq m) _ => z.
by rewrite !mem_grid /= act_eq0 act_le.
Qed.

(* Summing over all permutations makes any function invariant. *)
Lemma invariant_sum x : invariant (fun a => \sum_(s : {perm 'I_m}) x (map (move s) a)).
Proof.
by move=> s a; rewrite [RHS](reindex_inj (mulgI s)); apply: eq_bigr => s' _; rewrite moveM.
Qed.

Lemma invariant_swap x b c a : invariant x -> 0 < b <= m -> 0 < c <= m ->
  x (map (relabel (swap b c)) a) = x a.
Proof.
move=> same; case: (blockP m b) => [i -> _|/negP//]; case: (blockP m c) => [j -> _|/negP//].
rewrite -[RHS](same (tperm i j)); congr x; apply: eq_map => z; congr pair; rewrite /swap.
case: (blockP m z.2) => [l ->|fixed].
  by rewrite actS permE /= !eqSS !val_eqE; case: ifP => //; case: ifP.
by have := ltn_ord i; have := ltn_ord j; rewrite act_fixed // => ? ?; rewrite !ifF //; lia.
Qed.

Lemma invariant_extended x : invariant x -> invariant (extended (grid m) x).
Proof.
move=> same s a; rewrite /extended -[LHS](perm_big _ (move_grid s)) big_map.
by apply: eq_big => [z|z _]; rewrite ?(mem_map (@move_inj _ s)) // -map_cons same.
Qed.

Lemma sum_move s q x : unordered x ->
  \sum_(a <- choices q (grid m)) x (map (move s) a) = \sum_(a <- choices q (grid m)) x a.
Proof.
move=> sym; rewrite -[RHS](sum_choices_perm _ (grid_uniq m) (move_grid s) sym).
by rewrite choices_map big_map.
Qed.

End Permutations.

(** From the grid to the board. *)

Lemma met_cons a j b : 0 < b <= 3 -> met ((j, b) :: a) = (b \notin map snd a) + met a.
Proof.
by rewrite /met /= !inE; case: b => [|[|[|[|]]]] //= _; do 3!case: (_ \in _).
Qed.

Lemma met_le_size a : met a <= size a.
Proof.
rewrite /met -size_filter -(size_map snd) uniq_leq_size ?filter_uniq // => b.
by rewrite mem_filter => /andP[].
Qed.

Lemma multiplicity_step m w : w < 3 -> multiplicity m w * (m - w) = (3 - w) * multiplicity m w.+1.
Proof. by move=> lt_w3; rewrite /multiplicity ffactnSr -(subnSK lt_w3) factS; lia. Qed.

Section Board.
Variable n : nat.
Local Notation m := (3 + n).

Definition weighted x a := multiplicity m (met a) * x a.

Lemma unordered_weighted x : unordered x -> unordered (weighted x).
Proof.
move=> sym a a' same; rewrite /weighted (sym _ _ same); congr (multiplicity _ _ * _).
by apply: eq_count => b; apply/perm_mem/perm_map.
Qed.

(* The sum of x over the ways to add a cell of block b. *)
Definition added x a b := \sum_(j < 3) (if (j : nat, b) \notin a then x ((j : nat, b) :: a) else 0).

Lemma added_alike x a b c : invariant m x -> 0 < b <= m -> 0 < c <= m ->
  b \notin map snd a -> c \notin map snd a -> added x a b = added x a c.
Proof.
move=> same triple_b triple_c new_b new_c; apply: eq_bigr => j _.
rewrite (contra (@map_f _ _ snd a (_, b))) // (contra (@map_f _ _ snd a (_, c))) //.
rewrite -(invariant_swap _ same triple_b triple_c) /= map_id_in => [|[j' e] /(map_f snd) /= old].
  by rewrite /relabel /swap /= eqxx.
by rewrite /relabel /swap /= (negPf (memPn new_b _ old)) (negPf (memPn new_c _ old)).
Qed.

Lemma added_weighted x a b : 0 < b <= 3 ->
  added (weighted x) a b = multiplicity m ((b \notin map snd a) + met a) * added x a b.
Proof.
move=> triple; rewrite big_distrr; apply: eq_bigr => j _.
by rewrite /weighted met_cons //; case: ifP => _ /=; rewrite ?muln0.
Qed.

(* A set that meets w triples misses m - w of the grid's, and 3 - w of the board's. *)
Lemma sum_added x a : invariant m x -> {subset a <= grid 3} -> met a < 3 ->
  multiplicity m (met a) * (\sum_(b <- iota 1 m) added x a b) =
  \sum_(b <- iota 1 3) added (weighted x) a b.
Proof.
move=> same on_board few; pose used b := b \in map snd a.
have missed : count (predC used) (iota 1 3) = 3 - met a.
  by rewrite -[3 in RHS](count_predC used (iota 1 3)) addKn.
have /hasP[c] : has (predC used) (iota 1 3) by rewrite has_count missed subn_gt0.
rewrite mem_iota => triple_c new_c.
have as_c b : 0 < b <= m -> ~~ used b -> added x a b = added x a c.
  by move=> triple_b new_b; apply: added_alike => //; lia.
have outside : \sum_(b <- iota 4 n) added x a b = n * added x a c.
  rewrite (eq_big_seq (fun=> added x a c)) => [|b]; last rewrite mem_iota => far.
    by rewrite big_const_seq count_predT size_iota iter_addn_0 mulnC.
  apply: as_c; first lia.
  by apply/mapP => -[z /on_board]; rewrite mem_grid; case: ifP; lia.
have unused (w : bool -> nat) : \sum_(b <- iota 1 3) w (~~ used b) * added x a b =
    w false * (\sum_(b <- iota 1 3 | used b) added x a b) + (3 - met a) * (w true * added x a c).
  rewrite [LHS](bigID used); apply: (congr2 addn).
    by rewrite big_distrr; apply: eq_bigr => b /= ->.
  rewrite -missed -sum1_count big_distrl.
  rewrite big_seq_cond [RHS]big_seq_cond; apply: eq_bigr => b; rewrite mem_iota => /andP[? new_b].
  by rewrite /= in new_b; rewrite new_b as_c //= ?mul1n //; lia.
rewrite [RHS](eq_big_seq (fun b => multiplicity m (~~ used b + met a) * added x a b)); last first.
  by move=> b; rewrite mem_iota; apply: added_weighted.
rewrite iotaD big_cat outside mulnDr big_distrr (unused (fun=> multiplicity m (met a))).
rewrite (unused (fun new => multiplicity m (new + met a))) add0n add1n -addnA; congr (_ + _).
by rewrite [RHS]mulnA -multiplicity_step // -(addnBAC _ (ltnW few)); clear; lia.
Qed.

Theorem sum_over_board q x : q <= 3 -> unordered x -> invariant m x ->
  6 * (\sum_(a <- choices q (grid m)) x a) = \sum_(a <- choices q (grid 3)) weighted x a.
Proof.
elim: q x => [|q IH] x le_q sym same; first by rewrite !choices0 !big_seq1.
apply/eqP; rewrite -(@eqn_pmul2l q.+1) // mulnCA.
rewrite -(sum_extended _ (grid_uniq _) sym).
rewrite -(sum_extended _ (grid_uniq _) (unordered_weighted sym)).
rewrite (IH _ (ltnW le_q) (unordered_extended _ sym) (invariant_extended same)).
apply/eqP/eq_big_seq => a; rewrite mem_choices => /andP[/mem_subseq on_board /eqP size_a].
have few : met a < 3 by rewrite (leq_ltn_trans (met_le_size a)) ?size_a.
rewrite {1}/weighted /extended big_mkcond [RHS]big_mkcond !sum_grid !mulnDr.
congr (_ + _ + _); last exact: sum_added.
  by case: ifP; rewrite ?muln0.
by case: ifP; rewrite ?muln0.
Qed.

End Board.
