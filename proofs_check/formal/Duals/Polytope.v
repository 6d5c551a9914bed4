(** Step 3 in whole numbers: it is enough to try the corners of the polytope of factors.

    Constraint j is [dot (a j) y <= limit j]. Those with j < r are the candidates', and r + l says
    that factor l is not negative. A corner is [cramer s] over the determinant of [system s]. *)
From Coq Require Import ZArith.
From mathcomp Require Import all_ssreflect all_algebra ssrZ zify.
From Combrpca.Boards Require Import Sublists.
From Combrpca.Duals Require Import Vertices.
Import Order.Theory GRing.Theory Num.Theory.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Definition limit_of (R : ringType) r j : R := (j < r)%N%:R.

Record is_polytope (R : numDomainType) r' (a : nat -> 'I_r'.+1 -> R) : Prop := IsPolytope {
  weights_ge0 : forall j l, (j <= r')%N -> 0 <= a j l;
  diagonal_gt0 : forall l : 'I_r'.+1, 0 < a l l;
  only_the_first : forall j, (0 < j <= r')%N -> a j ord0 = 0;
  factor_rows : forall l l' : 'I_r'.+1, a (r'.+1 + l)%N l' = - (l' == l)%:R }.

Lemma dot_unit (R : comRingType) n (u : 'I_n -> R) l : dot u (fun l' => (l' == l)%:R) = u l.
Proof. by rewrite /dot (bigD1 l) //= eqxx mulr1 big1 ?addr0 // => l' /negPf->; rewrite mulr0. Qed.

Section AnyDomain.
Variables (R : realDomainType) (r' : nat) (a : nat -> 'I_r'.+1 -> R).
Local Notation r := r'.+1.
Hypothesis polytope : is_polytope a.

Lemma dot_factor (l : 'I_r) y : dot (a (r + l)) y = - y l.
Proof.
by rewrite -(dot_unit y l) -dot_opp; apply: eq_bigr => l' _; rewrite factor_rows // mulrC.
Qed.

Lemma no_direction v : (forall j, (j <= r' + r)%N -> dot (a j) v <= 0) -> forall l, v l = 0.
Proof.
move=> stays; have v_ge0 l : 0 <= v l by rewrite -oppr_le0 -dot_factor stays //; case: l => /=; lia.
move=> l; apply/eqP; rewrite eq_le v_ge0 andbT -(pmulr_rle0 _ (diagonal_gt0 polytope l)).
apply: le_trans (stays l _); last by case: l => /=; lia.
rewrite /dot (bigD1 l) //= ler_addl sumr_ge0 // => l' _.
by rewrite mulr_ge0 ?(weights_ge0 polytope) // -ltnS.
Qed.

Lemma constraints_hold y M : (forall l, 0 <= y l) -> (forall j, (j < r)%N -> dot (a j) y <= M) ->
  forall j, (j <= r' + r)%N -> dot (a j) y <= limit_of R r j * M.
Proof.
move=> y_ge0 light j le_j; rewrite /limit_of; case: ltnP => [/light|/subnKC<-];
  first by rewrite mul1r.
have lt_r : (j - r < r)%N by lia.
by rewrite mul0r (dot_factor (Ordinal lt_r)) oppr_le0.
Qed.

End AnyDomain.

Section AnyField.
Variables (R : realFieldType) (r' : nat) (a : nat -> 'I_r'.+1 -> R) (f : 'I_r'.+1 -> R).
Local Notation r := r'.+1.
Local Notation b := (limit_of R r).
Hypotheses (polytope : is_polytope a) (f_ge0 : 0 <= f ord0).

(* First raise factor 0 until constraint 0 is tight. *)
Lemma corner_exists y : feasible (r' + r) a b y ->
  exists y' s, [/\ s \in choices r' (iota 1 (r' + r)), feasible (r' + r) a b y',
    dot f y <= dot f y', all (tight a b y') (0%N :: s) & \det (system a (0%N :: s)) != 0].
Proof.
move=> feasible_y; have /= first_gt0 := diagonal_gt0 polytope ord0.
pose c := (b 0%N - dot (a 0%N) y) / a 0%N ord0; pose raised l := y l + c * (l == ord0)%:R.
have c_ge0 : 0 <= c by rewrite divr_ge0 ?(ltW first_gt0) // subr_ge0 feasible_y.
have is_tight : tight a b raised 0.
  by rewrite /tight dot_line dot_unit divfK ?(gt_eqF first_gt0) // addrC subrK.
have [||y' [s [? ? better ? ?]]] := vertex_exists f (no_direction polytope) _ is_tight.
- case=> [|j] le_j; first by rewrite (eqP is_tight).
  rewrite dot_line dot_unit ler_naddr ?feasible_y // mulr_ge0_le0 //.
  have [?|/subnKC<-] := ltnP j.+1 r; first by rewrite (only_the_first polytope).
  have lt_r : (j.+1 - r < r)%N by lia.
  by rewrite (factor_rows polytope (Ordinal lt_r)) oppr_le0.
- by apply/rV0Pn; exists ord0; rewrite mxE gt_eqF.
exists y', s; split=> //; apply: le_trans better.
by rewrite dot_line dot_unit ler_addl mulr_ge0.
Qed.

End AnyField.

Definition to_rat : {rmorphism Z -> rat} := [rmorphism of intr \o int_of_Z].

Lemma to_rat_le : {mono to_rat : x y / x <= y}.
Proof. by move=> x y; rewrite /= ler_int; lia. Qed.

Lemma to_rat_dot n (u y : 'I_n -> Z) : to_rat (dot u y) = dot (to_rat \o u) (to_rat \o y).
Proof. by rewrite rmorph_sum; apply: eq_bigr => l _; rewrite rmorphM. Qed.

Section WholeNumbers.
Variables (r' : nat) (a : nat -> 'I_r'.+1 -> Z) (f : 'I_r'.+1 -> Z).
Local Notation r := r'.+1.
Local Notation b := (limit_of _ r).
Hypotheses (polytope : is_polytope a) (f_ge0 : 0 <= f ord0).

(* If s gives a point of the polytope, f is at most 1 there. Multiplying by the denominator
   once more keeps the signs. *)
Definition corner_is_light s :=
  let common := \det (system a s) in let y := cramer a b s in
  common != 0 -> (forall j, (j < r + r)%N -> 0 <= common * (b j * common - dot (a j) y)) ->
  0 <= common * (common - dot f y).

Hypothesis corners : {in choices r' (iota 1 (r' + r)), forall s, corner_is_light (0%N :: s)}.

Let a' j := to_rat \o a j.

Lemma rational_polytope : is_polytope a'.
Proof.
split=> [j l ?|l|j ?|l l']; rewrite /a' /comp.
- by rewrite -(rmorph0 to_rat) to_rat_le (weights_ge0 polytope).
- by rewrite -(rmorph0 to_rat) (leW_mono to_rat_le) (diagonal_gt0 polytope).
- by rewrite (only_the_first polytope) ?rmorph0.
by rewrite (factor_rows polytope) rmorphN rmorph_nat.
Qed.

Lemma light_on_polytope y : feasible (r' + r) a' b y -> dot (to_rat \o f) y <= 1.
Proof.
case/(@corner_exists _ _ _ (to_rat \o f) rational_polytope) => [|{}y' [s [is_choice]]].
  by rewrite /comp -(rmorph0 to_rat) to_rat_le.
move=> feasible_y /le_trans + /allP all_tight regular; apply.
set s0 := 0%N :: s in all_tight regular.
have systemE : system a' s0 = map_mx to_rat (system a s0) by apply/matrixP => i l; rewrite !mxE.
have scaled u : to_rat (dot u (cramer a b s0)) = \det (system a' s0) * dot (to_rat \o u) y'.
  rewrite to_rat_dot mulr_sumr; apply: eq_bigr => l _; rewrite mulrCA -(@cramer_rule _ _ _ b).
  - rewrite /comp rmorph_sum /cramer systemE; congr (_ * _); apply: eq_bigr => i _.
    by rewrite rmorphM rmorph_nat cofactor_map_mx.
  - by move: is_choice; rewrite mem_choices /= => /andP[_ /eqP->].
  by move=> j /all_tight/eqP.
have same_sign u c : (0 <= \det (system a s0) * (c * \det (system a s0) - dot u (cramer a b s0))) =
    (dot (to_rat \o u) y' <= to_rat c).
  rewrite -to_rat_le rmorph0 rmorphM rmorphB rmorphM scaled -det_map_mx -systemE (mulrC (to_rat c)).
  by rewrite -mulrBr mulrA pmulr_rge0 ?subr_ge0 // -expr2 exprn_even_gt0.
rewrite -(rmorph1 to_rat) -same_sign mul1r; apply: (corners is_choice) => [|j lt_j].
  by apply: contraNneq regular => singular; rewrite systemE det_map_mx singular rmorph0.
by rewrite same_sign rmorph_nat feasible_y.
Qed.

Theorem light_everywhere y M :
  (forall l, 0 <= y l) -> (forall j, (j < r)%N -> dot (a j) y <= M) -> dot f y <= M.
Proof.
move=> y_ge0 light; have hold := constraints_hold polytope y_ge0 light.
have : 0 <= M.
  by apply: le_trans (light 0%N isT); apply: sumr_ge0 => l _;
    rewrite mulr_ge0 ?(weights_ge0 polytope).
rewrite le0r => /predU1P[M0|].
  rewrite M0 /dot big1 // => l _; rewrite (@no_direction _ _ _ polytope y) ?mulr0 // => j /hold.
  by rewrite M0 mulr0.
rewrite -(leW_mono to_rat_le) rmorph0 => M_gt0; pose y' l := to_rat (y l) / to_rat M.
have scaled u c : (dot (to_rat \o u) y' <= to_rat c) = (dot u y <= c * M).
  rewrite -to_rat_le rmorphM -ler_pdivr_mulr // to_rat_dot /dot mulr_suml.
  by congr (_ <= _); apply: eq_bigr => l _; rewrite mulrA.
rewrite -[M]mul1r -scaled rmorph1 light_on_polytope // => j /hold.
by rewrite -scaled rmorph_nat.
Qed.

End WholeNumbers.
