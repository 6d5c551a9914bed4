(** Sets as lists. An r-subset of 0, ..., n - 1 is the list of its elements, largest first.

    sets r n    all r-subsets of 0, ..., n - 1
    below T T'  T is at most T', element by element
    least T     the least element of T
    run n T     how many of n - 1, n - 2, ... the list T begins with
    listed S    the list of a finite set S; [unlisted] goes back *)
From Coq Require Import PeanoNat.
From mathcomp Require Import all_ssreflect zify.
Set Implicit Arguments.
Unset Strict Implicit.

Fixpoint sets r n : seq (seq nat) :=
  if r is r'.+1 then [seq x :: T | x <- iota 0 n, T <- sets r' x] else [:: [::]].

Definition below := all2 leq.

Definition least := last 0.

Fixpoint run n T := if T is x :: T' then if Nat.eqb x.+1 n then (run x T').+1 else 0 else 0.

Lemma gtn_trans : transitive gtn.
Proof. by move=> y x z /=; lia. Qed.

Lemma decreasing_lt n T x : path gtn n T -> x \in T -> x < n.
Proof. by move=> /(order_path_min gtn_trans) /allP; apply. Qed.

Lemma decreasing_uniq T : sorted gtn T -> uniq T.
Proof. exact: (sorted_uniq gtn_trans ltnn). Qed.

Lemma mem_sets r n T : (T \in sets r n) = (size T == r) && path gtn n T.
Proof.
elim: r n T => [|r IH] n T; first by case: T.
apply/allpairsPdep/idP => [[x [T' []]]|].
  by rewrite mem_iota IH => /andP[_ lt_xn] /andP[sT' pT'] -> /=; rewrite eqSS sT' lt_xn.
case: T => //= x T /and3P[sT lt_xn pT].
by exists x, T; rewrite mem_iota IH -eqSS sT.
Qed.

Lemma sets_uniq r n : uniq (sets r n).
Proof.
elim: r n => //= r IH n; apply: allpairs_uniq_dep (iota_uniq _ _) _ _ => //.
by move=> [x T] [y U] _ _ /= [-> ->].
Qed.

Lemma sum_sets r n (f : seq nat -> nat) :
  \sum_(T <- sets r.+1 n) f T = \sum_(0 <= x < n) \sum_(T <- sets r x) f (x :: T).
Proof. by rewrite big_allpairs_dep /index_iota subn0. Qed.

(* Pascal's rule: the sets without n, and those with it. *)
Lemma count_setsS r n (G : pred (seq nat)) :
  count G (sets r.+1 n.+1) = count G (sets r.+1 n) + count (fun T => G (n :: T)) (sets r n).
Proof.
rewrite -[n.+1]addn1 [sets _ _]/= iotaD map_cat flatten_cat count_cat /=.
by rewrite cats0 count_map.
Qed.

Lemma size_sets r n : size (sets r n) = 'C(n, r).
Proof.
elim: n r => [|n IH] [|r] //.
by rewrite -count_predT count_setsS !count_predT !IH.
Qed.

Lemma run_cons n x T : run n (x :: T) = if x.+1 == n then (run x T).+1 else 0.
Proof. by rewrite /run -/run (_ : Nat.eqb _ _ = (x.+1 == n)) //; lia. Qed.

(* Only the top set is all run. *)
Lemma run_lt_size n T : last n T < n - size T -> run n T < size T.
Proof.
elim: T n => [|x T IH] n; first by rewrite /= subn0 ltnn.
by rewrite run_cons; case: eqP => // <- /IH.
Qed.

Lemma last_le n T x : path gtn n T -> x \in n :: T -> last n T <= x.
Proof.
elim: T n x => [|y T IH] n x /=; first by rewrite inE => _ /eqP->.
case/andP=> lt_yn /IH le_last; rewrite inE => /predU1P[->|/le_last//].
exact: leq_trans (le_last _ (mem_head _ _)) (ltnW lt_yn).
Qed.

Lemma size_below T T' : below T T' -> size T = size T'.
Proof. by rewrite /below all2E => /andP[/eqP]. Qed.

Lemma decreasing_lt_below n T T' x : below T T' -> path gtn n T' -> x \in T -> x < n.
Proof.
elim: T T' n => [|y T IH] [|y' T'] n //= /andP[le_yy' /IH lt_x] /andP[lt_y'n /lt_x {}lt_x].
by rewrite inE => /predU1P[->|/lt_x]; lia.
Qed.

Lemma below_rev T T' : below (rev T) (rev T') = below T T'.
Proof.
rewrite /below !all2E !size_rev; case: eqP => //= eq_size.
by rewrite -rev_zip // all_rev.
Qed.

Section Listed.
Variable d : nat.
Implicit Type S : {set 'I_d}.

Definition listed S := rev [seq val x | x <- enum S].
Definition unlisted (T : seq nat) := [set x : 'I_d | val x \in T].

Lemma mem_listed S (x : 'I_d) : (val x \in listed S) = (x \in S).
Proof. by rewrite mem_rev (mem_map val_inj) mem_enum. Qed.

Lemma listed_lt S x : x \in listed S -> x < d.
Proof. by rewrite mem_rev => /mapP[y _ ->]; apply: ltn_ord. Qed.

Lemma size_listed S : size (listed S) = #|S|.
Proof. by rewrite size_rev size_map cardE. Qed.

Lemma listed_path S : path gtn d (listed S).
Proof.
rewrite path_min_sorted; last exact/allP/listed_lt.
rewrite rev_sorted; apply: (subseq_sorted ltn_trans _ (iota_ltn_sorted 0 d)).
by rewrite -val_enum_ord map_subseq // enumT filter_subseq.
Qed.

Lemma listedK : cancel listed unlisted.
Proof. by move=> S; apply/setP => x; rewrite inE mem_listed. Qed.

Lemma unlistedK T : path gtn d T -> listed (unlisted T) = T.
Proof.
move=> pT; apply: (irr_sorted_eq gtn_trans ltnn (path_sorted (listed_path _)) (path_sorted pT)).
move=> x; case: (ltnP x d) => [lt_xd|]; first by rewrite (mem_listed _ (Ordinal lt_xd)) inE.
by rewrite leqNgt => /negP le_dx; apply/idP/idP => [/listed_lt|/(decreasing_lt pT)].
Qed.

Lemma count_sets r (G : pred (seq nat)) :
  count G (sets r d) = #|[set S : {set 'I_d} | (#|S| == r) && G (listed S)]|.
Proof.
rewrite cardE -size_filter -(size_map listed); apply/perm_size/uniq_perm.
- exact/filter_uniq/sets_uniq.
- by rewrite (map_inj_uniq (can_inj listedK)) enum_uniq.
move=> T; rewrite mem_filter mem_sets; apply/and3P/mapP => [[GT sT pT]|[S]].
  by exists (unlisted T); rewrite ?mem_enum ?inE -?size_listed unlistedK ?sT.
by rewrite mem_enum inE => /andP[sS GS] ->; rewrite size_listed listed_path.
Qed.

End Listed.
