(** More arithmetic of polynomials, which are lists of coefficients as in Conjecture/Polynomial.v.

    value x p        p at x
    falling p n      p (p - 1) ... (p - n + 1)
    positive p       p is plainly positive for x >= 0; so is -p if [negative p]
    determinant n M  that of the entries M i j, for i and j below n *)
From Coq Require Import ZArith.
From mathcomp Require Import all_ssreflect all_algebra ssrZ zify.
From Combrpca.Conjecture Require Import Polynomial.
Import Order.Theory GRing.Theory Num.Theory.
Set Implicit Arguments.
Unset Strict Implicit.

Notation polynomial := (seq Z).
Implicit Types (p q : polynomial) (x : Z).

Definition constant n := [:: Z.of_nat n].

Definition psub p q := padd p (scale (-1) q).

Fixpoint pmul p q := if p is c :: p' then padd (scale c q) (Z0 :: pmul p' q) else [::].

Definition psum (I : Type) (s : seq I) f := foldr (fun i => padd (f i)) [::] s.

Definition pprod (I : Type) (s : seq I) f := foldr (fun i => pmul (f i)) (constant 1) s.

Definition falling p n := pprod (iota 0 n) (fun i => psub p (constant i)).

Definition is_zero p := all (Z.eqb 0) p.

Definition never_negative p := all (Z.leb 0) p.

Definition positive p := never_negative (psub p (constant 1)).

Definition negative p := positive (scale (-1) p).

Definition signed n p := if odd n then scale (-1) p else p.

Definition minor (M : nat -> nat -> polynomial) i j i' j' := M (bump i i') (bump j j').

Fixpoint determinant n M :=
  if n is n'.+1
  then psum (iota 0 n) (fun j => pmul (M 0 j) (signed j (determinant n' (minor M 0 j))))
  else constant 1.

Local Open Scope ring_scope.

Fixpoint value x p : Z := if p is c :: p' then c + x * value x p' else 0.

Section Values.
Variable x : Z.
Local Notation value := (value x).

Lemma value_constant n : value (constant n) = n%:R.
Proof. by rewrite /=; lia. Qed.

Lemma value_padd p q : value (padd p q) = value p + value q.
Proof. by elim: p q => [|a p IH] [|b q] /=; rewrite ?IH; lia. Qed.

Lemma value_scale a p : value (scale a p) = a * value p.
Proof. by elim: p => [|c p IH] /=; rewrite ?IH; lia. Qed.

Lemma value_psub p q : value (psub p q) = value p - value q.
Proof. by rewrite value_padd value_scale; lia. Qed.

Lemma value_pmul p q : value (pmul p q) = value p * value q.
Proof. by elim: p => [|c p IH] //=; rewrite value_padd value_scale /= IH; lia. Qed.

Lemma value_psum I (s : seq I) f : value (psum s f) = \sum_(i <- s) value (f i).
Proof. by elim: s => [|i s IH]; rewrite ?big_nil // big_cons -IH value_padd. Qed.

Lemma value_psum_iota n f : value (psum (iota 0 n) f) = \sum_(i < n) value (f i).
Proof. by rewrite value_psum -{1}[n]subn0 big_mkord. Qed.

Lemma value_pprod I (s : seq I) f : value (pprod s f) = \prod_(i <- s) value (f i).
Proof. by elim: s => [|i s IH]; rewrite ?big_nil ?value_constant // big_cons -IH value_pmul. Qed.

Lemma value_falling p a n : value p = a%:R -> value (falling p n) = (a ^_ n)%:R.
Proof.
move=> def_a; rewrite value_pprod; elim: n => [|n IH]; first by rewrite big_nil.
rewrite -{1}[n.+1]addn1 iotaD big_cat big_seq1 IH value_psub value_constant def_a ffactnSr /=.
by case: (leqP n a) => [/natrB<-|/ffact_small->]; rewrite ?natrM ?mul0r.
Qed.

Lemma value_signed n p : value (signed n p) = (-1) ^+ n * value p.
Proof. by rewrite /signed -signr_odd; case: odd; rewrite ?value_scale ?mul1r. Qed.

Definition values n (M : nat -> nat -> polynomial) := \matrix_(i < n, j < n) value (M i j).

Lemma values_minor n M (i j : 'I_n.+1) : values n (minor M i j) = row' i (col' j (values n.+1 M)).
Proof. by apply/matrixP => i' j'; rewrite !mxE. Qed.

Lemma value_determinant n M : value (determinant n M) = \det (values n M).
Proof.
elim: n M => [|n IH] M; first by rewrite det_mx00 value_constant.
rewrite value_psum_iota (expand_det_row _ ord0); apply: eq_bigr => j _.
by rewrite value_pmul value_signed mxE IH (values_minor M ord0 j).
Qed.

Lemma is_zeroP p : is_zero p -> value p = 0.
Proof. by elim: p => //= c p IH /andP[+ /IH->]; case: c => //; lia. Qed.

Hypothesis x_ge0 : 0 <= x.

Lemma never_negativeP p : never_negative p -> 0 <= value p.
Proof. by elim: p => //= c p IH /andP[c_ge0 /IH/(mulr_ge0 x_ge0)]; apply: addr_ge0. Qed.

Lemma positiveP p : positive p -> 0 < value p.
Proof. by move/never_negativeP; rewrite value_psub value_constant; lia. Qed.

Lemma negativeP p : negative p -> value p < 0.
Proof. by move/positiveP; rewrite value_scale; lia. Qed.

End Values.
