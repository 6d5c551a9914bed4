(** The checker of duals is sound. The steps show that each board passes the test of each settled
    bracket. So each board is light, and the family is the mean of its boards. *)
From mathcomp Require Import all_ssreflect zify.
From Combrpca Require Import Statements.
From Combrpca.Conjecture Require Import Shifting Matching Shadow Reduction.
From Combrpca.Conjecture Require Checker Soundness.
From Combrpca.Boards Require Import Traces Blocks.
From Combrpca.Duals Require Import Weightings DualChecker Weighing Corners Tail RealBoards.
From Combrpca.Duals Require Import CaseSoundness Symmetries StepSoundness LightFamily.
Set Implicit Arguments.
Unset Strict Implicit.

Lemma follow_all_ends r least_k tail (holds : progress -> Prop) position st steps :
  (forall st step st', follow r st step = inl st' -> holds st -> holds st') ->
  follow_all r least_k tail position st steps = EveryK -> holds st ->
  exists2 last_st, holds last_st & finish r least_k tail last_st = EveryK.
Proof.
move=> kept; elim: steps position st => [|step steps IH] position st /=; first by exists st.
by case next: follow => [st'|//] /IH + /(kept _ _ _ next).
Qed.

Lemma finish_covers r least_k tail st : finish r least_k tail st = EveryK ->
  [/\ forall t, t < tail -> corners_covered r least_k.-1 (tallies_of r) (settled st) t,
      tail_covered r least_k.-1 (tallies_of r) (settled st) tail
    & forall k, 1 < k < least_k -> k \in settled_k st].
Proof.
rewrite /finish; case: (open_cases st) => //; case corners: (filter _ _) => //.
case: tail_covered => //; case small: (filter _ _) => // _; split=> // [t|k] within.
  by have := in_nil t; rewrite -corners mem_filter mem_iota within andbT; case: corners_covered.
have := in_nil k; rewrite -small mem_filter mem_iota; case: (k \in _) => //=; lia.
Qed.

Lemma follow_small r st step st' : follow r st step = inl st' ->
  {in settled_k st, forall k, conjecture_1 r k} -> {in settled_k st', forall k, conjecture_1 r k}.
Proof.
case: st => ks brackets b open; rewrite /follow /has_trees; case: step => [k trees|b'|step].
- case checked: Checker.check => // -[<-] older k' /predU1P[->|/older//].
  exact: Soundness.check_all_sound checked.
- by case: open => // -[<-].
by case: open => // c rest; case: divide => // cases [<-].
Qed.

Theorem check_duals_sound r least_k tail steps :
  check_duals r least_k tail steps = EveryK -> forall k, 1 < k -> conjecture_1 r k.
Proof.
rewrite /check_duals; case: andP => // -[/andP[r_gt1 lt_rk] regular] accepted k k_gt1.
have [small|large] := ltnP k least_k.
  have [//|st proved /finish_covers[_ _ covers]] := follow_all_ends (@follow_small r) accepted.
  by apply/proved/covers; rewrite k_gt1.
have [x ->] : exists x, k = (least_k.-1 + x).+1 by exists (k - least_k); lia.
set m := _ + x => d t; have le_r : r <= least_k.-1 by lia.
have le_rm : r <= m by rewrite /m; lia.
have def_h : (r * m + r.-1).+1 = r * m.+1 by lia.
have [few|] := ltnP d (r * m.+1); first exact: small_d (ltnW r_gt1) _ few.
rewrite -def_h => /ltnW le_hd F0 sizeF0 /(may_be_shifted sizeF0)[F [shiftedF sizeF validF <-]].
have sparse_traces := traces_sparse def_h (no_matching (shadow_admissible shiftedF validF)).
apply: (may_be_blocked r_gt1 (@traces_closed r _ d F) sparse_traces)
  => -[T [D [Bs [extends has_blocks]]]].
have boards := real_board le_rm has_blocks.
have [//|st [settled_closed _]] := follow_all_ends (follow_tests le_rm boards) accepted.
case/finish_covers=> corners in_tail _.
apply: (light_family r_gt1 le_rm le_hd has_blocks sizeF extends) => pi.
have passed : all (passes_test r ^~ (board_of T D Bs pi)) (settled st).
  by apply: sub_all settled_closed => b /closedP; apply; apply: every_board_sound.
have [/corners|le_t] := ltnP t tail; last exact: tail_sound in_tail.
by apply: corners_sound; rewrite ?(ltnW r_gt1).
Qed.
