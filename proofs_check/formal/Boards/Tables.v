(** The rows of a board depend only on a short table: how many members it has in each class of sets
    that no row tells apart.

    classes          these classes
    table x          the sum of x over each class
    has_mixture tb   one of nine mixtures bounds every row of the table tb
    maximal tbs      the tables of tbs that are not below another *)
From Coq Require Import PeanoNat.
From mathcomp Require Import all_ssreflect zify.
From Combrpca.Boards Require Import Lazy Sublists Cells Rows.
Set Implicit Arguments.
Unset Strict Implicit.

(* Only vm_compute should unfold these long lists. *)
Local Opaque rows board_sets.

Implicit Types (tb : seq nat) (tbs : seq (seq nat)) (x y : seq cell -> nat).

Definition coefficients a := [seq coefficient r a | r <- rows].

Definition keys := undup (map coefficients board_sets).

Definition classes :=
  let keyed := [seq (coefficients a, a) | a <- board_sets] in
  [seq [seq ka.2 | ka <- keyed & ka.1 == key] | key <- keys].

Definition table x := [seq sumn (map x class) | class <- classes].

Fixpoint dot (u v : seq nat) :=
  if (u, v) is (a :: u', b :: v') then a * b + dot u' v' else 0.

(* The coefficient of each class in a row. *)
Definition weights r := let n := index r rows in [seq nth 0 key n | key <- keys].

Lemma dot_map (T : Type) (s : seq T) f g : dot (map f s) (map g s) = \sum_(i <- s) f i * g i.
Proof. by elim: s => [|i s IH]; rewrite ?big_nil // big_cons -IH. Qed.

Lemma sum_by_key (T K : eqType) (s : seq T) (key : T -> K) (f : T -> nat) :
  \sum_(a <- s) f a = \sum_(k <- undup (map key s)) \sum_(a <- s | key a == k) f a.
Proof.
rewrite (exchange_big_dep predT) //=; apply: eq_big_seq => a sa.
rewrite big_const_seq iter_addn_0 (@eq_count _ _ (pred1 (key a))) => [|k]; last exact: eq_sym.
by rewrite count_uniq_mem ?undup_uniq // mem_undup map_f ?muln1.
Qed.

Lemma dot_weights r x : r \in rows -> dot (weights r) (table x) = value r x.
Proof.
move=> is_row; rewrite /value (sum_by_key _ coefficients) /weights /table /classes -/keys.
move: keys board_sets => ks sets; rewrite -map_comp dot_map; apply: eq_bigr => key _ /=.
rewrite sumnE !big_map big_filter big_map big_distrr; apply: eq_bigr => a /eqP <-.
by rewrite (nth_map r) ?nth_index ?index_mem.
Qed.

(** Comparing tables. *)

(* [all2 leq], but Coq's evaluator would not stop that at the first larger entry. *)
Fixpoint table_le tb tb' :=
  match tb, tb' with
  | [::], [::] => true
  | a :: u, b :: v => if Nat.leb a b then table_le u v else false
  | _, _ => false
  end.

Lemma table_le_trans : transitive table_le.
Proof.
elim=> [|b v IH] [|a u] [|c w] //= /andP[le_ab /IH le_uw] /andP[le_bc /le_uw->].
by rewrite ifT //; lia.
Qed.

Lemma table_le_refl : reflexive table_le.
Proof. by elim=> //= a u ->; rewrite Nat.leb_refl. Qed.

Lemma dot_le u tb tb' : table_le tb tb' -> dot u tb <= dot u tb'.
Proof.
elim: u tb tb' => [|a u IH] [|b tb] [|c tb'] //= /andP[le_bc /IH].
by apply/leq_add/leq_mul; lia.
Qed.

Lemma table_le_map (T : eqType) (s : seq T) f g :
  table_le (map f s) (map g s) -> {in s, forall i, f i <= g i}.
Proof. by elim: s => //= j s IH /andP[le_j /IH le_s] i /predU1P[->|/le_s//]; lia. Qed.

Definition insert tb tbs :=
  if any (table_le tb) tbs then tbs else tb :: [seq old <- tbs | ~~ table_le old tb].

Definition maximal := foldr insert [::].

Lemma below_maximal tb tbs : has (table_le tb) tbs -> has (table_le tb) (maximal tbs).
Proof.
elim: tbs => //= new tbs IH; rewrite /insert anyE => /orP[le_new|/IH/hasP[old kept le_old]].
  by case: ifP => [|_]; [apply: sub_has => old; apply: table_le_trans | rewrite /= le_new].
case: ifP => _; first by apply/hasP; exists old.
apply/orP; have [/(table_le_trans le_old)|stays] := boolP (table_le old new); [by left | right].
by apply/hasP; exists old; rewrite ?mem_filter ?stays.
Qed.

(** Mixtures. *)

Definition mixtures :=
  [:: [:: 36; 0; 0]; [:: 0; 36; 0]; [:: 0; 0; 36]; [:: 0; 18; 18]; [:: 12; 12; 12];
      [:: 12; 24; 0]; [:: 9; 0; 27]; [:: 9; 18; 9]; [:: 24; 8; 4]].

Definition pattern_tables := [seq table (pattern i) | i <- [:: 1; 2; 3]].

Definition row_weights := undup (map weights rows).

Definition largest_values mu :=
  [seq dot mu (map (dot w) pattern_tables) %/ whole | w <- row_weights].

Definition bounds := map largest_values mixtures.

Definition has_mixture tb := any (table_le [seq dot w tb | w <- row_weights]) bounds.

Lemma weights_listed r : r \in rows -> weights r \in row_weights.
Proof. by move=> is_row; rewrite /row_weights mem_undup; apply: map_f. Qed.

Local Opaque row_weights table.

Lemma mixtureE mu f : mu \in mixtures ->
  \sum_(i < 3) nth 0 mu i = whole /\ dot mu (map f [:: 1; 2; 3]) = \sum_(i < 3) nth 0 mu i * f i.+1.
Proof.
move=> is_mixture; have : all (fun mu => (size mu == 3) && (sumn mu == whole)) mixtures by [].
by move/allP/(_ mu is_mixture)/andP; rewrite !big_ord_recl !big_ord0;
  case: mu {is_mixture} => [|u [|v [|w [|? ?]]]] [] // _ /eqP.
Qed.

Theorem mixture_fits x tb : table_le (table x) tb -> has_mixture tb -> exists mu, fits mu x.
Proof.
move=> le_tb; rewrite /has_mixture /bounds anyE has_map /largest_values.
move: row_weights weights_listed => ws listed /hasP[mu is_mixture /table_le_map bounded].
exists mu; split=> [|r is_row]; first by case: (mixtureE id is_mixture).
have := bounded _ (listed r is_row); rewrite leq_divRL // mulnC.
rewrite /pattern_tables -map_comp (eq_map (fun i => dot_weights (pattern i) is_row)).
rewrite (mixtureE _ is_mixture).2; apply: leq_trans.
by rewrite -(dot_weights x is_row); apply/leq_mul/dot_le.
Qed.
