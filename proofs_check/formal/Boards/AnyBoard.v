(** The first three blocks of any tiled family have a mixture. Numbering their eleven points in
    order gives a board on 0, ..., 10. *)
From mathcomp Require Import all_ssreflect zify.
From Combrpca.Boards Require Import Families Cells Rows Enumeration Completeness.
Set Implicit Arguments.
Unset Strict Implicit.

Implicit Types (A B D E pts : seq nat) (Bs Cs : seq (seq nat)) (T : pred (seq nat)).

Lemma tiled_map g T D Bs : {homo g : x y / x < y} ->
  tiled T (map g D) (map (map g) Bs) -> tiled (fun A => T (map g A)) D Bs.
Proof.
move=> /leq_mono mono_g []; have strict_g := leqW_mono mono_g; have inj_g := incn_inj mono_g.
have sizes Cs : all (fun B => size B == 3) (map (map g) Cs) = all (fun B => size B == 3) Cs.
  by rewrite all_map; apply: eq_all => B; rewrite /= size_map.
rewrite -map_flatten -map_cat -map_cons size_map sizes !all_map (map_inj_uniq inj_g).
move=> closedT freeT distinct pair triples increasing blocks first; split=> //.
- by move=> A B /(lower_map (mono2W mono_g)); apply: closedT.
- move=> E Cs /and3P[same pairE triplesC]; have := freeT (map g E) (map (map g) Cs).
  rewrite /tiling -map_flatten -map_cat perm_map // size_map pairE sizes.
  by rewrite -map_cons (all_map _ T); apply.
- by apply: sub_all increasing => B; rewrite /= (mono_sorted (e := ltn) strict_g).
move=> E early; apply: first; move: early.
case: E (D) => [|x [|y [|? ?]]] [|u [|v [|? ?]]] //.
by rewrite /earlier /= !strict_g (inj_eq inj_g).
Qed.

Lemma label_map g D Bs z : size D = 2 -> all (fun B => size B == 3) Bs -> z \in grid (size Bs) ->
  label (map g D) (map (map g) Bs) z = g (label D Bs z).
Proof.
move=> pair /(all_nthP [::]) triples; rewrite mem_grid /label; case: z => j [|b] /=.
  by move=> lt_j; rewrite (nth_map 0) ?pair.
by case/andP=> lt_j lt_b; rewrite (nth_map [::]) // (nth_map 0) // (eqP (triples b lt_b)).
Qed.

Lemma increasing_numbering pts : sorted ltn pts ->
  exists2 g, {homo g : x y / x < y} & {in pts, cancel (index^~ pts) g}.
Proof.
move=> sorted_pts; exists (fun i => nth (\max_(x <- pts) x + i) pts i); last first.
  by move=> x listed; rewrite nth_index.
apply: homo_ltn ltn_trans _ => i; case: (ltnP i.+1 (size pts)) => [inside|outside].
  rewrite (set_nth_default 0 _ inside) (set_nth_default 0 _ (ltnW inside)).
  by apply: (sorted_ltn_nth ltn_trans) => //; apply: ltnW.
rewrite (nth_default _ outside) addnS ltnS; case: (ltnP i (size pts)) => [inside|past].
  rewrite [X in _ <= X + _](big_rem _ (mem_nth (\max_(x <- pts) x + i) inside)).
  by rewrite (leq_trans _ (leq_addr _ _)) ?leq_maxl.
by rewrite nth_default.
Qed.

Lemma board_fits T D Bs : tiled T D Bs -> size Bs = 3 -> exists mu, fits mu (members T D Bs).
Proof.
move=> board three; pose pts := sort leq (D ++ flatten Bs).
have same : perm_eq (D ++ flatten Bs) pts by rewrite perm_sym perm_sort.
have distinct := tiled_uniq board.
have [|g increasing_g gK] := @increasing_numbering pts; first by rewrite sort_increasing.
pose rank := map (index^~ pts).
have rankK A : {subset A <= D ++ flatten Bs} -> map g (rank A) = A.
  by move=> sub; rewrite -map_comp map_id_in // => x /sub; rewrite (perm_mem same) => /gK.
have defD : map g (rank D) = D by apply: rankK => x Dx; rewrite mem_cat Dx.
have defBs : map (map g) (map rank Bs) = Bs.
  rewrite -map_comp map_id_in // => B BsB; apply: rankK => x Bx; rewrite mem_cat.
  by apply/orP; right; apply/flattenP; exists B.
have ranked : tiled (fun A => T (map g A)) (rank D) (map rank Bs).
  by apply: tiled_map; rewrite ?defD ?defBs.
have [pair triples] := (tiled_pair ranked, tiled_triples ranked).
have [|mu fitted] := small_board_fits ranked.
  rewrite /tiling pair triples eqxx !andbT -map_flatten -map_cat (permPl (perm_map _ same)).
  have -> : points = iota 0 (size pts).
    by rewrite size_sort size_cat (tiled_pair board) (size_blocks (tiled_triples board)) three.
  rewrite -[X in map _ X](mkseq_nth 0) -map_comp map_id_in // => i; rewrite mem_iota => lt_i.
  by rewrite /= index_uniq // sort_uniq.
exists mu; apply: eq_fits fitted => a on_board; rewrite /members -map_comp.
congr (nat_of_bool (T _)); apply/eq_in_map => z /on_board cell_z.
by rewrite /= -label_map ?defD ?defBs // size_map three.
Qed.

Theorem tiled_fits T D Bs : tiled T D Bs -> 3 <= size Bs -> exists mu, fits mu (members T D Bs).
Proof.
move=> /(tiled_take 3) board /size_takel/(board_fits board)[mu fitted]; exists mu.
apply: eq_fits fitted => a on_board; congr (nat_of_bool (T _)); apply/eq_in_map => -[j [|b]] //.
by move/on_board; rewrite mem_grid /label /= => /andP[_ lt_b]; rewrite nth_take.
Qed.
