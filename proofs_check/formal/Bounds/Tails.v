(* Propositions 5 and 9: the linear tail and the factorial tail.
   Both count the ways to pick m elements of a dominant set one by one, each by its weight. *)
From mathcomp Require Import all_ssreflect all_algebra zify.
From Combrpca Require Import Statements Bounds.Sensitivities Families.Counting.
Import Order.Theory GRing.Theory Num.Theory.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Section HeavySets.
Variables (R : realFieldType) (d s : nat) (F : {set {set 'I_d}}) (y : 'I_d -> R) (h Y : R).
Hypothesis uniform : forall S, S \in F -> #|S| = s.
Hypotheses (bounds : forall i, 0 <= y i <= 1) (total : \sum_i y i <= Y).
Hypothesis heavy : forall S, S \in F -> h <= \sum_(i in S) y i.
Implicit Type T : {set 'I_d}.

Let y_ge0 i : 0 <= y i. Proof. by case/andP: (bounds i). Qed.

(* A heavy set that contains T has weight at least h - |T| outside it. *)
Lemma pick_one_more T :
  #|above F T|%:R * (h - #|T|%:R) <= \sum_(i | i \notin T) y i * #|above F (i |: T)|%:R.
Proof.
apply: le_trans (_ : \sum_(S in above F T) \sum_(i in S :\: T) y i <= _).
  rewrite mulr_natl -sumr_const; apply: ler_sum => S /setIdP[SF /setIidPr TS].
  rewrite ler_subl_addl (le_trans (heavy SF)) // (big_setID T) TS ler_add2r -sumr_const.
  by apply: ler_sum => i _; case/andP: (bounds i).
rewrite (exchange_big_dep [pred i | i \notin T]) => [|S i _ /setDP[]] //=.
apply: ler_sum => i iT; rewrite mulr_natr -sumr_const le_eqVlt; apply/predU1l/eq_bigl => S.
by rewrite !inE iT subUset sub1set /= andbAC andbA.
Qed.

Lemma pick_many m n T : (#|T| + n = m)%N -> m%:R <= h + 1 ->
  #|above F T|%:R * \prod_(#|T| <= j < m) (h - j%:R) * (d ^ m)%:R <= Y ^+ n * (s ^ m * 'C(d, s))%:R.
Proof.
move=> + reach; have Y_ge0 : 0 <= Y by apply/(le_trans _ total)/sumr_ge0.
elim: n T => [|n IH] T sizeT.
  by rewrite -sizeT addn0 big_geq // mulr1 mul1r -natrM ler_nat share_above.
have rest_ge0 : 0 <= \prod_(#|T|.+1 <= j < m) (h - j%:R) * (d ^ m)%:R.
  rewrite big_nat mulr_ge0 ?ler0n ?prodr_ge0 // => j /andP[_ jm].
  by rewrite subr_ge0 -(ler_add2r 1) (le_trans _ reach) // -mulrSr ler_nat.
rewrite big_ltn; last by rewrite -sizeT addnS ltnS leq_addr.
rewrite mulrA -mulrA (le_trans (ler_wpmul2r rest_ge0 (pick_one_more T))) // exprS -mulrA.
have bound_ge0 : 0 <= Y ^+ n * (s ^ m * 'C(d, s))%:R by rewrite mulr_ge0 ?ler0n ?exprn_ge0.
apply: le_trans (ler_wpmul2r bound_ge0 total); rewrite !mulr_suml big_mkcond /=.
apply: ler_sum => i _; case: ifP => [iT|_]; last exact: mulr_ge0.
have := IH (i |: T); rewrite cardsU1 iT add1n addSnnS -!mulrA => /(_ sizeT).
exact: ler_wpmul2l.
Qed.

End HeavySets.

Section Tails.
Variables (R : realFieldType) (k d : nat) (U : 'M[R]_(k, d)).
Local Notation dominant := (dominant R k d U).

(* p(t) h (h - 1) ... (h - m + 1) <= (t k s / d) ^ m, for h = t / 2. *)
Lemma falling_tail s t m (F : {set {set 'I_d}}) :
  0 < t -> m%:R <= t / 2%:R + 1 -> (forall S, S \in F -> #|S| = s /\ dominant t S) ->
  #|F|%:R * \prod_(0 <= j < m) (t / 2%:R - j%:R) * (d ^ m)%:R
    <= (k%:R * t) ^+ m * (s ^ m * 'C(d, s))%:R.
Proof.
move=> t_gt0 reach members.
have [y [bounds total heavy]] := dominant_weights t_gt0 (fun S SF => (members S SF).2).
have := @pick_many _ _ s F _ _ _ (fun S SF => (members S SF).1) bounds total heavy m m set0.
by rewrite above0 cards0; apply.
Qed.

Theorem tail_is_linear : linear_tail R k d U.
Proof.
move=> s t t_gt0 F members; have half_gt0 : 0 < t / 2%:R by rewrite divr_gt0 ?ltr0n.
have := falling_tail (m := 1) t_gt0 _ members; rewrite ler_addr ltW // => /(_ isT).
rewrite big_nat1 subr0 expr1 !expn1 mulrAC -{2}[t](@divfK _ 2%:R) ?pnatr_eq0 //.
rewrite (mulrCA k%:R) -[leRHS]mulrA mulrC ler_pmul2l // -!natrM ler_nat.
by rewrite [(k * 2)%N]mulnC mulnA.
Qed.

Theorem tail_is_factorial : factorial_tail R k d U.
Proof.
move=> s m m_gt0 F members; have t_gt0 : 0 < (2 * m)%:R :> R by rewrite ltr0n muln_gt0.
have half : (2 * m)%:R / 2%:R = m%:R :> R by rewrite mulnC natrM mulfK ?pnatr_eq0.
have := falling_tail (m := m) t_gt0 _ members; rewrite half ler_addl ler01 => /(_ isT).
have -> : \prod_(0 <= j < m) (m%:R - j%:R) = m`!%:R :> R.
  by rewrite -ffactnn ffact_prod natr_prod big_mkord; apply: eq_bigr => j _; rewrite natrB // ltnW.
by rewrite -!natrM -natrX -natrM ler_nat [(k * _)%N]mulnC !mulnA -expnMn.
Qed.

End Tails.
