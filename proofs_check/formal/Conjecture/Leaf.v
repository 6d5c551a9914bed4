(** Rules 3, 5 and 6: when a leaf closes.

    allowed           a list of r families: those with run 0, with run 1, and so on
    within G allowed  every member of G is allowed
    conflict G p      one of the two sets of the pair p is missing from G
    closes            the leaf passes one test *)
From Coq Require Import ZArith.
From mathcomp Require Import all_ssreflect zify.
From Combrpca.Conjecture Require Import Sets Matching Reduction Averaging Polynomial Ranges Family.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope Z_scope.

Record pair := Pair { first_set : seq nat; second_set : seq nat; amount : Z }.

Lemma nth_map_default (A B : Type) (f : A -> B) x y s i :
  f x = y -> nth y (map f s) i = f (nth x s i).
Proof. by move=> <-; elim: s i => [|a s IH] [|i] /=. Qed.

Lemma sum_subset (I : eqType) (s s' : seq I) f :
  uniq s -> {subset s <= s'} -> (\sum_(i <- s) f i <= \sum_(i <- s') f i)%N.
Proof.
elim: s s' => [|i s IH] s' /=; first by rewrite big_nil.
case/andP=> new_i uniq_s sub; rewrite big_cons (big_rem i (sub _ (mem_head _ _))) leq_add2l.
apply: IH => // j sj; have: j \in s' by rewrite sub // inE sj orbT.
rewrite (perm_mem (perm_to_rem (sub _ (mem_head _ _)))) => /predU1P[eq_ji|//].
by rewrite -eq_ji sj in new_i.
Qed.

(* Summation by parts. *)
Lemma sum_by_parts (e c : nat -> Z) r :
  (forall j, (j <= r)%N -> 0 <= e j) -> 0 <= c 0%N -> (forall j, c j <= c j.+1) ->
  0 <= \sum_(m < r) ((e m - e m.+1) * c m) + e r * c r.
Proof.
move=> e_ge0 c_ge0 c_rises; elim: r e_ge0 => [|r IH] e_ge0.
  by rewrite big_ord0; have := e_ge0 0%N isT; nia.
have := IH (fun j le_jr => e_ge0 j (leqW le_jr)); rewrite big_ord_recr /=.
by have := e_ge0 _ (leqnn _); have := c_rises r; move: (\sum_(m < r) _); clear; nia.
Qed.

Section Leaf.
Variables r k : nat.
Local Notation n := (r * k)%N.

Definition tail (A : seq Z) j :=
  Z.min (total [seq A`_m | m <- iota j (r - j)]) (k.-1%:Z * binZ (n - j.+1)%:Z (r - j.+1)).

Definition capped A := mkseq (fun m => tail A m - tail A m.+1) r.

Definition charge m T a (loads : seq load) :=
  if Nat.eqb (run n T) m then (rev T, a) :: loads else loads.

Definition loads_with_run m :=
  foldl (fun loads p =>
    charge m (first_set p) (amount p) (charge m (second_set p) (amount p) loads)) [::].

Definition pairs_fit t d allowed pairs :=
  all (fun m =>
    let ways := 2 * binZ (d - n%:Z + m%:Z) m in
    bears (fun K => ways * binZ (head 0%N K)%:Z t) (nth Empty allowed m) (loads_with_run m pairs))
    (iota 0 r).

Definition one_case (s : span) := if high s is Some b then low s =? b else false.

Definition closes allowed pairs (all_moments : seq (seq Z)) (x : test) :=
  let A := [seq p`_(slack x) | p <- all_moments] in
  if pairs is [::] then passes r x (if slack x is 0%N then capped A else A) 0
  else [&& one_case x, pairs_fit (slack x) (low x) allowed pairs
         & passes r x A (total (map amount pairs))].

Variable G : pred (seq nat).
Hypothesis noG : unmatched k G.

Definition within allowed :=
  (forall m, counted (nth Empty allowed m)) /\
  {in sets r n, forall T, G T -> rev T \in members (nth Empty allowed (run n T))}.

Definition conflict p :=
  [&& 0 <=? amount p, (run n (first_set p) < r)%N, (run n (second_set p) < r)%N
    & ~~ (G (first_set p) && G (second_set p))].

Let missing K := ~~ G (rev K).

Section Case.
Variables (t d : nat) (allowed : seq family).
Hypothesis withinG : within allowed.

Let A := [seq p`_t | p <- map moments allowed].
Let lost m := \sum_(K <- members (nth Empty allowed m) | missing K) 'C(head 0%N K, t)%:Z.
Let shareG m := (share r k t G m)%:Z.

Lemma weightE : (weight r k t d G)%:Z = total_weight r k d shareG.
Proof. by rewrite weight_by_run // Zsum_nat; apply: eq_bigr => m _; rewrite Nat2Z.inj_mul. Qed.

Lemma share_allowed m : shareG m + lost m <= A`_m.
Proof.
have [countedF memF] := withinG.
rewrite /A -map_comp (@nth_map_default _ _ _ Empty) /comp momentsE ?big_nil //.
rewrite [X in _ <= X](bigID (fun K => G (rev K))); apply: Zplus_le_compat_r.
rewrite -Zsum_nat; apply/inj_le/leP; rewrite /share -big_filter -[leqRHS]big_filter.
rewrite (eq_bigr (fun T => 'C(head 0%N (rev T), t))) => [|T _]; last first.
  by case/lastP: T => // T x; rewrite rev_rcons /least last_rcons.
rewrite -(big_map rev predT (fun K => 'C(head 0%N K, t))); apply: sum_subset.
  by rewrite (map_inj_uniq (can_inj revK)) filter_uniq ?sets_uniq.
move=> K /mapP[T]; rewrite !mem_filter => /andP[/andP[GT /eqP<-] sT] ->.
by rewrite revK GT memF.
Qed.

Lemma share_le m : shareG m <= A`_m.
Proof.
have := @share_allowed m; suff: 0 <= lost m by lia.
by apply: Zsum_ge0 => K; lia.
Qed.

Theorem rule_3 : (weight r k t d G)%:Z <= total_weight r k d (nth 0 A).
Proof. by rewrite weightE; apply: Zsum_le => m _; have := @share_le m; nia. Qed.

(* The sets that are missing carry every amount at least once. *)
Lemma amounts_carried pairs : all conflict pairs ->
  total (map amount pairs) <= \sum_(m < r) load_on missing (loads_with_run m pairs).
Proof.
have charged T a (loads : nat -> seq load) : (run n T < r)%N ->
    \sum_(m < r) load_on missing (charge m T a (loads m))
    = \sum_(m < r) load_on missing (loads m) + (if G T then 0 else a).
  move=> lt_run; rewrite !(bigD1 (Ordinal lt_run) (P := predT)) //= {1}/charge Nat.eqb_refl.
  rewrite (eq_bigr (fun m : 'I_r => load_on missing (loads m))) => [|m]; last first.
    by rewrite -val_eqE /charge /=; case: Nat.eqb_spec => // ->; rewrite eqxx.
  by rewrite {1}/load_on big_cons -/(load_on _ _) {1}/missing /= revK; case: (G T) => /=; lia.
elim/last_ind: pairs => [_|pairs p IH]; first by apply: Zsum_ge0 => m; rewrite /load_on big_nil.
rewrite all_rcons map_rcons /total foldl_rcons -/(total _).
case/andP=> /and4P[a_ge0 run1 run2 nG] /IH{}IH.
rewrite (eq_bigr _ (fun (m : 'I_r) _ => congr1 (load_on missing) (foldl_rcons _ _ _ _))).
rewrite (charged _ _ (fun m => charge m _ _ (loads_with_run m pairs))) //.
rewrite (charged _ _ (loads_with_run^~ pairs)) //.
by move: nG; case: (G _); case: (G _); lia.
Qed.

Theorem rule_5 pairs : (n <= d)%N -> all conflict pairs -> pairs_fit t d%:Z allowed pairs ->
  2 * (weight r k t d G)%:Z + total (map amount pairs) <= 2 * total_weight r k d (nth 0 A).
Proof.
move=> le_nd /amounts_carried carried /allP fit.
apply: Z.le_trans (proj1 (Z.add_le_mono_l _ _ _) carried) _.
rewrite weightE !Zsum_mul -big_split; apply: Zsum_le => m _.
have /fit : (m : nat) \in iota 0 r by rewrite mem_iota ltn_ord.
have -> : d%:Z - n%:Z + m%:Z = (d - n + m)%:Z by lia.
rewrite binZE; move: 'C(_, m) => c /(@bears_bound missing) bound.
have: load_on missing (loads_with_run m pairs) <= 2 * c%:Z * lost m.
  rewrite Zsum_mul; under [X in _ <= X]eq_bigr do rewrite -binZE.
  by apply: bound => K; rewrite binZE; lia.
by have := @share_allowed m; rewrite -[Zadd_comoid _ _]/(_ + _); nia.
Qed.

Theorem rule_6 : t = 0%N -> (weight r k t d G)%:Z <= total_weight r k d (nth 0 (capped A)).
Proof.
move=> t0; pose long j := count (fun T => G T && (j <= run n T)%N) (sets r n).
have longS j : (long j)%:Z = shareG j + (long j.+1)%:Z.
  rewrite -Nat2Z.inj_add plusE /share /long t0; congr (_%:Z).
  elim: (sets r n) => [|T s IH]; rewrite ?big_nil // big_cons /= IH bin0.
  by case: (G T) => //=; case: ltngtP => _; rewrite ?add0n ?addnA // [(_ + 1)%N]addnC.
have long_r : long r = 0%N.
  apply/eqP; rewrite -leqn0 leqNgt -has_count; apply/hasPn => T sT.
  by rewrite negb_and -ltnNge -implybE; apply/implyP/run_member.
have tail_r : tail A r = 0 by rewrite /tail subnn binZE /total [foldl _ _ _]/=; lia.
have long_le j : (j <= r)%N -> 0 <= tail A j - (long j)%:Z.
  rewrite leq_eqVlt => /predU1P[->|lt_jr]; first by rewrite tail_r long_r.
  apply/Z.le_0_sub/Z.min_glb; last first.
    by rewrite binZE -Nat2Z.inj_mul; apply/inj_le/leP/averaging_cap.
  rewrite totalE; move: (r - j)%N (subnKC (ltnW lt_jr)) => i; elim: i (j) => [|i IH] l.
    by rewrite addn0 big_nil => ->; rewrite long_r.
  by rewrite -addSnnS big_cons longS => /IH; apply: Z.add_le_mono (@share_le l).
pose c m := 'C(d - n + m, m)%:Z.
have c_rises m : c m <= c m.+1 by rewrite /c addnS binS; lia.
have := sum_by_parts long_le (Nat2Z.is_nonneg _ : 0 <= c 0%N) c_rises.
rewrite tail_r long_r Z.add_0_r weightE => /(Z.add_le_mono_r _ _ (total_weight r k d shareG)).
rewrite -big_split => /Z.le_trans; apply; apply: Zsum_le => m _.
by rewrite nth_mkseq // (longS m) /c -[Zadd_comoid _ _]/(_ + _); lia.
Qed.

End Case.

Theorem leaf_closes allowed pairs g t d :
  within allowed -> all conflict pairs -> proper_range r k g -> covers t d g ->
  closes allowed pairs (map moments allowed) (test_of r k g) ->
  (weight r k t d G <= conjectured r k t d)%N.
Proof.
move=> withinG conflicts proper cov; have rule_4 := rule_4 proper cov.
rewrite /closes [test_span _]/=; case/and3P: cov => /eqP-> le_d ge_d.
case: pairs conflicts => [_|p pairs conflicts].
  move/rule_4; have := @rule_3 t d _ withinG; have := @rule_6 t d _ withinG.
  by case: (t) => [/(_ erefl)|t' _]; lia.
case/and3P=> single fit /rule_4.
have def_d : low g = d%:Z by move: single ge_d; rewrite /one_case; case: (high g) => //= b; lia.
have le_nd : (n <= d)%N by case/and4P: proper; lia.
by rewrite def_d in fit; have := rule_5 withinG le_nd conflicts fit; lia.
Qed.

End Leaf.
