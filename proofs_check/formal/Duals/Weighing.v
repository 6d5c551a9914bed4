(** What the checker's polynomials and brackets mean: steps 2 and 5.

    weigh r f X            the sum of f over the shapes of the members of X on a board
    lighter r u v i X      by v, what X has beyond candidate i is at most, by u, what it lacks
    passes_test r b X      X has only possible shapes, and is lighter at both ends of b for one i
    is_light r m t X       the claim of step 2 for this board *)
From Coq Require Import ZArith.
From mathcomp Require Import all_ssreflect all_algebra ssrZ zify.
From Combrpca.Conjecture Require Import Polynomial.
From Combrpca.Boards Require Import Cells.
From Combrpca.Duals Require Import Shapes Algebra Weights Weightings.
Import Order.Theory GRing.Theory Num.Theory.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Implicit Types (X : pred (seq cell)) (f u v : shape -> Z).

Section Weighing.
Variable r : nat.
Local Notation sets := (small_sets r (cells r r)).

Definition weigh f X := \sum_(A <- sets | X A) f (shape_of r A).

Definition lighter u v i X := weigh v (predD X (candidate i)) <= weigh u (predD (candidate i) X).

Definition passes_test b X :=
  let lighter_at e i := lighter (lows e) (highs e) i X in
  all is_possible (profile r X) &&
  has (fun i => lighter_at (far_end b) i && lighter_at (near_end b) i) (iota 0 r).

Definition with_factors m t (y : nat -> Z) s := y (shape_size s).-1 * (weight r m t s)%:R.

Definition is_light m t X := forall y M, (forall n, 0 <= y n) ->
  (forall i, (i < r)%N -> weigh (with_factors m t y) (candidate i) <= M) ->
  weigh (with_factors m t y) X <= M.

Lemma weighE f X : weigh f X = \sum_(s <- profile r X) f s.
Proof. by rewrite big_map big_filter. Qed.

Lemma weigh_le f g X : {in sets, forall A, X A -> f (shape_of r A) <= g (shape_of r A)} ->
  weigh f X <= weigh g X.
Proof. by move=> le_fg; rewrite /weigh !(big_seq_cond X) ler_sum // => A /andP[/le_fg]. Qed.

Lemma eq_weigh f g X : {in sets, forall A, X A -> f (shape_of r A) = g (shape_of r A)} ->
  weigh f X = weigh g X.
Proof. by move=> same; apply/le_anti; rewrite !weigh_le // => A /same/[apply]->. Qed.

Lemma weighZ c f X : weigh (fun s => c * f s) X = c * weigh f X.
Proof. by rewrite mulr_sumr. Qed.

Lemma weighD f g X : weigh (fun s => f s + g s) X = weigh f X + weigh g X.
Proof. exact: big_split. Qed.

Lemma weigh_difference f X Y : weigh f X - weigh f Y = weigh f (predD X Y) - weigh f (predD Y X).
Proof.
rewrite /weigh !(big_mkcond _ (fun A => f _)) -!sumrB; apply: eq_bigr => A _ /=.
by case: (X A); case: (Y A); rewrite /= ?subrr.
Qed.

Lemma possibleP X :
  reflect {in sets, forall A, X A -> is_possible (shape_of r A)} (all is_possible (profile r X)).
Proof. by rewrite all_map all_filter; apply: (iffP allP) => possible A /possible/implyP. Qed.

Lemma size_of_set A : A \in sets -> (0 < size A <= r)%N.
Proof. by rewrite mem_small_sets => /andP[]. Qed.

Lemma depth_of_set A : A \in sets -> (0 < depth r A <= r)%N.
Proof.
rewrite mem_small_sets => /and3P[/mem_subseq on_board some small].
rewrite (leq_trans (count_size _ _)) // andbT -has_count; apply: contraT => /hasPn none.
have := leqnn (lowest r A); rewrite leq_lowest => /andP[_ /allP from_lowest].
have higher z : z \in A -> (lowest r A < column z)%N.
  by move=> Az; rewrite ltn_neqAle eq_sym none ?from_lowest.
rewrite -(ltnn (lowest r A)) leq_lowest (introT allP higher) andbT.
have Az := mem_nth (0, 0)%N some.
by have := on_board _ Az; rewrite mem_cells => /andP[_]; apply/ltn_trans/higher.
Qed.

Lemma regularP i A : candidates_are_regular r -> (i < r)%N -> A \in sets ->
  (candidate i A -> is_possible (shape_of r A)) /\
  (is_top (shape_of r A) -> candidate i A = (size A == i.+1)).
Proof.
move=> /allP regular lt_ir /regular/allP/(_ i);
  rewrite mem_iota => /(_ lt_ir)/andP[/implyP ? /implyP top].
by split=> // /top/Bool.eqb_prop.
Qed.

Lemma value_total x (f : shape -> polynomial) X :
  value x (total f (tally (profile r X))) = weigh (value x \o f) X.
