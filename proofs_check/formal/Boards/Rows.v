(** The rows of a board, and what it means for a mixture of the candidates to bound them.

    Block 0 is the pair D, and 1, ..., m are triples.

    grid m           the cells from the bottom: column 0, D's first point, column 1, D's second
                     point, column 2. The board is grid 3
    members T D Bs   the sets of cells whose points make a member of T
    pattern i        the sets of cells that stand for the candidate F_i
    value row x      a row's sum of x over the sets of the board
    fits mu x        in every row, x is at most the mixture mu of the three patterns *)
From mathcomp Require Import all_ssreflect zify.
From Combrpca.Boards Require Import Sublists Cells.
Set Implicit Arguments.
Unset Strict Implicit.

Implicit Types (z : cell) (a : seq cell) (x y : seq cell -> nat).

Definition column m j : seq cell := [seq (j, b) | b <- iota 1 m].

Definition grid m := column m 0 ++ (0, 0) :: column m 1 ++ (1, 0) :: column m 2.

Definition members (T : pred (seq nat)) D Bs a : nat := T (map (label D Bs) a).

(* The cells below the i-th point of D. There are i(m + 1) - 1 of them. *)
Definition low i z := (z.1.+1 < i) || (z.1.+1 == i) && (z.2 != 0).

Definition pattern i a : nat := i <= count (low i) a.

Lemma mem_grid m z : (z \in grid m) = if z.2 == 0 then z.1 < 2 else (z.1 < 3) && (z.2 <= m).
Proof.
have mem_column j : (z \in column m j) = (z.1 == j) && (0 < z.2 <= m).
  apply/mapP/andP => [[b]|[/eqP<-]]; first by rewrite mem_iota => ? ->.
  by exists z.2; rewrite ?mem_iota -?surjective_pairing.
rewrite !(mem_cat, in_cons) !mem_column; case: z {mem_column} => j b.
by rewrite !xpair_eqE /=; case: ifP; lia.
Qed.

(** Rows. *)

(* How many of the board's three triples a set meets. *)
Definition met a := count (fun b => b \in map snd a) (iota 1 3).

(* Up to a common factor, how many sets of grid m each set of the board stands for. *)
Definition multiplicity m w := m ^_ w * (3 - w)`!.

(* The same as a polynomial in m - 3, from the constant term up. *)
Definition multiplicity_terms w :=
  nth [::] [:: [:: 6]; [:: 6; 2]; [:: 6; 5; 1]; [:: 6; 11; 6; 1]] w.

Lemma multiplicityE n a :
  multiplicity (3 + n) (met a) = \sum_(i < 4) n ^ i * nth 0 (multiplicity_terms (met a)) i.
Proof.
have : met a <= 3 by apply: count_size.
rewrite !big_ord_recr big_ord0 /multiplicity /= !expnS.
by case: (met a) => [|[|[|[|]]]] //= _; rewrite ?ffactnS ffactn0 /factorial /=; nia.
Qed.

(* A cut goes through one column, and marks the triples whose cell there is above it. *)
Definition above (level : nat) (marks : seq bool) z :=
  (level < z.1) || (level == z.1) && nth true (true :: marks) z.2.

Definition swap (b c e : nat) := if e == b then c else if e == c then b else e.

(* The six orders of the board's triples, each made by two swaps. *)
Definition reorderings := [seq (b, c) | b <- [:: 1; 2; 3], c <- [:: 2; 3]].

Definition reorder bc a := map (relabel (swap 1 bc.1)) (map (relabel (swap 2 bc.2)) a).

Definition orders_above level marks a :=
  count (fun bc => all (above level marks) (reorder bc a)) reorderings.

(* A row is a size of sets, a cut, and a power of m - 3. *)
Notation row := (nat * nat * seq bool * nat)%type.

Definition markings :=
  let both := [:: true; false] in
  [seq b :: rest | b <- both, rest <- [seq [:: c; e] | c <- both, e <- both]].

Definition rows : seq row :=
  let times {S T} (s : seq S) (t : seq T) := [seq (u, v) | u <- s, v <- t] in
  times (times (times (iota 0 4) (iota 0 3)) markings) (iota 0 4).

Definition coefficient (r : row) a :=
  let: (q, level, marks, i) := r in
  if size a == q then orders_above level marks a * nth 0 (multiplicity_terms (met a)) i else 0.

Definition board_sets := flatten [seq choices q (grid 3) | q <- iota 0 4].

Definition value r x := \sum_(a <- board_sets) coefficient r a * x a.

(* A mixture is three weights with this sum. *)
Definition whole := 36.

Definition fits (mu : seq nat) x :=
  \sum_(i < 3) nth 0 mu i = whole /\
  {in rows, forall r, whole * value r x <= \sum_(i < 3) nth 0 mu i * value r (pattern i.+1)}.

Lemma mem_rows q level marks i :
  q <= 3 -> level < 3 -> size marks = 3 -> i < 4 -> (q, level, marks, i) \in rows.
Proof.
move=> le_q lt_level three lt_i; rewrite /rows; do 3?apply: allpairs_f; rewrite ?mem_iota //.
by case: marks three => [|[] [|[] [|[] [|]]]].
Qed.

Lemma value_by_size q level marks i x : q <= 3 ->
  value (q, level, marks, i) x =
  \sum_(a <- choices q (grid 3))
     orders_above level marks a * nth 0 (multiplicity_terms (met a)) i * x a.
Proof.
move=> le_q; have -> : choices q (grid 3) = [seq a <- board_sets | size a == q].
  by case: q le_q => [|[|[|[|]]]] // _; vm_compute.
by rewrite big_filter [RHS]big_mkcond; apply: eq_bigr => a _; rewrite /coefficient; case: ifP.
Qed.

Lemma board_set_cells a : a \in board_sets -> {subset a <= grid 3}.
Proof. by case/flatten_mapP=> q _; rewrite mem_choices => /andP[/mem_subseq]. Qed.

Lemma eq_fits mu x y : (forall a, {subset a <= grid 3} -> x a = y a) -> fits mu x -> fits mu y.
Proof.
move=> same [total bounded]; split=> // r /bounded; congr (_ * _ <= _).
by apply: eq_big_seq => a /board_set_cells/same->.
Qed.

Lemma value_sum (I : finType) r (c : I -> nat) (x : I -> seq cell -> nat) :
  value r (fun a => \sum_i c i * x i a) = \sum_i c i * value r (x i).
Proof.
rewrite /value; under eq_bigr do rewrite big_distrr.
rewrite exchange_big; apply: eq_bigr => i _; rewrite big_distrr.
by apply: eq_bigr => a _; apply: mulnCA.
Qed.
