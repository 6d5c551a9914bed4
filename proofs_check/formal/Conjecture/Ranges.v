(** Rule 4: one test for a whole range of d.

    span       a value of t, and an interval of d that may have no end
    range      a span, and the index i of the F_i to compare with
    test_of    the polynomials of a range: |F_i|, and C(d - n + m, m) for each run m
    passes     the weights A_m, less half of what pairs save, stay below |F_i| *)
From Coq Require Import ZArith.
From mathcomp Require Import all_ssreflect zify.
From Combrpca.Conjecture Require Import Reduction CandidateSize Polynomial.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope Z_scope.

Record span := Span { slack : nat; low : Z; high : option Z }.
Record range := Range { range_span :> span; index : nat }.
Record test := Test { test_span :> span; limit : seq Z; runs : seq (seq Z) }.

Definition reaches (bound : option Z) d := if bound is Some b then d <=? b else true.

Definition covers t d (s : span) := [&& slack s == t, low s <=? d%:Z & reaches (high s) d%:Z].

(* Put d = (low + slope y) / z with z = 1 + z_slope y. *)
Definition slope s := if high s is Some b then b else 1.
Definition z_slope s := if high s is Some _ then 1 else 0.

(* D! z^D C(d - h, e), as a polynomial in y. *)
Fixpoint binomial_in_y s (h e D : nat) :=
  if D is j.+1 then
    (if (j < e)%N then times (low s - (h + j)%:Z) (slope s - (h + j)%:Z * z_slope s)
     else times D%:Z (D%:Z * z_slope s)) (binomial_in_y s h e j)
  else [:: 1].

Lemma size_binomial_in_y s h e D : size (binomial_in_y s h e D) = D.+1.
Proof. by elim: D => //= D IH; case: ifP; rewrite size_times IH. Qed.

(* To reach the end of an interval without a limit, write y = v / u and allow u = 0. *)
Lemma parameters t d s : covers t d s -> exists u v,
  [/\ 0 <= u, 0 <= v, 0 < u + z_slope s * v & low s * u + slope s * v = (u + z_slope s * v) * d%:Z].
Proof.
rewrite /covers /slope /z_slope /reaches; case: (high s) => [b|] /and3P[_ ge_low le_b].
  have [eq_ab|neq_ab] := Z.eq_dec (low s) b; first by exists 1, 0; split; lia.
  by exists (b - d%:Z), (d%:Z - low s); split; lia.
by exists 1, (d%:Z - low s); split; lia.
Qed.

Section Homogeneous.
Variables u v : Z.

Definition power D j := u ^ (D - j)%:Z * v ^ j%:Z.

Lemma eval_times D a b p :
  size p = D.+1 -> eval (power D.+1) (times a b p) = (a * u + b * v) * eval (power D) p.
Proof.
move=> size_p; rewrite eval_padd [eval _ (0 :: _)]/= !eval_scale.
rewrite (@eval_multiple u _ (power D)); first rewrite [X in b * X](@eval_multiple v _ (power D)).
- lia.
- by move=> j _; rewrite /power subSS Nat2Z.inj_succ Z.pow_succ_r; lia.
by move=> j; rewrite size_p ltnS /power => /subSn->; rewrite Nat2Z.inj_succ Z.pow_succ_r; lia.
Qed.

Lemma eval_binomial_in_y s d z h e D :
  z = u + z_slope s * v -> low s * u + slope s * v = z * d%:Z -> (h <= d)%N ->
  eval (power D) (binomial_in_y s h e D) = z ^ D%:Z * D`!%:Z * 'C(d - h, minn e D)%:Z.
Proof.
move=> def_z def_d le_hd; elim: D => [|D IH]; first by rewrite minn0 bin0.
rewrite /binomial_in_y -/binomial_in_y [in _ ^ _]Nat2Z.inj_succ Z.pow_succ_r ?factS; last lia.
case: (ltnP D e) IH => [lt_De|le_eD] IH; rewrite eval_times ?size_binomial_in_y // IH; last first.
  by rewrite (minn_idPl (leqW le_eD)); move: (z ^ _) => w; rewrite def_z; lia.
have -> : (low s - (h + D)%:Z) * u + (slope s - (h + D)%:Z * z_slope s) * v
          = z * ((d - h)%:Z - D%:Z).
  by rewrite (Nat2Z.inj_sub _ _ (leP le_hd)) !Z.mul_sub_distr_l -def_d def_z; lia.
have step : ((d - h)%:Z - D%:Z) * 'C(d - h, D)%:Z = (D.+1 * 'C(d - h, D.+1))%:Z.
  rewrite mul_bin_left; have [/bin_small->|] := ltnP (d - h) D; first lia.
  by move: (d - h)%N => x le_Dx; rewrite Nat2Z.inj_mul; congr Z.mul; lia.
rewrite (minn_idPr lt_De); move: (z ^ _) (d - h)%N step => w x.
by move/(congr1 (Z.mul (z * w * D`!%:Z))); lia.
Qed.

