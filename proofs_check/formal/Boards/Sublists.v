(** Sums over the sublists of a list.

    choices j s  the sublists of s that have length j
    unordered f  the value of f does not depend on the order of its list *)
From mathcomp Require Import all_ssreflect zify.
Set Implicit Arguments.
Unset Strict Implicit.

Fixpoint choices (T : Type) j (s : seq T) : seq (seq T) :=
  match j, s with
  | 0, _ => [:: [::]]
  | _, [::] => [::]
  | i.+1, x :: rest => choices j rest ++ map (cons x) (choices i rest)
  end.

Section Sublists.
Variable T : eqType.
Implicit Types (s A B : seq T) (f g : seq T -> nat).

Definition unordered f := forall A B, perm_eq A B -> f A = f B.

Lemma choices0 s : choices 0 s = [:: [::]].
Proof. by case: s. Qed.

Lemma mem_choices j s A : (A \in choices j s) = subseq A s && (size A == j).
Proof.
elim: s j A => [|x s IH] [|j] [|y A] //=; rewrite ?andbF // mem_cat IH /= ?andbF.
  by apply/mapP => -[].
rewrite eqSS; have [->|differ] := eqVneq y x.
  by rewrite mem_map => [|? ? []//]; rewrite IH orb_idl // => /andP[/cons_subseq->].
by rewrite orb_idr // => /mapP[? _ [/eqP]]; rewrite (negPf differ).
Qed.

Lemma size_choices j s : size (choices j s) = 'C(size s, j).
Proof. by elim: s j => [|x s IH] [|j] //=; rewrite size_cat size_map !IH. Qed.

Lemma choices_map (U : Type) (h : T -> U) j s : choices j (map h s) = map (map h) (choices j s).
Proof. by elim: s j => [|x s IH] [|j] //=; rewrite !IH map_cat -!map_comp. Qed.

Lemma sum_choices_cons j x s f :
  \sum_(A <- choices j.+1 (x :: s)) f A =
  \sum_(A <- choices j.+1 s) f A + \sum_(A <- choices j s) f (x :: A).
Proof. by rewrite big_cat big_map. Qed.

Lemma sum_choices_filter (p : pred T) j s f :
  \sum_(A <- choices j (filter p s)) f A = \sum_(A <- choices j s) all p A * f A.
Proof.
elim: s j f => [|x s IH] [|j] f; rewrite ?choices0 ?big_seq1 ?mul1n ?big_nil //.
rewrite sum_choices_cons [filter _ _]/=; case px: (p x).
  by rewrite sum_choices_cons !IH /= px.
by rewrite IH /= px /= big1_eq addn0.
Qed.

Lemma sum_choices_cat n s s' f :
  \sum_(S <- choices n (s ++ s')) f S =
  \sum_(j < n.+1) \sum_(A <- choices j s) \sum_(B <- choices (n - j) s') f (A ++ B).
Proof.
elim: s n f => [|x s IH] n f.
  by rewrite big_ord_recl big_seq1 subn0 [X in _ + X]big1 ?addn0 // => j _; rewrite big_nil.
case: n => [|n]; first by rewrite big_ord_recl big_ord0 addn0 !choices0 !big_seq1.
rewrite sum_choices_cons !IH big_ord_recl [RHS]big_ord_recl !choices0 -addnA -big_split.
by congr (_ + _); apply: eq_bigr => j _; rewrite sum_choices_cons.
Qed.

(** Sums that do not depend on the order. *)

(* The sum of f over the ways to add one element of s to A. *)
Definition extended s f A := \sum_(x <- s | x \notin A) f (x :: A).

Lemma unordered_cons x f : unordered f -> unordered (fun A => f (x :: A)).
Proof. by move=> sym_f A B AB; apply: sym_f; rewrite perm_cons. Qed.

Lemma unordered_extended s f : unordered f -> unordered (extended s f).
Proof.
move=> sym_f A B AB; apply: eq_big => [x|x _]; first by rewrite (perm_mem AB).
exact: unordered_cons.
Qed.

(* A set of j + 1 elements is a set of j elements and one more, in j + 1 ways. *)
Lemma sum_extended j s f : uniq s -> unordered f ->
  \sum_(A <- choices j s) extended s f A = j.+1 * \sum_(A <- choices j.+1 s) f A.
Proof.
elim: s j f => [|x s IH] j f.
  by rewrite big_nil muln0 big1 // => A _; apply: big_nil.
case/andP=> new_x uniq_s sym_f.
have without_x : \sum_(A <- choices j s) extended (x :: s) f A =
    \sum_(A <- choices j s) f (x :: A) + j.+1 * \sum_(A <- choices j.+1 s) f A.
  rewrite -IH // -big_split; apply: eq_big_seq => A; rewrite mem_choices => /andP[As _].
  by rewrite /extended big_cons (contra (@mem_subseq _ _ _ As x)).
have with_x A : extended (x :: s) f (x :: A) = extended s (fun B => f (x :: B)) A.
  rewrite /extended big_cons mem_head /= big_mkcond [RHS]big_mkcond; apply: eq_big_seq => y sy.
  rewrite inE (negPf (memPn new_x y sy)) (sym_f _ [:: x, y & A]) //.
  by rewrite (perm_catCA [:: y] [:: x]).
rewrite sum_choices_cons; case: j without_x => [|j] without_x.
  by rewrite choices0 -(choices0 s) without_x !mul1n addnC.
rewrite sum_choices_cons without_x (eq_bigr _ (fun A _ => with_x A)).
by rewrite (IH _ _ uniq_s (unordered_cons x sym_f)); lia.
Qed.

Lemma sum_choices_perm j s s' f : uniq s' -> perm_eq s s' -> unordered f ->
  \sum_(A <- choices j s) f A = \sum_(A <- choices j s') f A.
Proof.
move=> uniq_s' ss'; elim: j f => [|j IH] f sym_f; first by rewrite !choices0.
apply/eqP; rewrite -(@eqn_pmul2l j.+1) // -!sum_extended ?(perm_uniq ss') //.
by rewrite (IH _ (unordered_extended s sym_f)); apply/eqP/eq_bigr => A _; apply: perm_big.
Qed.

Lemma sum_by_count (p : pred T) s n (g : nat -> nat) : uniq s ->
  \sum_(U <- choices n s) g (count p U) =
  \sum_(a < n.+1) 'C(count p s, a) * 'C(count (predC p) s, n - a) * g a.
Proof.
move=> uniq_s; rewrite -(sum_choices_perm n uniq_s (permEl (perm_filterC p s)))
  => [|? ? /permP->//].
rewrite sum_choices_cat; apply: eq_bigr => a _; rewrite -!size_filter -!size_choices -mulnA.
rewrite -sum1_size big_distrl; apply: eq_big_seq => A; rewrite mem_choices /= mul1n.
rewrite subseq_filter all_count => /andP[/andP[/eqP inA _] /eqP sizeA].
rewrite -sum1_size big_distrl; apply: eq_big_seq => B; rewrite mem_choices /= mul1n.
rewrite subseq_filter all_predC has_count -eqn0Ngt => /andP[/andP[/eqP inB _] _].
by rewrite count_cat inA inB sizeA addn0.
Qed.

Lemma sum_choices_subseq s S n f : uniq s -> subseq S s ->
  \sum_(R <- choices n S) f R = \sum_(R <- choices n s) all (mem S) R * f R.
Proof. by move=> uniq_s /(subseq_uniqP uniq_s) {1}->; rewrite sum_choices_filter. Qed.

Lemma sum_supersets s R t f : uniq s -> subseq R s -> unordered f ->
  \sum_(S <- choices (size R + t) s) all (mem S) R * f S =
  \sum_(U <- choices t [seq x <- s | x \notin R]) f (R ++ U).
Proof.
move=> uniq_s sub sym_f; have parts := permEl (perm_filterC (mem R) s).
rewrite -(subseq_uniqP uniq_s sub) in parts.
rewrite -(sum_choices_perm _ uniq_s parts) => [|A B AB]; last first.
  by rewrite (sym_f _ _ AB) (eq_all (perm_mem AB)).
have lt_R : size R < (size R + t).+1 by rewrite ltnS leq_addr.
rewrite sum_choices_cat (bigD1 (Ordinal lt_R)) //= [X in _ + X]big1 ?addn0 => [|j other].
  have /eqP : size (choices (size R) R) == 1 by rewrite size_choices binn.
  have : R \in choices (size R) R by rewrite mem_choices subseq_refl /=.
  case: (choices _ R) => [|A []] // /[!inE] /eqP<- _; rewrite big_seq1 addKn; apply: eq_bigr => U _.
  by rewrite (introT allP _) ?mul1n // => x Rx; rewrite inE mem_cat Rx.
apply: big1_seq => A; rewrite mem_choices => /and3P[_ AR /eqP sizeA].
apply: big1_seq => U; rewrite mem_choices subseq_filter => /and3P[_ /andP[/allP apart _] _].
case: allP => // RS; case/negP: other; rewrite -val_eqE /= -sizeA eqn_leq size_subseq //=.
apply: uniq_leq_size (subseq_uniq sub uniq_s) _ => x Rx; have := RS x Rx.
by rewrite /= mem_cat => /orP[//|/apart]; rewrite /= Rx.
Qed.

(** Sums that see only the end of each sublist. *)

(* Once the first t elements are chosen, the rest is any sublist of what follows them. *)
Lemma sum_drop_le r s f g :
  (forall q n, q <= r -> n <= size s ->
     \sum_(A <- choices q (drop n s)) f A <= \sum_(A <- choices q (drop n s)) g A) ->
  forall t j, j <= r + t ->
    \sum_(S <- choices j s) f (drop t S) <= \sum_(S <- choices j s) g (drop t S).
Proof.
elim: s => [|x s IH] le_fg t j le_j.
  by case: j {le_j} => [|j]; rewrite ?big_nil //; have := le_fg 0 0 isT isT; rewrite !big_seq1.
case: t le_j => [|t] le_j.
  under eq_bigr do rewrite drop0; under [leqRHS]eq_bigr do rewrite drop0.
  by apply: (le_fg j 0); rewrite // -[r]addn0.
case: j le_j => [|j] le_j; first by have := le_fg 0 0 isT isT; rewrite !big_seq1.
have {}IH := IH (fun q n => le_fg q n.+1).
by rewrite !sum_choices_cons leq_add ?(IH t.+1) ?(IH t) // -ltnS -addnS.
Qed.

End Sublists.
