(** Step 4: a board that passes the test of one bracket is light for every t from t0 on.

    tau t n  the weight of the top sets of n + 1 points
    rho s    the weight of s at t0 over that of the top sets of its size, times [whole] *)
From Coq Require Import ZArith.
From mathcomp Require Import all_ssreflect all_algebra ssrZ zify.
From Combrpca.Conjecture Require Import Polynomial.
From Combrpca.Boards Require Import Cells.
From Combrpca.Duals Require Import Shapes Algebra Weights Weightings Weighing.
Import Order.Theory GRing.Theory Num.Theory.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

(* The sum at the end of the lemma of step 4, with every term multiplied out. *)
Lemma tail_inequality (whole M beta eta q gained own : Z) : 0 < whole -> 0 <= q <= whole ->
  own <= M -> whole * own <= beta * whole + M * eta ->
  whole * (whole * gained) <= M * ((whole - eta) * q) ->
  forall lost, beta * q <= whole * lost -> own + gained - lost <= M.
Proof.
move=> whole_gt0 /andP[q_ge0 q_le] le_M own_le gained_le lost.
move/(ler_wpmul2l (ltW whole_gt0)) => lost_ge.
rewrite -(ler_pmul2l (mulr_gt0 whole_gt0 whole_gt0)).
have : 0 <= (whole - q) * whole * (M - own) by rewrite !mulr_ge0 ?subr_ge0 // ltW.
by have := ler_wpmul2l q_ge0 own_le; lia.
Qed.

Section Tail.
Variables (r m t0 t : nat).
Hypotheses (le_rm : (r <= m)%N) (le_t : (t0 <= t)%N) (regular : candidates_are_regular r).
Local Notation sets := (small_sets r (cells r r)).
Local Notation omega t s := ((weight r m t s)%:R : Z).
Local Notation weigh := (weigh r).

Definition tops n A := is_top (shape_of r A) && (size A == n.+1).

Definition tau t' n := weigh (fun s => omega t' s) (tops n).

Definition whole := \prod_(n <- iota 0 r) tau t0 n.

