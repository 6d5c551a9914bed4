(** The group of a case maps its boards to each other. A board is given by a permutation pi of all
    m blocks, and relabelling it by s gives the board s * pi.

    board_of pi    the members of that board
    keeps_board s  s permutes the first r blocks among themselves *)
From Coq Require Import ZArith.
From mathcomp Require Import all_ssreflect all_algebra fingroup perm ssrZ zify.
From Combrpca.Boards Require Import Sublists Cells Families.
From Combrpca.Duals Require Import Shapes Weighing Cases RealBoards CaseSoundness.
Set Implicit Arguments.
Unset Strict Implicit.

Section Symmetries.
Variables (r m : nat) (T : pred (seq nat)) (D : seq nat) (Bs : seq (seq nat)).
Local Notation shuffle := {perm 'I_m}.
Local Notation point := (@point_on m D Bs).
Hypotheses (le_rm : r <= m) (boards : forall pi, is_board r T (point pi)).
Implicit Types s pi : shuffle.

Definition board_of pi := is_member T (point pi).

Definition keeps_board s := forall b, (act s b <= r) = (b <= r).

Lemma point_mul s pi z : point (s * pi)%g z = point pi (move s z).
Proof. by rewrite /point_on /move /relabel /= actM. Qed.

Lemma board_mul s pi A : board_of (s * pi)%g A = board_of pi (map (move s) A).
Proof. by rewrite /board_of /is_member -map_comp (eq_map (point_mul s pi)). Qed.

Lemma board_perm pi A B : perm_eq A B -> board_of pi A = board_of pi B.
Proof. by move=> AB; apply/(closed_perm (board_closed (boards pi)))/perm_map. Qed.

Lemma labels_are_moves labels :
  perm_eq labels (iota 1 r) -> exists2 s, rename labels =1 move s & keeps_board s.
Proof.
move=> permuted; have number : size labels = r by rewrite (perm_size permuted) size_iota.
have /tuple_permP[s def_s] : perm_eq (labels ++ iota r.+1 (m - r)) [tuple i.+1 | i < m].
  by rewrite /= (map_comp succn val) val_enum_ord -(iotaDl 1 0) -{2}(subnKC le_rm) iotaD perm_cat2r.
have acts b : nth b (0 :: labels) b = act s b.
  case: (blockP m b) => [i ->|outside]; last first.
    by rewrite act_fixed //; case: b outside => //= b ?; rewrite nth_default // number; lia.
  have := congr1 (nth i.+1 ^~ i) def_s;
    rewrite nth_mktuple tnth_mktuple actS nth_cat number => <- /=.
  by case: ltnP => // ?; rewrite nth_default ?number // nth_iota; have := ltn_ord i; lia.
exists s => [z|b]; first by rewrite /rename /move /relabel acts.
rewrite -acts; case: b => //= b; case: (ltnP b r) => [|le_rb]; last first.
  by rewrite nth_default ?number; lia.
by rewrite -{1}number => /(mem_nth b.+1); rewrite (perm_mem permuted) mem_iota => /andP[].
Qed.

Section Renaming.
Variables (labels : seq nat) (s : shuffle).
Hypothesis renames : rename labels =1 move s.

Lemma board_image pi A : board_of pi (image labels A) = board_of (s * pi)%g A.
Proof. by rewrite board_mul -(eq_map renames); apply: board_perm; rewrite perm_sort. Qed.

Lemma order_image pi pair :
  in_order (point pi) (rename_pair labels pair) = in_order (point (s * pi)%g) pair.
Proof. by rewrite /in_order !point_mul -!renames. Qed.

Lemma keeps_sound c pi :
  keeps r c labels -> is_in_case T (point pi) c -> is_in_case T (point (s * pi)%g) c.
Proof.
case/and3P=> pairs members /allP non_members /[dup] in_case /andP[/allP ordered _].
apply/and3P; split.
- by apply: sub_all pairs => pair /=; rewrite is_knownE -order_image => /ordered.
- by apply: sub_all members => A /(inside_sound (boards pi) in_case);
    rewrite -/(board_of _) board_image.
by apply/hasPn => A /non_members/(outside_sound (boards pi) in_case);
  rewrite -/(board_of _) board_image.
Qed.

End Renaming.

Theorem group_sound c labels : labels \in group r c ->
  exists s, [/\ rename labels =1 move s, keeps_board s
    & forall pi, is_in_case T (point pi) c -> is_in_case T (point (s * pi)%g) c].
Proof.
rewrite inE; case/predU1P=> [->|].
  have fixed b : act (1%g : shuffle) b = b.
    by apply: (@act_inj _ (1%g : shuffle)); rewrite actM mulg1.
  exists 1%g; split=> [z|b|pi]; rewrite ?mul1g ?fixed // /rename /move /relabel fixed; congr pair.
  by case: z.2 => //= b; case: (ltnP b r) => ?; [rewrite nth_iota | rewrite nth_default ?size_iota].
rewrite mem_filter => /andP[kept /mem_rem].
rewrite mem_permutations => /labels_are_moves[s renames stays].
by exists s; split=> // pi; apply: keeps_sound kept.
Qed.

(** Relabelling changes no test. *)

Lemma profile_moved s (X Y : pred (seq cell)) : keeps_board s ->
  (forall A B, perm_eq A B -> X A = X B) -> (forall A, Y A = X (map (move s) A)) ->
  perm_eq (profile r Y) (profile r X).
Proof.
move=> stays sym_X def_Y; apply/seq.permP => p; rewrite -!sumn_count !sumnE !big_map !big_filter.
have same_cells : perm_eq (map (move s) (cells r r)) (cells r r).
  by apply: perm_map_into (@move_inj _ s) (cells_uniq r r) _ => z;
    rewrite !mem_cells column_move stays.
rewrite [LHS]big_mkcond [RHS]big_mkcond -[RHS](sum_small_sets_perm r (cells_uniq r r) same_cells).
  by rewrite sum_small_sets_map; apply: eq_bigr => A _; rewrite shape_move def_Y.
by move=> A B AB; rewrite (sym_X _ _ AB) (shape_perm r AB).
Qed.

Lemma lighter_moved s pi u v i :
  keeps_board s -> lighter r u v i (board_of (s * pi)%g) = lighter r u v i (board_of pi).
Proof.
move=> stays; rewrite /lighter !weighE; congr (_ <= _)%R; apply/perm_big/(profile_moved stays).
- by move=> A B AB /=; rewrite (board_perm _ AB) (candidate_perm _ AB).
- by move=> A /=; rewrite board_mul candidate_move.
- by move=> A B AB /=; rewrite (board_perm _ AB) (candidate_perm _ AB).
by move=> A /=; rewrite board_mul candidate_move.
Qed.

Lemma test_moved s pi b :
  keeps_board s -> passes_test r b (board_of (s * pi)%g) = passes_test r b (board_of pi).
Proof.
move=> stays; rewrite /passes_test.
rewrite (perm_all _ (profile_moved stays (@board_perm pi) (board_mul s pi))).
by congr (_ && _); apply: eq_has => i; rewrite !lighter_moved.
Qed.

End Symmetries.
