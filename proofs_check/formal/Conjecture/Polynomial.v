(** The checker's arithmetic: binary integers, and polynomials as lists of coefficients, lowest
    first.

    binZ n j     the binomial coefficient C(n, j)
    padd, scale  the sum of two polynomials, and a multiple of one
    combine f n  f 0 + ... + f (n - 1)
    times a b p  (a + b y) p(y)
    taylor p     p(1 + y)
    eval f p     p with f j in place of each power y^j *)
From Coq Require Import ZArith.
From mathcomp Require Import all_ssreflect zify.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope Z_scope.

Canonical Zadd_monoid := Monoid.Law Z.add_assoc Z.add_0_l Z.add_0_r.
Canonical Zadd_comoid := Monoid.ComLaw Z.add_comm.

Notation "\sum_ ( i <- s | P ) F" := (\big[Z.add/0]_(i <- s | P%B) F) : Z_scope.
Notation "\sum_ ( i <- s ) F" := (\big[Z.add/0]_(i <- s) F) : Z_scope.
Notation "\sum_ ( i < n ) F" := (\big[Z.add/0]_(i < n) F) : Z_scope.
Notation "p `_ j" := (nth 0 p j) : Z_scope.
Notation "n %:Z" := (Z.of_nat n) (at level 2, left associativity, format "n %:Z") : Z_scope.

Lemma Zsum_nat I (s : seq I) (P : pred I) f :
  (\sum_(i <- s | P i) f i)%N%:Z = \sum_(i <- s | P i) (f i)%:Z.
Proof. exact: (big_morph _ Nat2Z.inj_add). Qed.

Lemma Zsum_mul I (s : seq I) (P : pred I) a f :
  a * (\sum_(i <- s | P i) f i) = \sum_(i <- s | P i) (a * f i).
Proof. exact: (big_morph _ (Z.mul_add_distr_l a) (Z.mul_0_r a)). Qed.

Lemma Zsum_le I (s : seq I) (P : pred I) f g :
  (forall i, P i -> f i <= g i) -> \sum_(i <- s | P i) f i <= \sum_(i <- s | P i) g i.
Proof. by move=> le_fg; apply: (big_ind2 Z.le) => //; apply: Z.add_le_mono. Qed.

Lemma Zsum_ge0 I (s : seq I) (P : pred I) f : (forall i, 0 <= f i) -> 0 <= \sum_(i <- s | P i) f i.
Proof. by move=> f_ge0; apply: (big_ind (Z.le 0)) => //; apply: Z.add_nonneg_nonneg. Qed.

Fixpoint binZ n j := if j is j'.+1 then binZ (n - 1) j' * n / j%:Z else 1.

Lemma binZE n j : binZ n%:Z j = 'C(n, j)%:Z.
Proof.
elim: j n => [|j IH] n; first by rewrite bin0.
rewrite /binZ -/binZ; case: n => [|n]; first by rewrite Z.mul_0_r.
have -> : n.+1%:Z - 1 = n%:Z by lia.
by rewrite IH -Nat2Z.inj_mul multE mulnC mul_bin_diag mulnC Nat2Z.inj_mul Z.div_mul.
Qed.

Fixpoint padd p q :=
  match p, q with a :: p', b :: q' => a + b :: padd p' q' | [::], _ => q | _, [::] => p end.

Definition scale a := map (Z.mul a).

Definition combine f n := foldr padd [::] (mkseq f n).

Definition times a b p := padd (scale a p) (0 :: scale b p).

Fixpoint taylor p := if p is c :: p' then let q := taylor p' in padd q (c :: q) else [::].

Fixpoint eval f p := if p is c :: p' then c * f 0%N + eval (fun j => f j.+1) p' else 0.

Lemma size_padd p q : size (padd p q) = maxn (size p) (size q).
Proof. by elim: p q => [|a p IH] [|b q] //=; rewrite IH maxnSS. Qed.

Lemma size_times a b p : size (times a b p) = (size p).+1.
Proof. by rewrite size_padd /= !size_map; lia. Qed.

Lemma nth_padd p q j : (padd p q)`_j = p`_j + q`_j.
Proof. by elim: p q j => [|a p IH] [|b q] [|j] //=; rewrite Z.add_0_r. Qed.

Lemma eval_padd f p q : eval f (padd p q) = eval f p + eval f q.
Proof. by elim: p q f => [|a p IH] [|b q] f //=; rewrite ?IH; lia. Qed.

Lemma eval_scale f a p : eval f (scale a p) = a * eval f p.
Proof. by elim: p f => [|c p IH] f /=; rewrite ?IH; lia. Qed.

Lemma eval_combine f g n : eval f (combine g n) = \sum_(i < n) eval f (g i).
Proof.
rewrite /combine foldrE (big_morph _ (eval_padd f) (erefl (eval f [::]))) big_map.
by rewrite -{1}[n]subn0 big_mkord.
Qed.

Lemma eval_monomial f j c : eval f (ncons j 0 [:: c]) = c * f j.
Proof. by elim: j f => [|j IH] f /=; rewrite ?IH //; lia. Qed.

Lemma eval_linear a b f g h p : (forall j, (j < size p)%N -> f j = a * g j + b * h j) ->
  eval f p = a * eval g p + b * eval h p.
Proof.
elim: p f g h => [|c p IH] f g h def_f /=; first lia.
by rewrite def_f // (IH _ (g \o succn) (h \o succn)) /comp => [|j /(def_f j.+1)//]; lia.
Qed.

Lemma eval_multiple a f g p :
  (forall j, (j < size p)%N -> f j = a * g j) -> eval f p = a * eval g p.
Proof. by move=> def_f; rewrite (@eval_linear a 0 f g g) => [|j /def_f]; lia. Qed.

Lemma eval_ge0 f p : (forall j, 0 <= f j) -> all (Z.leb 0) p -> 0 <= eval f p.
Proof.
elim: p f => //= c p IH f f_ge0 /andP[c_ge0 /(IH (fun j => f j.+1) (fun j => f_ge0 _))].
by have := f_ge0 0%N; nia.
Qed.

Lemma nth_taylor p t : (taylor p)`_t = eval (fun a => 'C(a, t)%:Z) p.
Proof.
elim: p t => [|c p IH] t; first by rewrite nth_nil.
rewrite /= nth_padd; case: t => [|t] /=; rewrite !IH.
  by rewrite [in RHS](@eval_multiple 1 _ (fun a => 'C(a, 0)%:Z)) => [|j _]; rewrite ?bin0; lia.
rewrite [in RHS](@eval_linear 1 1 _ (fun a => 'C(a, t.+1)%:Z) (fun a => 'C(a, t)%:Z)); first lia.
by move=> j _; rewrite binS; lia.
Qed.