Definition others n := \prod_(n' <- rem n (iota 0 r)) tau t0 n'.

Definition rho s := omega t0 s * others (shape_size s).-1.

Lemma tau_ge0 t' n : 0 <= tau t' n.
Proof. by apply: sumr_ge0 => A _; apply: ler0n. Qed.

Lemma others_ge0 n : 0 <= others n.
Proof. by apply: prodr_ge0 => n' _; apply: tau_ge0. Qed.

Lemma rho_ge0 s : 0 <= rho s.
Proof. by rewrite mulr_ge0 ?ler0n ?others_ge0. Qed.

Lemma wholeE n : (n < r)%N -> whole = others n * tau t0 n.
Proof. by move=> lt_nr; rewrite mulrC [LHS](big_rem n) ?mem_iota. Qed.

Lemma size_pred A : A \in sets -> ((size A).-1 < r)%N /\ size A = (size A).-1.+1.
Proof. by move/size_of_set; move: (size A); clear; lia. Qed.

Lemma ratio A B : A \in sets -> B \in sets -> is_possible (shape_of r A) -> tops (size A).-1 B ->
  omega t (shape_of r A) * omega t0 (shape_of r B) <=
    omega t0 (shape_of r A) * omega t (shape_of r B).
Proof.
move=> setA setB possible /andP[top /eqP]; have [lt_r <-] := size_pred setA => same.
by rewrite -!natrM ler_nat weight_ratio ?depth_of_set //; case/andP: (size_of_set setB).
Qed.

Lemma tops_in_candidate i A : (i < r)%N -> A \in sets ->
  tops i A = is_top (shape_of r A) && candidate i A.
Proof. by move=> lt_ir /(regularP regular lt_ir)[_ top]; apply: andb_id2l => /top->. Qed.

Lemma weight_le A : A \in sets -> is_possible (shape_of r A) ->
  whole * omega t (shape_of r A) <= tau t (size A).-1 * rho (shape_of r A).
Proof.
move=> setA possible; rewrite (wholeE (size_pred setA).1) mulrAC -mulrA [leRHS]mulrC mulrAC.
by rewrite [leRHS]mulrC ler_wpmul2l ?others_ge0 // -!weighZ weigh_le // => B setB; apply: ratio.
Qed.

Lemma top_weight i A : (i < r)%N -> A \in sets -> tops i A ->
  whole * omega t (shape_of r A) = tau t i * rho (shape_of r A).
Proof.
have possible B : (i < r)%N -> B \in sets -> tops i B -> is_possible (shape_of r B).
  by move=> lt_ir setB; rewrite tops_in_candidate // => /andP[_ /(regularP regular lt_ir setB).1].
move=> lt_ir setA /[dup] topA /andP[_ /eqP sizeA]; rewrite /rho -[shape_size _]/(size A) sizeA.
rewrite (wholeE lt_ir) -mulrA [RHS]mulrA [RHS]mulrC !(mulrC (tau _ _)); congr (_ * _);
  rewrite -!weighZ.
apply: eq_weigh => B setB /[dup] topB /andP[_ /eqP sizeB]; apply/le_anti.
by rewrite ratio ?possible ?sizeA // mulrC [leRHS]mulrC ratio ?possible ?sizeB.
Qed.

Lemma rho_of_tops i : (i < r)%N -> weigh rho (tops i) = whole.
Proof.
move=> lt_ir; rewrite (wholeE lt_ir) -weighZ; apply: eq_weigh => A _ /andP[_ /eqP sizeA].
by rewrite /rho -[shape_size _]/(size A) sizeA mulrC.
Qed.

Lemma weigh_part f (Y Y' : pred (seq cell)) : (forall s, 0 <= f s) ->
  {in sets, forall A, Y A -> Y' A} -> weigh f Y <= weigh f Y'.
Proof.
move=> f_ge0 part; rewrite /Weighing.weigh !(big_mkcond _ (fun A => f _)) !big_seq ler_sum //
  => A /part.
by case: (Y A) => [->|_] //; case: ifP.
Qed.

Lemma tops_part i : (i < r)%N -> {in sets, forall A, tops i A -> candidate i A}.
Proof. by move=> lt_ir A setA; rewrite tops_in_candidate // => /andP[]. Qed.

Definition eta i := weigh rho (candidate i) - whole.

Definition least s := if is_top s then (whole - eta (shape_size s).-1) * rho s else 0.

Lemma weigh_least i X : (i < r)%N ->
  weigh least (predD (candidate i) X) = (whole - eta i) * weigh rho (predD (tops i) X).
Proof.
move=> lt_ir; rewrite mulr_sumr [LHS]big_mkcond [RHS]big_mkcond; apply: eq_big_seq => A setA.
rewrite /least /predD /SimplPred /pred_of_simpl /fun_of_simpl /tops; case: (X A) => //.
have [_] := regularP regular lt_ir setA; case: is_top => [->//|_]; last by rewrite if_same.
by rewrite -[shape_size _]/(size A); case: eqP => // ->.
Qed.

Theorem light_in_tail X i : 0 < whole -> all is_possible (profile r X) -> (i < r)%N ->
  lighter r least (fun s => whole * rho s) i X -> is_light r m t X.
Proof.
move=> whole_gt0 /possibleP possible lt_ir is_lighter y M y_ge0 light.
set V := with_factors _ _ _ _.
have V_ge0 s : 0 <= V s by rewrite mulr_ge0 ?ler0n.
have beta n : weigh V (tops n) = y n * tau t n.
  rewrite -weighZ; apply: eq_weigh => A _ /andP[_ /eqP sizeA].
  by rewrite /V /with_factors -[shape_size _]/(size A) sizeA.
have beta_le n : (n < r)%N -> y n * tau t n <= M.
  by move=> lt_nr; rewrite -beta (le_trans _ (light n lt_nr)) // weigh_part //; apply: tops_part.
have at_most (Y : pred (seq cell)) : {in sets, forall A, Y A -> is_possible (shape_of r A)} ->
    whole * weigh V Y <= M * weigh rho Y.
  move=> possibleY; rewrite -!weighZ weigh_le // => A setA /(possibleY A setA)/(weight_le setA) le.
  rewrite mulrCA (le_trans (ler_wpmul2l (y_ge0 _) le)) // mulrA ler_wpmul2r ?rho_ge0 //.
  exact/beta_le/(size_pred setA).1.
have without_tops f :
    weigh f (candidate i) - weigh f (tops i) = weigh f (predD (candidate i) (tops i)).
  rewrite weigh_difference [X in _ - X]big1_seq ?subr0 // => A /andP[/andP[+ top] setA].
  by rewrite tops_part.
rewrite -[leLHS](subrK (weigh V (candidate i))) weigh_difference addrC addrA.
apply: (@tail_inequality whole M (y i * tau t i)%R (eta i) (weigh rho (predD (tops i) X))) => //.
- rewrite sumr_ge0 => [|A _]; last exact: rho_ge0.
  by rewrite -(rho_of_tops lt_ir) (weigh_part rho_ge0) // => A _ /andP[].
- exact: light.
- rewrite -ler_subl_addl (mulrC _ whole) -mulrBr -beta /eta -{2}(rho_of_tops lt_ir) !without_tops.
  by apply: at_most => A setA /andP[_ /(regularP regular lt_ir setA).1].
- have M_ge0 : 0 <= M by rewrite (le_trans _ (beta_le i lt_ir)) // mulr_ge0 ?tau_ge0.
  rewrite -weigh_least // (le_trans _ (ler_wpmul2l M_ge0 is_lighter)) // weighZ (mulrCA M).
  by rewrite ler_pmul2l // at_most // => A setA /andP[_]; apply: possible.
apply: (@le_trans _ _ (whole * weigh V (predD (tops i) X))).
  rewrite -(weighZ _ _ rho) -(weighZ _ _ V) weigh_le //
    => A setA /andP[_ /[dup] top /andP[_ /eqP sizeA]].
  by rewrite [leRHS]mulrCA (top_weight lt_ir) // -[shape_size _]/(size A) sizeA -mulrA.
by rewrite ler_pmul2l // weigh_part // => A setA /andP[lacks /(tops_part lt_ir setA) ?]; apply/andP.
Qed.

End Tail.

Theorem tail_sound r least_m x t0 t brackets X : (r <= least_m)%N -> (t0 <= t)%N ->
  candidates_are_regular r -> all (passes_test r ^~ X) brackets ->
  tail_covered r least_m (tallies_of r) brackets t0 -> is_light r (least_m + x) t X.
Proof.
move=> le_rm le_t regular passed; pose m := (least_m + x)%N; rewrite /tail_covered.
set totals := mkseq (top_total _ _ _ _) r; set whole' := pprod _ _.
set others' := mkseq (fun n => pprod _ _) r; set kept := mkseq (fun i => psub _ _) r.
have topsE n : n \in iota 0 r -> value x%:R (nth [::] totals n) = tau r m t0 n.
  rewrite mem_iota => lt_nr; rewrite nth_mkseq // value_total [RHS]big_mkcond.
  apply: eq_big_seq => A setA; rewrite /comp /on_top /of_size /tops -[shape_size _]/(size A).
  by case: is_top; case: eqP; rewrite ?value_plain_set.
have wholeE : value x%:R whole' = whole r m t0 by rewrite value_pprod; apply: eq_big_seq.
have rhoE A : A \in small_sets r (cells r r) -> let s := shape_of r A in
    value x%:R (pmul (plain r least_m t0 s) (nth [::] others' (shape_size s).-1)) = rho r m t0 s.
  move=> setA s; have [lt_r _] := size_pred setA.
  rewrite value_pmul value_plain_set // nth_mkseq // value_pprod.
  by congr (_ * _); apply: eq_big_seq => n /mem_rem/topsE.
case/andP=> /(positiveP (ler0n _ x)); rewrite wholeE => whole_gt0.
case/(covered_sound x le_rm regular passed) => _ possible [i lt_ir is_lighter].
apply: (light_in_tail _ le_t regular whole_gt0 possible lt_ir); first by rewrite /m; lia.
congr (_ <= _): is_lighter; apply: eq_weigh => A setA _; rewrite /comp.
  by rewrite value_pmul wholeE rhoE.
rewrite /on_top /least; case: ifP => // _; have [lt_r _] := size_pred setA.
rewrite value_pmul rhoE // nth_mkseq // !value_psub wholeE value_of_candidate //.
by congr ((_ - (_ - _)) * _); apply: eq_weigh => B /rhoE.
Qed.
