(** Step 1: the weight of the traces is at least the size of F, and that of a candidate is at most
    the size of F_i. The outer point x is the cell (r, x), which is in the column above all others.

    whole_weight X  (t + r)! times W(X), over the cells of all m blocks *)
From mathcomp Require Import all_ssreflect zify.
From Combrpca Require Statements.
From Combrpca.Conjecture Require Import Shadow.
From Combrpca.Boards Require Import Sublists Cells Families Traces Counting.
From Combrpca.Duals Require Import Shapes Weights Spreading.
Set Implicit Arguments.
Unset Strict Implicit.

Section Totals.
Variables r m t d : nat.
Local Notation h := (r * m + r.-1).
Hypotheses (r_gt1 : 1 < r) (le_hd : h <= d).

Definition outer : seq cell := [seq (r, x) | x <- iota h (d - h)].

Local Notation points := (cells r m ++ outer).
Local Notation inner := (filter (fun z => column z < r)).

Definition whole_weight (X : pred (seq cell)) :=
  \sum_(A <- small_sets r (cells r m))
    X A * ('C(d - h, r - size A) * mean r m t (lowest r A) (depth r A)).

Lemma column_outer z : z \in outer -> column z = r.
Proof. by case/mapP=> -[|x] + ->; rewrite // mem_iota; lia. Qed.

Lemma column_inner z : z \in cells r m -> column z < r.
Proof. by rewrite mem_cells => /andP[]. Qed.

Lemma points_uniq : uniq points.
Proof.
rewrite cat_uniq cells_uniq map_inj_uniq ?iota_uniq ?andbT => [|? ? []//].
by apply/hasPn => z /column_outer top; rewrite /= mem_cells top ltnn andbF.
Qed.

Lemma points_bounded : {in points, forall z, column z <= r}.
Proof. by move=> z; rewrite mem_cat => /orP[/column_inner/ltnW|/column_outer->]. Qed.

Lemma count_outer (p : pred nat) O :
  {subset O <= outer} -> ~~ p r -> count (fun z => p (column z)) O = 0.
Proof.
move=> inO /negPf not_r; rewrite -(count_pred0 O).
by apply: eq_in_count => z /inO/column_outer->.
Qed.

Lemma count_lower c : c <= r -> count (fun z => column z < c) points = below_column m c.
Proof.
by move=> le_cr; rewrite count_cat count_lower_cells // (@count_outer (gtn c)) ?addn0 -?leqNgt.
Qed.

Lemma count_column c : c < r -> count (fun z => column z == c) points = column_size m c.
Proof.
move=> lt_cr; apply: (@addnI (below_column m c)); rewrite -{1}count_lower ?(ltnW lt_cr) //.
transitivity (below_column m c.+1); last by rewrite /below_column /column_size; clear; case: c; lia.
by rewrite -count_lower //; elim: points => //= z s <-; lia.
Qed.

Lemma size_points : size points = d.
Proof.
rewrite size_cat size_map size_iota -count_predT -(@eq_in_count _ (fun z => column z < r)).
  by rewrite count_lower_cells //; lia.
exact: column_inner.
Qed.

Lemma received_inner A O : A \in small_sets r (cells r m) -> {subset O <= outer} ->
  inner (A ++ O) = A /\ received r t points (A ++ O) = mean r m t (lowest r A) (depth r A).
Proof.
rewrite mem_small_sets => /and3P[/mem_subseq inA some _] inO; split.
  rewrite filter_cat (all_filterP _); last by apply/allP => z /inA/column_inner.
  by rewrite (@size0nil _ (inner O)) ?cats0 // size_filter (@count_outer (gtn r)) //= ltnn.
have lowestE : lowest r (A ++ O) = lowest r A.
  rewrite /lowest map_cat foldr_cat; congr foldr; move/allP: inO.
  by elim: O => //= z O IH /andP[/column_outer-> /IH->]; rewrite minnn.
have low : lowest r A < r.
  case: A some inA {lowestE} => // z A _ /(_ z (mem_head _ _))/column_inner.
  exact/leq_ltn_trans/geq_minl.
rewrite /received /depth lowestE count_column // count_lower ?(ltnW low) // count_cat.
by rewrite (@count_outer (pred1 _) O) ?addn0 //= gtn_eqF.
Qed.

Lemma sum_received (X : pred (seq cell)) : ~~ X [::] ->
  \sum_(R <- choices r points) X (inner R) * received r t points R = whole_weight X.
Proof.
move=> /negPf not_empty; rewrite sum_choices_cat big_ord_recl choices0 big_seq1 big1_seq => [|O].
  rewrite /whole_weight sum_small_sets; apply: eq_bigr => n _; apply: eq_big_seq => A.
  rewrite mem_choices => /andP[subA /eqP sizeA]; rewrite mulnCA sizeA.
  rewrite -[in RHS](size_iota h (d - h)) -(size_map (pair r)) -size_choices -sum1_size big_distrl.
  apply: eq_big_seq => O; rewrite mem_choices => /andP[/mem_subseq inO _].
  have [|-> ->] := @received_inner A O _ inO; last exact/esym/mul1n.
  by rewrite mem_small_sets subA sizeA ltn_ord.
rewrite mem_choices => /and3P[_ /mem_subseq inO _].
by rewrite (@size0nil _ (inner _)) ?not_empty // size_filter (@count_outer (gtn r)) //= ltnn.
Qed.

Theorem candidate_weight i : i < r ->
  whole_weight (candidate i) <= (t + r)`! * #|Statements.candidate d (r + t) m.+1 t i.+1|.
Proof.
move=> lt_ir; have r_gt0 := ltnW r_gt1; rewrite -sum_received //.
rewrite (eq_bigr (fun R => candidate i R * received r t points R)) => [|R _]; last first.
  rewrite /candidate count_filter; congr ((_ < _) * _); apply: eq_count => z /=.
  by apply: andb_idr => /leq_ltn_trans; apply.
apply: leq_trans (candidate_receives t r_gt0 points_uniq points_bounded i) _.
rewrite leq_mul // (card_candidate _ _ _ _ (perm_refl _)).
rewrite !(sum_by_count _ _ (fun a => t + i.+1 <= a)) ?iota_uniq ?points_uniq //.
have rest (T : Type) p (s : seq T) : count (predC p) s = size s - count p s.
  by rewrite -(count_predC p) addKn.
rewrite !rest size_points size_iota count_lower // count_iota /below_column.
by rewrite (_ : minn _ d = (i.+1 * m.+1).-1) //; move: lt_ir le_hd; clear; nia.
Qed.

Variables (F : {set {set 'I_d}}) (T : pred (seq nat)) (point : cell -> nat).
Hypotheses (sizeF : {in F, forall S : {set 'I_d}, #|S| = r + t}).
Hypothesis extends : subpred (traces r h F) T.
Hypotheses (all_points : perm_eq (map point (cells r m)) (iota 0 h)) (not_empty : ~~ T [::]).

Theorem family_weight : (t + r)`! * #|F| <= whole_weight (fun A => T (map point A)).
Proof.
pose place z := if column z < r then point z else z.2.
have places : perm_eq (map place points) (iota 0 d).
  rewrite -[d in iota 0 d](subnKC le_hd) iotaD map_cat perm_cat //.
    by rewrite -(permPr all_points) (eq_in_map place point _).1 // /place => z /column_inner->.
  by rewrite -map_comp map_id_in // => x /(map_f (pair r))/column_outer top;
    rewrite /= /place top ltnn.
apply: leq_trans (leq_mul (leqnn _) (card_le_choices places sizeF)) _.
rewrite choices_map big_map -sum_received //.
apply: (@givers_le r t points (ltnW r_gt1) points_uniq points_bounded
  (fun S => in_member F (map place S)) (fun R => T (map point (inner R)))).
move=> S R subS RS sizeR /exists_inP[E FE /allP inE].
have subR := subseq_trans RS subS; apply/extends/(@trace_of_part _ _ _ _ _ (map place R)).
- by apply/exists_inP; exists E => //; apply/allP => x /(mem_subseq (map_subseq place RS))/inE.
- by rewrite (subseq_uniq (map_subseq place subR)) // (perm_uniq places) iota_uniq.
- by rewrite size_map.
move=> x; rewrite mem_filter => /andP[+ /mapP[z Rz def_x]]; rewrite def_x /place.
case: ifP => [low _|/negbT]; first by rewrite map_f // mem_filter low.
have := mem_subseq subR Rz; rewrite mem_cat => /orP[/column_inner->//|/mapP[y + ->]].
by rewrite mem_iota /=; lia.
Qed.

End Totals.
