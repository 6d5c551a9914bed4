(** The sets of a board, and their shapes. Here columns and candidates count from 0.

    cells r m       the cells of D and of m blocks. A board has the cells r r
    small_sets r s  the sublists of s that have from 1 to r cells
    column z        the column of a cell. Point j of D lies in column j + 1
    met A           the blocks, D apart, in which A has a cell
    shape_of r A    all that the weight of A depends on
    candidate i     the sets with more than i cells in the columns up to i
    profile r X     the shapes of the members of X on a board, with repeats *)
From mathcomp Require Import all_ssreflect fingroup perm zify.
From Combrpca.Boards Require Import Sublists Cells.
Set Implicit Arguments.
Unset Strict Implicit.

Implicit Types (z : cell) (A B : seq cell) (X : pred (seq cell)).

Definition block r b : seq cell := [seq (j, b) | j <- iota 0 (if b is 0 then r.-1 else r)].

Definition cells r m := flatten [seq block r b | b <- iota 0 m.+1].

Definition small_sets r (s : seq cell) := flatten [seq choices n.+1 s | n <- iota 0 r].

Definition column z := if z.2 is 0 then z.1.+1 else z.1.

Definition lowest r A := foldr minn r (map column A).

Definition depth r A := count (fun z => column z == lowest r A) A.

Definition met A := undup [seq b <- map snd A | b != 0].

(* The size, the number of blocks met, the lowest column, and the number of cells in that. *)
Notation shape := (nat * nat * nat * nat)%type.

Definition shape_of r A : shape := (size A, size (met A), lowest r A, depth r A).

Definition shape_size (s : shape) := s.1.1.1.

Definition is_top (s : shape) := let: (n, _, c, j) := s in (c.+1 == n) && (j == n).

Definition is_possible (s : shape) := let: (n, w, c, _) := s in (0 < w) && ((c.+1 < n) || is_top s).

Definition candidate i A := i < count (fun z => column z <= i) A.

Definition profile r X := [seq shape_of r A | A <- small_sets r (cells r r) & X A].

(** Cells. *)

Lemma mem_block r b z : (z \in block r b) = (z.2 == b) && (column z < r).
Proof.
case: z => j c; rewrite /column /=; apply/mapP/andP => [[i + [-> ->]]|[/eqP-> small]].
  by rewrite mem_iota; case: b; split=> //; lia.
by exists j; rewrite // mem_iota; case: b small; lia.
Qed.

Lemma mem_cells r m z : (z \in cells r m) = (z.2 <= m) && (column z < r).
Proof.
apply/flatten_mapP/andP => [[b]|[? ?]]; first by rewrite mem_iota mem_block => ? /andP[/eqP->].
by exists z.2; rewrite ?mem_iota ?mem_block ?eqxx.
Qed.

Lemma cells_uniq r m : uniq (cells r m).
Proof.
apply: allpairs_uniq_dep => [|b _|[b j] [c i] _ _ [-> ->]] //; exact: iota_uniq.
Qed.

Lemma count_iota c a n : count (gtn c) (iota a n) = minn (c - a) n.
Proof. by elim: n a => [|n IH] a /=; rewrite ?IH; lia. Qed.

Lemma count_lower_cells r m c : c <= r -> count (fun z => column z < c) (cells r m) = (c * m.+1).-1.
Proof.
move=> le_cr; rewrite /cells count_flatten sumnE !big_map big_cons big_seq (eq_bigr (fun=> c)).
  rewrite -big_seq big_const_seq count_predT size_iota iter_addn_0 count_map.
  by rewrite (@eq_count _ _ (gtn c.-1)) ?count_iota => [|j]; rewrite /= /column /=; nia.
by case=> [|b]; rewrite mem_iota // count_map (@eq_count _ _ (gtn c)) ?count_iota //; lia.
Qed.

Lemma mem_small_sets r s A : (A \in small_sets r s) = subseq A s && (0 < size A <= r).
Proof.
apply/flatten_mapP/andP => [[n]|[sub small]].
  by rewrite mem_iota mem_choices => ? /andP[? /eqP->].
by exists (size A).-1; rewrite ?mem_iota ?mem_choices ?sub /=; lia.
Qed.

Lemma sum_small_sets r s (f : seq cell -> nat) :
  \sum_(A <- small_sets r s) f A = \sum_(n < r) \sum_(A <- choices n.+1 s) f A.
Proof. by rewrite big_flatten big_map -{1}[r]subn0 big_mkord. Qed.

Lemma sum_small_sets_perm r s s' f : uniq s' -> perm_eq s s' -> unordered f ->
  \sum_(A <- small_sets r s) f A = \sum_(A <- small_sets r s') f A.
Proof. by move=> *; rewrite !sum_small_sets; apply: eq_bigr => n _; apply: sum_choices_perm. Qed.

Lemma sum_small_sets_filter r p s (f : seq cell -> nat) :
  \sum_(A <- small_sets r (filter p s)) f A = \sum_(A <- small_sets r s) all p A * f A.
Proof. by rewrite !sum_small_sets; apply: eq_bigr => n _; apply: sum_choices_filter. Qed.

Lemma sum_small_sets_map r h s (f : seq cell -> nat) :
  \sum_(A <- small_sets r (map h s)) f A = \sum_(A <- small_sets r s) f (map h A).
Proof. by rewrite !sum_small_sets; apply: eq_bigr => n _; rewrite choices_map big_map. Qed.

(** Shapes depend neither on the order of a list nor on the labels of the blocks. *)

Lemma leq_lowest r c A : (c <= lowest r A) = (c <= r) && all (fun z => c <= column z) A.
Proof. by elim: A => [|z A IH]; rewrite ?andbT //= andbCA -IH -leq_min. Qed.

Lemma lowest_perm r A B : perm_eq A B -> lowest r A = lowest r B.
Proof.
move=> AB; apply/anti_leq; rewrite leq_lowest -(perm_all _ AB) -leq_lowest leqnn.
by rewrite leq_lowest (perm_all _ AB) -leq_lowest leqnn.
Qed.

Lemma shape_perm r A B : perm_eq A B -> shape_of r A = shape_of r B.
Proof.
move=> AB; rewrite /shape_of /depth (lowest_perm r AB) (seq.permP AB) (perm_size AB).
by congr (_, _, _, _); apply/perm_size/perm_undup/perm_mem/perm_filter/perm_map.
Qed.

Lemma candidate_perm i A B : perm_eq A B -> candidate i A = candidate i B.
Proof. by move=> AB; rewrite /candidate (seq.permP AB). Qed.

Section Moving.
Variables (m : nat) (s : {perm 'I_m}).

Lemma column_move z : column (move s z) = column z.
Proof. by have := act_eq0 s z.2; rewrite /column /=; case: (act s _); case: z.2. Qed.

Lemma shape_move r A : shape_of r (map (move s) A) = shape_of r A.
Proof.
rewrite /shape_of /depth /lowest -map_comp (eq_map column_move) size_map count_map.
congr (_, _, _, _); last by apply: eq_count => z; rewrite /= column_move.
rewrite /met -map_comp (map_comp (act s) snd) filter_map (undup_map_inj (@act_inj _ s)) size_map.
by congr (size (undup _)); apply: eq_filter => b; rewrite /= act_eq0.
Qed.

Lemma candidate_move i A : candidate i (map (move s) A) = candidate i A.
Proof.
by rewrite /candidate count_map; congr (_ < _); apply: eq_count => z; rewrite /= column_move.
Qed.

End Moving.
