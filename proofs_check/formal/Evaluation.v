(* Ways to evaluate the definitions of Statements.v, which Coq cannot run as they stand.
   The tests use them to compare these definitions with the Python package. No theorem needs them.
   A set is given as a list of numbers, and a matrix as a list of rows. *)
From mathcomp Require Import all_ssreflect all_algebra.
From Combrpca Require Import Statements.
Import Order.Theory GRing.Theory Num.Theory.
Implicit Types (A B : seq nat) (sets parts : seq (seq nat)).
Local Notation "[ 'in' A ]" := (fun x => x \in A).

Definition set_of d A := [set x : 'I_d | val x \in A].
Definition family_of d sets := [set S in map (set_of d) sets].

Lemma card_by_count d (p : pred nat) : #|[set x : 'I_d | p x]| = count p (iota 0 d).
Proof. by rewrite -sum1dep_card -(big_mkord p (fun=> 1)) sum1_count /index_iota subn0. Qed.

Lemma forall_by_all d (p : pred nat) : reflect (forall x : 'I_d, p x) (all p (iota 0 d)).
Proof.
apply: (iffP allP) => holds x; first by apply: holds; rewrite mem_iota /=.
by rewrite mem_iota => /= xd; apply: (holds (Ordinal xd)).
Qed.

(** Membership in F_i. *)

Definition in_candidate d s k t i A :=
  (count [in A] (iota 0 d) == s) && (t + i <= count [pred x in A | x < i * k - 1] (iota 0 d)).

Lemma in_candidateE d s k t i A : (set_of d A \in candidate d s k t i) = in_candidate d s k t i A.
Proof.
rewrite inE /in_candidate -!card_by_count; congr (_ && (_ <= _)).
by apply: eq_card => x; rewrite !inE.
Qed.

(** A search through all parts of the members. *)

Fixpoint sublists A := if A is x :: B then map (cons x) (sublists B) ++ sublists B else [:: [::]].

Lemma filter_in_sublists p A : filter p A \in sublists A.
Proof. by elim: A => //= x A IH; case: ifP; rewrite mem_cat ?(map_f _ IH) ?IH ?orbT. Qed.

Section Search.
Variable d : nat.

Definition inside A B := all (fun x => (x \in A) ==> (x \in B)) (iota 0 d).
Definition apart A B := all (fun x => (x \in A) ==> (x \notin B)) (iota 0 d).

Lemma insideE A B : inside A B = (set_of d A \subset set_of d B).
Proof. by apply/forall_by_all/subsetP => holds x; have := holds x; rewrite !inE => /implyP. Qed.

Lemma apartE A B : apart A B = [disjoint set_of d A & set_of d B].
Proof.
rewrite disjoints_subset.
by apply/forall_by_all/subsetP => holds x; have := holds x; rewrite !inE => /implyP.
Qed.

Definition parts_of r sets :=
  [seq A <- sublists (iota 0 d) | (count [in A] (iota 0 d) == r) && has (inside A) sets].

Definition list_of (P : {set 'I_d}) := [seq x <- iota 0 d | x \in map val (enum P)].

Lemma list_ofK : cancel list_of (set_of d).
Proof.
move=> P; apply/setP => x.
by rewrite inE mem_filter (mem_map val_inj) mem_enum mem_iota /= ltn_ord andbT.
Qed.

Fixpoint can_choose k parts :=
  if k is k'.+1 then has (fun A => can_choose k' (filter (apart A) parts)) parts else true.

Lemma can_chooseP k parts :
  reflect (exists chosen, [/\ size chosen = k, all [in parts] chosen & pairwise apart chosen])
          (can_choose k parts).
Proof.
have all_filtered A others chosen :
    all [in filter (apart A) others] chosen = all (apart A) chosen && all [in others] chosen.
  by rewrite -all_predI; apply: eq_all => B; rewrite /= mem_filter.
elim: k parts => [|k IH] parts; first by left; exists [::].
apply: (iffP hasP) => [[A Ain /IH[chosen [<- + rest]]]|[[|A chosen] [] //= [sizeK]]].
  by rewrite all_filtered => /andP[fresh among]; exists (A :: chosen); rewrite /= Ain fresh.
case/andP=> Ain among /andP[fresh rest]; exists A => //.
by apply/IH; exists chosen; rewrite all_filtered fresh.
Qed.

Lemma matchableP r k sets :
  reflect (matchable d r k (family_of d sets)) (can_choose k (parts_of r sets)).
Proof.
apply: (iffP (can_chooseP _ _)) => [[chosen [<- /(all_nthP [::]) among /(pairwiseP [::]) pairs]]|].
  pose P (l : 'I_(size chosen)) := set_of d (nth [::] chosen l).
  have /fin_all_exists[S parts] l :
      exists S, [/\ S \in family_of d sets, P l \subset S & #|P l| = r].
    move: (among l (ltn_ord l)); rewrite /= mem_filter -card_by_count -andbA.
    by case/and3P=> /eqP sizeP /hasP[B Bin]; exists (set_of d B); rewrite inE map_f -?insideE.
  exists S, P; split=> // l l'; rewrite neq_ltn => /orP[] before; last rewrite disjoint_sym;
    by rewrite -apartE pairs ?inE.
case=> S [P [parts pairs]]; exists [seq list_of (P l) | l <- enum 'I_k].
split; first by rewrite size_map size_enum_ord.
  apply/allP => _ /mapP[l _ ->]; have [/[!inE] /mapP[B Bin ->] PB sizeP] := parts l.
  rewrite /= mem_filter filter_in_sublists -card_by_count -/(set_of d _) list_ofK sizeP eqxx andbT.
  by apply/hasP; exists B; rewrite // insideE list_ofK.
rewrite pairwise_map; have := enum_uniq 'I_k; rewrite uniq_pairwise; apply: sub_pairwise => l l' /=.
by rewrite apartE !list_ofK; apply: pairs.
Qed.

End Search.

(** A rational witness u, with its coefficients c in the rows. *)

Local Open Scope ring_scope.

Definition matrix_of k d (rows : seq (seq rat)) := \matrix_(l < k, i < d) (nth [::] rows l)`_i.

Definition sum_below n (f : nat -> rat) := foldr +%R 0 (map f (iota 0 n)).

Lemma sum_belowE n f : sum_below n f = \sum_(i < n) f i.
Proof. by rewrite /sum_below foldrE big_map -(big_mkord xpredT) /index_iota subn0. Qed.

Lemma norm1_row d (u : seq rat) : norm1 _ d (\row_i u`_i) = sum_below d (fun i => `|u`_i|).
Proof. by rewrite sum_belowE; apply: eq_bigr => i _; rewrite mxE. Qed.

Definition in_span k d (rows : seq (seq rat)) (c u : seq rat) :=
  all (fun i => u`_i == sum_below k (fun l => c`_l * (nth [::] rows l)`_i)) (iota 0 d).

Lemma in_span_sub k d rows c u : in_span k d rows c u -> (\row_i u`_i <= matrix_of k d rows)%MS.
Proof.
move/forall_by_all=> spanned; apply/submxP; exists (\row_l c`_l); apply/rowP => i.
by rewrite !mxE (eqP (spanned i)) sum_belowE; apply: eq_bigr => l _; rewrite !mxE.
Qed.

Definition is_witness k d rows (t : rat) A c (u : seq rat) :=
  [&& in_span k d rows c u, sum_below d (fun i => `|u`_i|) == 1
    & 2%:R^-1 <= sum_below d (fun i => if (i \in A) && (`|u`_i| <= t^-1) then `|u`_i| else 0)].

Lemma witness_is_dominant k d rows t A c u :
  is_witness k d rows t A c u -> dominant _ k d (matrix_of k d rows) t (set_of d A).
Proof.
case/and3P=> /in_span_sub uU /eqP unit /[!sum_belowE] heavy; exists (\row_i u`_i).
by split; rewrite ?norm1_row // big_mkcond; under eq_bigr do rewrite inE mxE.
Qed.

(** A corruption e and an optimum u, with signs z that prove it optimal. *)

Definition is_error k d (rows : seq (seq rat)) (t : rat) A (c u e z : seq rat) :=
  [&& in_span k d rows c u, t <= sum_below d (fun i => `|u`_i|),
      all (fun i => [&& `|e`_i| <= (i \in A)%:R, `|z`_i| <= 1
                      & `|u`_i - e`_i| == (u`_i - e`_i) * z`_i]) (iota 0 d)
    & all (fun l => sum_below d (fun i => (nth [::] rows l)`_i * z`_i) == 0) (iota 0 k)].

Lemma error_is_possible k d rows t A c u e z :
  is_error k d rows t A c u e z -> can_err _ k d (matrix_of k d rows) t (set_of d A).
Proof.
case/and4P=> /in_span_sub uU large /forall_by_all/(_ _)/and3P entries /forall_by_all normal.
exists (\row_i e`_i), (\row_i u`_i); split=> // [i||v vU].
- by rewrite mxE inE; case: (entries i).
- by rewrite norm1_row.
have along (w : 'rV_d) : (w <= matrix_of k d rows)%MS ->
    \sum_i (w 0 i - e`_i) * z`_i = - \sum_(i < d) e`_i * z`_i.
  case/submxP=> a ->; under eq_bigr do rewrite mulrBl mxE mulr_suml.
  rewrite sumrB exchange_big big1 ?sub0r // => l _; under eq_bigr do rewrite mxE -mulrA.
  by have /eqP := normal l; rewrite sum_belowE -mulr_sumr => ->; rewrite mulr0.
have -> : norm1 _ d (\row_i u`_i - \row_i e`_i) = \sum_i (v 0 i - e`_i) * z`_i.
  rewrite along // -(along _ uU); apply: eq_bigr => i _.
  by rewrite !mxE; case: (entries i) => _ _ /eqP.
apply: ler_sum => i _; rewrite !mxE; apply: le_trans (ler_norm _) _.
by rewrite normrM ler_pimulr //; case: (entries i).
Qed.
