(** Step 3 of the reduction: fold the sets of 0, ..., n + e - 1 into 0, ..., n - 1.
    A set with run m has C(e + m, m) sets that fold onto it. *)
From mathcomp Require Import all_ssreflect zify.
From Combrpca.Conjecture Require Import Sets.
Set Implicit Arguments.
Unset Strict Implicit.

Fixpoint fold n T := if T is x :: T' then minn x n.-1 :: fold n.-1 T' else [::].

Lemma fold_below n T : below (fold n T) T.
Proof. by elim: T n => //= x T IH n; rewrite geq_minl IH. Qed.

Lemma fold_id m n T : m <= n -> path gtn m T -> fold n T = T.
Proof.
elim: T m n => //= x T IH m n le_mn /andP[lt_xm /IH->]; first congr cons; lia.
Qed.

Lemma fold_sorted n T : size T <= n -> sorted gtn T -> sorted gtn (fold n T).
Proof.
case: T => //= x T; elim: T n x => //= y T IH n x lt_Tn /andP[lt_yx /IH->]; lia.
Qed.

Lemma last_fold n x T : last n (fold n (x :: T)) = minn (last x T) (n - (size T).+1).
Proof. by elim: T n x => [|y T IH] n x /=; rewrite ?subn1 // [LHS](IH n.-1); lia. Qed.

Lemma hockey_stick e m : \sum_(0 <= j < e.+1) 'C(j + m, m) = 'C(e + m.+1, m.+1).
Proof.
elim: e => [|e IH]; first by rewrite big_nat1 !binn.
by rewrite big_nat_recr // IH [in RHS]addSn binS addSnnS.
Qed.

Theorem sum_fold r n e (f g : seq nat -> nat) :
  r <= n -> {in sets r (n + e), forall T, f T <= g (fold n T)} ->
  \sum_(T <- sets r (n + e)) f T <= \sum_(T <- sets r n) g T * 'C(e + run n T, run n T).
Proof.
elim: r n e f g => [|r IH] n e f g; first by rewrite !big_seq1 bin0 muln1 => _; apply.
case: n => // n le_rn le_fg; rewrite !sum_sets [leqRHS]big_nat_recr // addSnnS in le_fg *.
have {}le_fg x T : x < n + e.+1 -> T \in sets r x -> f (x :: T) <= g (minn x n :: fold n T).
  by rewrite mem_sets => lt_x /andP[sT pT]; apply: le_fg; rewrite mem_sets /= eqSS sT lt_x.
rewrite (big_cat_nat _ _ _ (leq0n n) (leq_addr _ _)); apply: leq_add.
  rewrite !big_nat; apply: leq_sum => x /andP[_ lt_xn]; rewrite !big_seq; apply: leq_sum => T sT.
  rewrite run_cons eqSS ltn_eqF // bin0 muln1 (leq_trans (le_fg _ _ _ sT)) ?ltn_addr //.
  by move: sT; rewrite mem_sets (minn_idPl (ltnW lt_xn)) => /andP[_ /(fold_id (ltnW lt_xn))->].
under [leqRHS]eq_bigr do rewrite run_cons eqxx -hockey_stick big_distrr.
rewrite [leqRHS]exchange_big -{1}[n]add0n big_addn addKn !big_nat /=; apply: leq_sum => j lt_je.
rewrite addnC; apply: IH => // T sT.
by rewrite (leq_trans (le_fg _ _ _ sT)) ?ltn_add2l // (minn_idPr (leq_addr _ _)).
Qed.