End Homogeneous.

Section Tests.
Variables r k : nat.
Local Notation n := (r * k)%N.

Definition proper_range (g : range) :=
  [&& (slack g < n - r)%N, n%:Z <=? low g, reaches (high g) (low g) & (0 < index g <= r)%N].

Definition test_of (g : range) :=
  let h := (index g * k - 1)%N in
  let members e := scale (binZ h%:Z (r + slack g - e)) (binomial_in_y g h e r.-1) in
  Test g (combine members (r - index g).+1) (mkseq (fun m => binomial_in_y g (n - m) m r.-1) r).

Definition passes (x : test) (A : seq Z) saved :=
  let run m := nth [::] (runs x) m in
  let room := padd (scale 2 (limit x)) (scale saved (run 0%N)) in
  all (Z.leb 0) (padd room (combine (fun m => scale (-2 * A`_m) (run m)) r)).

(* W(d) of Rule 3. *)
Definition total_weight d (A : nat -> Z) := \sum_(m < r) (A m * 'C(d - n + m, m)%:Z).

Theorem rule_4 g t d A saved : proper_range g -> covers t d g -> passes (test_of g) A saved ->
  2 * total_weight d (nth 0 A) - saved <= 2 * (conjectured r k t d)%:Z.
Proof.
case/and4P=> lt_t le_low _ i_in cov; have [u [v [u_ge0 v_ge0 z_gt0 def_d]]] := parameters cov.
case/and3P: cov => /eqP def_t le_d _; set z := u + _ in z_gt0 def_d.
have le_nd : (n <= d)%N by lia.
have le_rn : (r <= n)%N by lia.
have le_hd : (index g * k - 1 <= d)%N by clear -i_in le_nd; nia.
pose c := z ^ r.-1%:Z * r.-1`!%:Z.
have c_gt0 : 0 < c by apply: Z.mul_pos_pos; [apply: Z.pow_pos_nonneg|have := fact_gt0 r.-1]; lia.
have value h e : (h <= d)%N -> (e < r)%N ->
    eval (power u v r.-1) (binomial_in_y g h e r.-1) = c * 'C(d - h, e)%:Z.
  by move=> le_h lt_e; rewrite (eval_binomial_in_y _ _ _ def_d) // (minn_idPl _) //; lia.
have run m : (m < r)%N ->
    eval (power u v r.-1) (nth [::] (runs (test_of g)) m) = c * 'C(d - n + m, m)%:Z.
  by move=> lt_mr; rewrite nth_mkseq // value //; [congr (_ * 'C(_, _)%:Z)|]; lia.
have power_ge0 j : 0 <= power u v r.-1 j by apply: Z.mul_nonneg_nonneg; apply: Z.pow_nonneg.
move/(eval_ge0 power_ge0); rewrite !eval_padd !eval_scale run ?bin0; last lia.
set weighed := combine (fun m => scale (-2 * _) _) r.
have -> : eval (power u v r.-1) weighed = -2 * c * total_weight d (nth 0 A).
  by rewrite eval_combine Zsum_mul; apply: eq_bigr => m _; rewrite eval_scale run //; lia.
have := leq_trans (candidate_size t (proj2 (andP i_in)) le_hd) (candidate_le k t d i_in).
set size_i := (\sum_(e < _) _)%N.
have -> : eval (power u v r.-1) (limit (test_of g)) = c * size_i%:Z.
  rewrite eval_combine Zsum_nat Zsum_mul; apply: eq_bigr => e _.
  by rewrite eval_scale binZE value ?def_t //; have := ltn_ord e; clear -i_in; lia.
by move: c c_gt0 size_i (total_weight _ _) (conjectured _ _ _ _) {value run}; clear; nia.
Qed.

End Tests.