Proof.
rewrite value_psum (perm_big _ (tallyE _)) big_map weighE -[RHS]big_undup_iterop_count.
apply: eq_bigr => s _.
by rewrite value_scale Monoid.iteropE iter_addr_0 /=; lia.
Qed.

Lemma value_of_candidate x (p : shape -> polynomial) i : (i < r)%N ->
  value x (of_candidate (tallies_of r) i p) = weigh (value x \o p) (candidate i).
Proof. by move=> lt_ir; rewrite /of_candidate nth_mkseq // value_total. Qed.

Variables least_m x : nat.
Hypothesis le_rm : (r <= least_m)%N.
Local Notation value := (value x%:R).

Lemma value_linear a b : value (linear a b) = (a + b * x)%:R.
Proof. by rewrite /=; lia. Qed.

Lemma value_plain t s : (s.2 <= r)%N ->
  value (plain r least_m t s) = (weight r (least_m + x) t s)%:R.
Proof.
case: s => [[[n w] c] j] le_jr; rewrite /plain /weight mean_by_falling // !value_pmul.
rewrite !(value_falling _ (value_constant _ _)) (value_falling _ (value_linear _ _)) !ffactnn mul1n.
rewrite value_psum_iota !natrM natr_sum; congr (_ * (_ * _)); apply: eq_bigr => a _.
rewrite value_scale value_pmul binZE (@value_falling _ _ (below_column (least_m + x) c)).
  rewrite (@value_falling _ _ (column_size (least_m + x) c - j)); first by clear; lia.
  by rewrite value_psub value_linear value_constant /column_size; move: le_jr le_rm => /=; clear;
    lia.
by rewrite value_linear /below_column; congr (_%:R); clear; case: c => //; nia.
Qed.

Lemma value_plain_set t A : A \in sets ->
  value (plain r least_m t (shape_of r A)) = (weight r (least_m + x) t (shape_of r A))%:R.
Proof. by case/depth_of_set/andP=> _ small; apply: value_plain. Qed.

(** Brackets. *)

Lemma value_line far near :
  value (line r least_m far near) = (span r least_m)%:R * near + x%:R * far.
Proof. by rewrite /line; move: (span _ _) => w /=; lia. Qed.

Variables (brackets : seq bracket) (X : pred (seq cell)).
Hypotheses (regular : candidates_are_regular r) (passed : all (passes_test^~ X) brackets).

Theorem covered_sound name least most unit :
  covered r least_m (tallies_of r) brackets name least most unit ->
  [/\ 0 < value unit, all is_possible (profile r X)
    & exists2 i, (i < r)%N & lighter (value \o least) (value \o most) i X].
Proof.
case/andP=> /(positiveP (ler0n _ x)) unit_gt0 held.
have [b [/andP[possible /hasP[i]]]] : exists b, passes_test b X /\ 0 < bracket_scale b /\
    {in sets, forall A, let s := shape_of r A in
       is_possible s -> holds_weight r least_m unit b (s, least s, most s)}.
  elim: brackets passed held => //= b bs IH /andP[? /IH{}IH] /orP[/and3P[_ ? +]|//].
  rewrite all_map all_filter (perm_all _ (perm_map _ (tallyE _))) -map_comp map_id => /allP holds.
  exists b; do 2!split=> //.
  by move=> A setA; apply/implyP/holds; rewrite mem_undup map_f ?mem_filter.
rewrite mem_iota => /andP[_ lt_ir] /andP[far near] [scale_gt0 holds]; split=> //; exists i => //.
pose w : Z := (span r least_m)%:R; pose factor := bracket_scale b * (w + x%:R).
pose mixed (side : bracket_end -> shape -> Z) s :=
  value unit * (w * side (near_end b) s + x%:R * side (far_end b) s).
have within A : A \in sets -> let s := shape_of r A in is_possible s ->
    mixed lows s <= factor * value (least s) /\ factor * value (most s) <= mixed highs s.
  move=> setA s /(holds A setA)/andP[/(never_negativeP (ler0n _ x))
    + /(never_negativeP (ler0n _ x))].
  rewrite -/s !value_psub !value_pmul value_scale value_linear !value_line.
  rewrite /mixed /factor /w mul1n natrD !subr_ge0 !(mulrC _ (value unit)).
  by split.
have factor_gt0 : 0 < factor by rewrite mulr_gt0 // /w /span; clear; lia.
rewrite /lighter -(ler_pmul2l factor_gt0) -!weighZ.
apply: (@le_trans _ _ (weigh (mixed highs) (predD X (candidate i)))).
  by apply: weigh_le => A setA /andP[_ /(possibleP _ possible A setA)/(within A setA)[]].
apply: (@le_trans _ _ (weigh (mixed lows) (predD (candidate i) X))).
  by rewrite !weighZ ler_pmul2l // !weighD !weighZ ler_add // ler_wpmul2l ?ler0n.
by apply: weigh_le => A setA /andP[_ /(regularP regular lt_ir setA).1/(within A setA)[]].
Qed.

End Weighing.
