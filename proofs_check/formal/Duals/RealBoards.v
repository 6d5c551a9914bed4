(** The boards of a family that has blocks.

    is_board r T point  T, read at these points for the cells r r, has the four properties *)
From mathcomp Require Import all_ssreflect fingroup perm zify.
From Combrpca.Boards Require Import Cells Families Blocks.
From Combrpca.Duals Require Import Shapes Cases.
Set Implicit Arguments.
Unset Strict Implicit.

Record is_board r T (point : cell -> nat) : Prop := IsBoard {
  board_closed : closed T;
  board_distinct : {in cells r r &, injective point};
  board_chains : {in cells r r &, forall p q, p.2 = q.2 -> p.1 < q.1 -> point p < point q};
  board_blocks : forall b, 0 < b <= r -> T (map point (block r b));
  board_missing : ~~ T (map point (block r 0));
  board_first : holds_earlier T (map point (block r 0));
  board_sparse : forall sets, is_matching r sets -> ~~ all (fun A => T (map point A)) sets }.

Lemma is_cellE r p : is_cell r p = (p \in cells r r).
Proof. by rewrite mem_cells. Qed.

Lemma move_block r m (s : {perm 'I_m}) b : map (move s) (block r b) = block r (act s b).
Proof.
rewrite /block -map_comp; congr (map _ (iota 0 _)).
by have := act_eq0 s b; case: (act s b); case: b.
Qed.

Lemma move_cells r m (s : {perm 'I_m}) : perm_eq (map (move s) (cells r m)) (cells r m).
Proof.
apply: perm_map_into (@move_inj _ s) (cells_uniq r m) _ => z.
by rewrite !mem_cells column_move act_le.
Qed.

Section RealBoards.
Variables (r m : nat) (T : pred (seq nat)) (D : seq nat) (Bs : seq (seq nat)).
Hypotheses (le_rm : r <= m) (has_blocks : blocked r m T D Bs).
Local Notation h := (r * m + r.-1).

Lemma label_block b : b <= m -> map (label D Bs) (block r b) = nth [::] (D :: Bs) b.
Proof.
move=> le_bm; rewrite -map_comp -[RHS](mkseq_nth 0); congr (map _ (iota 0 _)).
case: b le_bm => [|b lt_bm] /=; first by rewrite (blocked_missing has_blocks).
by apply/esym/eqP/(all_nthP [::] (blocked_sizes has_blocks)); rewrite (blocked_count has_blocks).
Qed.

Lemma label_cells : perm_eq (map (label D Bs) (cells r m)) (iota 0 h).
Proof.
rewrite -(permPr (blocked_points has_blocks)) map_flatten -map_comp -[D ++ _]/(flatten (D :: Bs)).
rewrite -[D :: Bs](mkseq_nth [::]) [size _]/= (blocked_count has_blocks) /mkseq.
by rewrite (eq_in_map _ (nth [::] (D :: Bs)) _).1 // => b; rewrite mem_iota; apply: label_block.
Qed.

Variable s : {perm 'I_m}.

Definition point_on z := label D Bs (move s z).

Lemma point_block b : b <= m -> map point_on (block r b) = nth [::] (D :: Bs) (act s b).
Proof.
by move=> le_bm; rewrite (map_comp (label D Bs) (move s)) move_block label_block ?act_le.
Qed.

Lemma point_cells : perm_eq (map point_on (cells r m)) (iota 0 h).
Proof.
by rewrite (map_comp (label D Bs) (move s)) (permPl (perm_map _ (move_cells r s))) label_cells.
Qed.

Lemma point_distinct : {in cells r m &, injective point_on}.
Proof.
have := iota_uniq 0 h; rewrite -(perm_uniq point_cells) => /(uniqP 0) distinct p q.
move=> /(nthP (0, 0))[i lt_i <-] /(nthP (0, 0))[j lt_j <-].
by rewrite -!(nth_map _ 0 point_on) // => /distinct->; rewrite // inE size_map.
Qed.

Lemma board_cell z : z \in cells r r -> z \in cells r m.
Proof. by rewrite !mem_cells; lia. Qed.

Lemma block_member b : 0 < b <= m -> T (map point_on (block r b)).
Proof.
case/andP=> not_D le_bm; rewrite point_block //; move: not_D le_bm.
rewrite lt0n -(act_eq0 s) -(act_le s); case: (act s b) => // c _ lt_cm.
by apply: (all_nthP [::] (blocked_members has_blocks)); rewrite (blocked_count has_blocks).
Qed.

(* The blocks that are not on the board would complete m + 1 disjoint members. *)
Lemma matching_is_missing sets : is_matching r sets -> ~~ all (fun A => T (map point_on A)) sets.
Proof.
case/and4P=> /eqP number small disjoint /allP on_board.
pose rest := map (block r) (iota r.+1 (m - r)).
have split_cells : cells r m = cells r r ++ flatten rest.
  by rewrite /cells -flatten_cat -map_cat -iotaD addSn subnKC.
have within : {subset flatten (sets ++ rest) <= cells r m}.
  move=> z; rewrite flatten_cat split_cells mem_cat (mem_cat z (cells r r)) -is_cellE.
  by case/orP=> [/on_board|] ->; rewrite ?orbT.
have : ~~ all T (map (map point_on) (sets ++ rest)).
  apply: (blocked_sparse has_blocks); rewrite -?map_flatten.
  - by rewrite size_map size_cat number size_map size_iota addSn subnKC.
  - rewrite all_map all_cat all_map; apply/andP; split.
      by apply: sub_all small => A /=; rewrite size_map.
    by apply/allP => b _; rewrite /= !size_map size_iota; case: b; rewrite ?leq_pred.
  - rewrite (map_inj_in_uniq (sub_in2 within point_distinct)) flatten_cat.
    have := cells_uniq r m; rewrite split_cells !cat_uniq disjoint => /and3P[_ apart ->].
    by rewrite andbT; apply: contra apart; apply: sub_has => z /on_board; rewrite is_cellE.
  by apply/allP => _ /mapP[z /within/(map_f point_on) + ->];
    rewrite (perm_mem point_cells) mem_iota.
apply: contra; rewrite all_map all_cat all_map => members; apply/andP; split=> //.
by apply/allP => b; rewrite mem_iota => ?; apply: block_member; lia.
Qed.

Theorem real_board : is_board r T point_on.
Proof.
have members b : 0 < b <= r -> T (map point_on (block r b)) by move=> ?; apply: block_member; lia.
split=> //; last exact: matching_is_missing.
- exact: blocked_closed has_blocks.
- by move=> p q /board_cell + /board_cell; apply: point_distinct.
- move=> [i b] [j c] _ /board_cell + /= -> lt_ij; rewrite mem_cells => /andP[le_cm column_j].
  have lt_j : j < size (nth [::] (D :: Bs) (act s c)).
    by rewrite -point_block // !size_map size_iota; move: column_j; rewrite /column /=; case: (c);
      lia.
  apply: (sorted_ltn_nth ltn_trans) => //; last exact: ltn_trans lt_j.
  by apply: (all_nthP [::] (blocked_sorted has_blocks));
    rewrite [size _]/= (blocked_count has_blocks) ltnS act_le.
- have /matching_is_missing : is_matching r (map (block r) (iota 0 r.+1)).
    apply/and4P; split; rewrite ?size_map ?size_iota ?(cells_uniq r r) //.
      by rewrite all_map; apply/allP => b _; rewrite /= size_map size_iota; case: b;
        rewrite ?leq_pred.
    by apply/allP => z; rewrite is_cellE.
  apply: contra => missing; rewrite all_map; apply/allP => -[//|b].
  by rewrite mem_iota => ?; apply: members.
by rewrite point_block //; apply: blocked_first has_blocks.
Qed.

End RealBoards.
