(* Every statement of Statements.v and MoreStatements.v, with its proof.
   The proofs are loaded and not imported, so each name below means what those two files say. *)
From mathcomp Require Import all_ssreflect all_algebra.
From Combrpca Require Bounds.Constraint Bounds.Theorem2 Bounds.Expected Families.Candidates.
From Combrpca Require Bounds.Threshold Families.Disjoint Pursuit.Nullspace Pursuit.Axes.
From Combrpca Require Conjecture.OneSet Conjecture.Instances Boards.EveryK Duals.DualSoundness.
From Combrpca Require Import Statements MoreStatements.

(** The error bounds of Statements.v. *)

Theorem lemma_9_holds : forall R k d U, lemma_9 R k d U.
Proof. exact: LargeError.large_error_is_dominant. Qed.

Theorem lemma_10_sharp_holds : forall R k d U, lemma_10_sharp R k d U.
Proof. exact: Constraint.few_turn_disjoint. Qed.

Theorem linear_tail_holds : forall R k d U, linear_tail R k d U.
Proof. exact: Tails.tail_is_linear. Qed.

Theorem factorial_tail_holds : forall R k d U, factorial_tail R k d U.
Proof. exact: Tails.tail_is_factorial. Qed.

Theorem theorem_2_holds : forall R k d U, theorem_2 R k d U.
Proof. exact: Theorem2.three_bounds. Qed.

(** MoreStatements.v. *)

Theorem candidates_valid_holds : candidates_valid.
Proof. exact: Candidates.candidate_not_matchable. Qed.

Theorem conjecture_1_one_set_holds : conjecture_1_one_set.
Proof. exact: OneSet.conjecture_at_one. Qed.

Theorem lemma_14_families_holds : lemma_14_families.
Proof. exact: Lemma14.unmatchable_is_small. Qed.

Theorem lemma_12_families_holds : lemma_12_families.
Proof. exact: Lemma12.packing_free_is_small. Qed.

Theorem lemma_10_reduction_holds : lemma_10_reduction.
Proof. exact: Lemma12.keep_private_parts. Qed.

Theorem dominance_monotone_holds : forall R k d U, dominance_monotone R k d U.
Proof. exact: LargeError.dominantW. Qed.

Theorem sensitivity_sum_holds : forall R k d U, sensitivity_sum R k d U.
Proof. exact: Sensitivities.sensitivities_sum_to_k. Qed.

Theorem dominant_weight_holds : forall R k d U, dominant_weight R k d U.
Proof. exact: Sensitivities.dominant_is_sensitive. Qed.

Theorem lemma_12_holds : forall R k d U, lemma_12 R k d U.
Proof. exact: Constraint.few_by_packings. Qed.

Theorem lemma_14_holds : forall R k d U, lemma_14 R k d U.
Proof. exact: Constraint.few_by_matchings. Qed.

Theorem theorem_2_sharp_holds : forall R k d U, theorem_2_sharp R k d U.
Proof. exact: Theorem2.sharper_three_bounds. Qed.

Theorem geometric_tail_holds : forall R k d U, geometric_tail R k d U.
Proof. exact: Theorem2.tail_is_geometric. Qed.

Theorem expected_error_holds : forall R k d U, expected_error R k d U.
Proof. exact: Expected.mean_is_linear. Qed.

Theorem corollary_3_holds : forall R k d U, corollary_3 R k d U.
Proof. exact: Expected.mean_of_appendix_a. Qed.

Theorem disjoint_count_holds : disjoint_count.
Proof. exact: Disjoint.few_without_disjoint. Qed.

Theorem largest_error_holds : forall R k d U, largest_error R k d U.
Proof. exact: Expected.error_is_small. Qed.

Theorem lemma_9_runs_holds : forall R k d U, lemma_9_runs R k d U.
Proof. exact: Threshold.error_within_threshold. Qed.

Theorem any_rate_witness_holds : forall R k d U, any_rate_witness R k d U.
Proof. exact: Threshold.witness_gains. Qed.

Theorem remark_1_holds : forall R k d U, remark_1 R k d U.
Proof. exact: Nullspace.same_values. Qed.

Theorem definition_7_holds : forall R k d U, definition_7 R k d U.
Proof. exact: Nullspace.no_set_is_1_dominant. Qed.

Theorem has_optimum_holds : forall R k d U, has_optimum R k d U.
Proof. exact: Optimum.optimum_exists. Qed.

Theorem theorem_8_holds : forall R k d U, theorem_8 R k d U.
Proof. exact: Nullspace.exact_recovery. Qed.

Theorem axes_error_holds : axes_error.
Proof. exact: Axes.error_on_axes. Qed.

(** Conjecture 1 for s - t = 3, and every k, d and t. *)

Theorem conjecture_1_3_holds : forall k, 1 < k -> conjecture_1 3 k.
Proof.
case=> [|[|[|[|n]]]] // _; [exact: Instances.pair_3_2 | exact: Instances.pair_3_3 |].
exact: EveryK.conjecture_from_four.
Qed.

(** Conjecture 1 from certificates. The tree checker is sound, whatever its steps: for a claim to
    all cases, and for each listed case t, a <= d <= b. *)

Theorem tree_checker_holds : forall r k steps,
  Checker.check r k None steps = Checker.Accepted -> conjecture_1 r k.
Proof. exact: Soundness.check_all_sound. Qed.

Theorem tree_checker_cases_holds : forall r k cases steps t a b d,
  Checker.check r k (Some cases) steps = Checker.Accepted ->
  List.In (Ranges.Span t a (Some b)) cases ->
  BinInt.Z.le a (BinInt.Z.of_nat d) /\ BinInt.Z.le (BinInt.Z.of_nat d) b ->
  forall F : {set {set 'I_d}}, (forall S, S \in F -> #|S| = r + t) -> ~ matchable d r k F ->
  #|F| <= \max_(1 <= i < r.+1) #|candidate d (r + t) k t i|.
Proof. exact: Soundness.check_cases_sound. Qed.

Theorem conjecture_1_3_3_holds : conjecture_1 3 3.
Proof. exact: Instances.pair_3_3. Qed.

Theorem conjecture_1_4_3_holds : conjecture_1 4 3.
Proof. exact: Instances.pair_4_3. Qed.

Theorem conjecture_1_4_4_holds : conjecture_1 4 4.
Proof. exact: Instances.pair_4_4. Qed.

(** So is the checker of duals. After extraction it checks the certificate for s - t = 4. *)

Theorem dual_checker_holds : forall r least_k tail steps,
  DualChecker.check_duals r least_k tail steps = DualChecker.EveryK ->
  forall k, 1 < k -> conjecture_1 r k.
Proof. exact: DualSoundness.check_duals_sound. Qed.
