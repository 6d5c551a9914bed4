(** On a bounded polytope, a linear function is largest at a vertex.

    The polytope is the y with [dot (a j) y <= b j] for j = 0, ..., count. Only its face on which
    constraint 0 is tight is looked at.

    system s  the matrix of the constraints that the list s names *)
From mathcomp Require Import all_ssreflect all_algebra.
From Combrpca.Boards Require Import Sublists.
Import Order.Theory GRing.Theory Num.Theory.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Section Cramer.
Variables (R : comRingType) (n : nat) (a : nat -> 'I_n -> R) (b : nat -> R).

Definition dot (u y : 'I_n -> R) := \sum_l u l * y l.

Definition system (s : seq nat) : 'M_n := \matrix_(i, l) a (nth 0%N s i) l.

Definition cramer s l := \sum_i cofactor (system s) i l * b (nth 0%N s i).

Lemma dot_line u y c v : dot u (fun l => y l + c * v l) = dot u y + c * dot u v.
Proof. by rewrite mulr_sumr -big_split; apply: eq_bigr => l _; rewrite mulrDr mulrCA. Qed.

Lemma dot_opp u v : dot u (fun l => - v l) = - dot u v.
Proof. by rewrite -sumrN; apply: eq_bigr => l _; rewrite mulrN. Qed.

Lemma cramer_rule s y l : size s = n -> {in s, forall j, dot (a j) y = b j} ->
  cramer s l = \det (system s) * y l.
Proof.
move=> size_s tight; have := congr1 (mulmx^~ (\col_i y i)) (mul_adj_mx (system s)).
rewrite -mulmxA mul_scalar_mx => /colP/(_ l); rewrite !mxE => <-; apply: eq_bigr => i _.
rewrite !mxE -tight ?mem_nth ?size_s //; congr (_ * _).
by apply: eq_bigr => l' _; rewrite !mxE.
Qed.

End Cramer.

Section Vertices.
Variables (R : realFieldType) (n' count : nat).
Local Notation n := n'.+1.
Variables (a : nat -> 'I_n -> R) (b : nat -> R) (f : 'I_n -> R).
Implicit Types (y v : 'I_n -> R) (s : seq nat).

Hypothesis bounded :
  forall v, (forall j, (j <= count)%N -> dot (a j) v <= 0) -> forall l, v l = 0.

Definition feasible y := forall j, (j <= count)%N -> dot (a j) y <= b j.

Definition tight y j := dot (a j) y == b j.

Let span s := (\sum_(j <- s) <<\row_l a j l>>)%MS.

(* Go along v until the first constraint stops it. *)
Lemma move_along y v l : feasible y -> v l != 0 ->
  exists c j, [/\ 0 <= c, (j <= count)%N, 0 < dot (a j) v,
    feasible (fun l => y l + c * v l) & tight (fun l => y l + c * v l) j].
Proof.
move=> feasible_y /eqP moves; pose stops (j : 'I_count.+1) := 0 < dot (a j) v.
have [first /= stops_first|none] := pickP stops; last first.
  by case: moves; apply: bounded => j le_j; rewrite leNgt [_ < _](none (@Ordinal count.+1 j le_j)).
pose room (j : 'I_count.+1) := (b j - dot (a j) y) / dot (a j) v.
have [j stops_j least] := arg_minP room stops_first.
have room_ge0 : 0 <= room j by rewrite divr_ge0 ?(ltW stops_j) // subr_ge0 feasible_y // -ltnS.
exists (room j), j; split=> //; first by rewrite -ltnS.
  move=> i le_i; rewrite dot_line; have [stops_i|never] := ltP 0 (dot (a i) v).
    by rewrite -ler_subr_addl -ler_pdivl_mulr // (least (@Ordinal count.+1 i le_i)).
  by rewrite ler_naddr ?feasible_y // mulr_ge0_le0.
by rewrite /tight dot_line divfK ?(gt_eqF stops_j) // addrC subrK.
Qed.

Lemma spanP s v : reflect (span s *m \col_l v l = 0) (all (fun j => dot (a j) v == 0) s).
Proof.
suff -> : all (fun j => dot (a j) v == 0) s = (span s <= kermx (\col_l v l))%MS
  by apply: sub_kermxP.
rewrite /span; elim: s => [|j s IH]; first by rewrite big_nil sub0mx.
rewrite big_cons addsmx_sub genmxE -IH /=; congr (_ && _).
have product : (\row_l a j l *m \col_l v l) 0 0 = dot (a j) v.
  by rewrite mxE; apply: eq_bigr => l _; rewrite !mxE.
by rewrite sub_kermx [_ *m _]mx11_scalar product -scalemx1 scalemx_eq0 oner_eq0 orbF.
Qed.

Lemma free_direction s : (\rank (span s) < n)%N ->
  exists v l, [/\ v l != 0, 0 <= dot f v & all (fun j => dot (a j) v == 0) s].
Proof.
rewrite -subn_gt0 -mxrank_coker lt0n mxrank_eq0 => /matrix0Pn[l [i moves]].
pose v l := cokermx (span s) l i; have keeps : all (fun j => dot (a j) v == 0) s.
  apply/spanP/colP => j; have /matrixP/(_ j i) := mulmx_coker (span s); rewrite !mxE => {2}<-.
  by apply: eq_bigr => l' _; rewrite [X in _ * X = _]mxE.
have [up|/ltW down] := leP 0 (dot f v); first by exists v, l.
exists (fun l => - v l), l; rewrite oppr_eq0 dot_opp oppr_ge0; split=> //.
by apply: sub_all keeps => j; rewrite dot_opp oppr_eq0.
Qed.

Lemma rank_grows s j v : all (fun j => dot (a j) v == 0) s -> dot (a j) v != 0 ->
  (\rank (span s) < \rank (span (j :: s)))%N.
Proof.
move=> /spanP keeps stops; apply: rank_ltmx; rewrite ltmxE {2}/span big_cons addsmxSr /=.
apply: contra stops => /submxP[w def_span].
by have /spanP/andP[] : span (j :: s) *m \col_l v l = 0 by rewrite def_span -mulmxA keeps mulmx0.
Qed.

(* Each move makes one more constraint tight, which is independent of those that were. *)
Lemma independent_tight y extra : feasible y -> tight y 0 -> \row_l a 0 l != 0 -> (extra <= n')%N ->
  exists y' s, [/\ feasible y', dot f y <= dot f y', all (tight y') (0%N :: s),
    [/\ uniq (0%N :: s), all (geq count) s & size s = extra] & \rank (span (0%N :: s)) = extra.+1].
Proof.
move=> feasible_y tight_y nonzero; elim: extra => [|extra IH] lt_extra.
  by exists y, [::]; rewrite /= tight_y /span big_seq1 genmxE rank_rV nonzero.
have [y' [s [feasible_y' better all_tight [distinct small size_s] rank_s]]] := IH (ltnW lt_extra).
have [|v [l [moves up keeps]]] := @free_direction (0%N :: s); first by rewrite rank_s.
have [c [j [c_ge0 le_j /lt0r_neq0 stops feasible_next tight_j]]] := move_along feasible_y' moves.
have swap : perm_eq [:: 0%N, j & s] [:: j, 0%N & s] by rewrite (perm_catCA [:: 0%N] [:: j]).
exists (fun l => y' l + c * v l), (j :: s); split=> //.
- by rewrite dot_line ler_paddr ?mulr_ge0.
- rewrite (perm_all _ swap); apply/andP; split=> //; apply/(@allP _ _ (0%N :: s)) => i si.
  by rewrite /tight dot_line (eqP (allP keeps i si)) mulr0 addr0; apply: (allP all_tight).
- rewrite (perm_uniq swap) cons_uniq distinct (contra (allP keeps j)) //= le_j size_s.
  by split.
rewrite /span (perm_big _ swap) -/(span _); apply/anti_leq;
  rewrite -rank_s (rank_grows keeps stops).
rewrite andbT /span big_cons (leq_trans (mxrank_adds_leqif _ _)) //.
by rewrite genmxE (leq_add (rank_leq_row _) (leqnn _)).
Qed.

Theorem vertex_exists y : feasible y -> tight y 0 -> \row_l a 0 l != 0 ->
  exists y' s, [/\ s \in choices n' (iota 1 count), feasible y', dot f y <= dot f y',
    all (tight y') (0%N :: s) & \det (system a (0%N :: s)) != 0].
Proof.
move=> feasible_y tight_y /(independent_tight feasible_y tight_y)/(_ (leqnn _)).
case=> y' [s [feasible_y' better all_tight [/andP[not_0 distinct] small size_s] full]].
pose sorted_s := [seq j <- iota 1 count | j \in s]; have same : perm_eq sorted_s s.
  apply: uniq_perm; rewrite ?filter_uniq ?iota_uniq // => j; rewrite mem_filter mem_iota.
  by apply: andb_idr => sj; rewrite lt0n (memPn not_0) //; apply: (allP small).
exists y', sorted_s; split; rewrite ?mem_choices ?filter_subseq ?(perm_size same) ?size_s //=.
  by rewrite (perm_all _ same).
rewrite -unitfE -unitmxE -row_full_unit -col_leq_rank -{1}full mxrankS // /span big_seq.
apply: (big_ind (fun A => A <= system a _)%MS) => [|A B|j]; first exact: sub0mx.
  by rewrite addsmx_sub => ->.
rewrite inE -(perm_mem same) -in_cons => sj; rewrite genmxE.
have lt_n : (index j (0%N :: sorted_s) < n)%N
  by rewrite -size_s -(perm_size same) (index_mem j (_ :: _)).
by apply: (eq_row_sub (Ordinal lt_n)); apply/rowP => l; rewrite !mxE nth_index.
Qed.

End Vertices.
