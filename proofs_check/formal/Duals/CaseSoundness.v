(** What a case says of one board is true: step 6, but for the symmetries.

    is_in_case T point c  the board has the order, the members and the non-members of c *)
From Coq Require Import PeanoNat.
From mathcomp Require Import all_ssreflect zify.
From Combrpca.Boards Require Import Cells Families Blocks.
From Combrpca.Duals Require Import Shapes Cases RealBoards.
Set Implicit Arguments.
Unset Strict Implicit.

Lemma sameE p q : same p q = (p == q).
Proof. by case: p q => [i b] [j c]; rewrite /same xpair_eqE /=; lia. Qed.

Lemma amongE p A : among p A = (p \in A).
Proof. by elim: A => //= q A ->; rewrite sameE. Qed.

Lemma withoutE p A : without p A = rem p A.
Proof. by elim: A => //= q A ->; rewrite sameE. Qed.

Lemma is_knownE order pair : is_known order pair = (pair \in order).
Proof. by rewrite -has_pred1; apply: eq_has => known; rewrite !sameE. Qed.

Section OneBoard.
Variables (r : nat) (T : pred (seq nat)) (point : cell -> nat).
Hypothesis board : is_board r T point.

Definition is_member A := T (map point A).

Definition in_order (pair : cell * cell) := point pair.1 < point pair.2.

Definition is_in_case c :=
  [&& all in_order (known_order c), all is_member (members c) & ~~ has is_member (non_members c)].

Section Order.
Variable order : seq (cell * cell).
Hypothesis ordered : all in_order order.

Lemma down_le p q : q \in down order p -> point q <= point p.
Proof.
case/predU1P=> [->//|/mapP[pair + ->]]; rewrite mem_filter sameE.
by case/andP=> /eqP<- /(allP ordered)/ltnW.
Qed.

Lemma up_ge p q : q \in up order p -> point p <= point q.
Proof.
case/predU1P=> [->//|/mapP[pair + ->]]; rewrite mem_filter sameE.
by case/andP=> /eqP<- /(allP ordered)/ltnW.
Qed.

Lemma with_pair_ordered pair : in_order pair -> all in_order (with_pair pair order).
Proof.
move=> lt_pair; rewrite all_cat ordered andbT; apply/allP => new; rewrite mem_filter.
case/andP=> _ /allpairsP[[p q] [/down_le low /up_ge high ->]].
exact: leq_ltn_trans low (leq_trans lt_pair high).
Qed.

Lemma matches_sound A B : matches (map (down order) A) B -> is_member A -> is_member B.
Proof.
move=> matched; apply: (board_closed board); elim: A B matched => // p A IH B /hasP[q Bq].
rewrite amongE withoutE => /andP[/down_le le_qp /IH rest].
by apply: lower_trans (lower_cons le_qp rest); apply/lower_perm/(perm_map _ (perm_to_rem Bq)).
Qed.

Lemma early_sound l A : l \in block r 0 -> r.-1 <= count (among^~ A) (early_cells r order l) ->
  is_member A.
Proof.
move=> Dl many; pose E := filter (among^~ A) (early_cells r order l).
have inE z : z \in E ->
    [/\ z \in A, ~~ same z l, among z (down order l) || Nat.eqb z.2 0 & z \in cells r r].
  by rewrite 2!mem_filter amongE => /and3P[? /andP[? ?] ?].
have uniqE : uniq (map point E).
  rewrite map_inj_in_uniq ?filter_uniq ?cells_uniq //.
  by move=> p q /inE[_ _ _ +] /inE[_ _ _]; apply: (board_distinct board).
apply: (@board_closed _ _ _ board _ (map point E)).
  by apply: lower_superset => // _ /mapP[z /inE[Az _ _ _] ->]; apply: map_f.
apply: (board_first board (map_f point Dl) uniqE); rewrite !size_map size_iota count_map.
rewrite (@eq_in_count _ _ predT) ?count_predT ?size_filter // => z /inE[_ other low on_board].
have cell_l : l \in cells r r by move: Dl; rewrite mem_block mem_cells => /andP[/eqP-> ->].
have differ : point z != point l by rewrite (inj_in_eq (board_distinct board)) -?sameE.
rewrite /preim /SimplPred /pred_of_simpl /fun_of_simpl /early ltn_neqAle differ.
case/orP: low => [|/Nat.eqb_eq in_D]; first by rewrite amongE => /down_le->.
by rewrite map_f ?orbT // mem_block in_D; move: on_board; rewrite mem_cells => /andP[].
Qed.

End Order.

Lemma inside_sound c A : is_in_case c -> inside r c A -> is_member A.
Proof.
case/and3P=> ordered /allP members _; rewrite /inside has_map (has_map (early_cells _ _)).
case/orP=> [/hasP[B /members memberB /matches_sound]|/hasP[l]]; first exact.
exact: early_sound.
Qed.

Lemma outside_sound c A : is_in_case c -> outside c A -> ~~ is_member A.
Proof.
case/and3P=> ordered _ /hasPn non_members /hasP[B /non_members + /(matches_sound ordered) AB].
exact: contra.
Qed.

Lemma empty_sound c : is_empty r c -> ~~ is_in_case c.
Proof.
apply: contraL => /[dup] in_case /and3P[/allP ordered _ /hasPn non_members].
rewrite negb_or; apply/andP; split; apply/hasPn.
  by move=> pair /ordered; rewrite sameE /in_order; apply: contraL => /eqP->; rewrite ltnn.
by move=> A /non_members; apply/contra/inside_sound.
Qed.

Lemma with_pairs_sound pairs c :
  is_in_case c -> all in_order pairs -> is_in_case (with_pairs pairs c).
Proof.
case/andP=> ordered rest new; apply/andP; split=> //=.
by elim: pairs new => //= pair pairs IH /andP[? /IH ?]; apply: with_pair_ordered.
Qed.

Lemma every_board_sound : is_in_case (every_board r).
Proof.
apply/and3P; split; last by rewrite /= orbF (board_missing board).
  apply/allP => pair; rewrite mem_filter => /andP[+ /allpairsPdep[p [q [cell_p + def_pair]]]].
  rewrite def_pair mem_block => lt_pq /andP[/eqP same_block column_q].
  apply: (board_chains board) => //=.
  by move: cell_p; rewrite !mem_cells same_block column_q => /andP[->].
by rewrite all_map; apply/allP => b; rewrite mem_iota; apply: (board_blocks board).
Qed.

Lemma empty_set_is_out : ~~ is_member [::].
Proof. by apply: contra (board_missing board); apply: (board_closed board). Qed.

End OneBoard.
