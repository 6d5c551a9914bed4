(** The table of a board does not depend on the order of its three blocks, because a change of that
    order maps each class to itself.

    arranged order       a set of cells, with its blocks renumbered by that order
    keeps_classes order  the test that this maps each class to itself *)
From mathcomp Require Import all_ssreflect zify.
From Combrpca.Boards Require Import Sublists Families Cells Rows Tables.
Set Implicit Arguments.
Unset Strict Implicit.

(* Only vm_compute should unfold these long lists. *)
Local Opaque board_sets classes.

Implicit Types (A B D E pts : seq nat) (Bs Cs : seq (seq nat)) (T : pred (seq nat)).

Definition arranged (order : seq nat) := map (relabel (nth 4 (0 :: map succn order))).

Definition sort_cells := sort (fun z z' : cell => z.1 * 4 + z.2 <= z'.1 * 4 + z'.2).

Definition keeps_classes order :=
  let kept class := perm_eq (map (sort_cells \o arranged order) class) (map sort_cells class) in
  all kept classes.

Lemma orders_keep_classes : all keeps_classes (permutations (iota 0 3)).
Proof. by vm_compute. Qed.

Lemma unordered_members T D Bs : closed T -> unordered (members T D Bs).
Proof. by move=> closedT a a' same; rewrite /members (closed_perm closedT (perm_map _ same)). Qed.

Lemma members_arranged T D Bs order a : size Bs = 3 ->
  members T D (map (nth [::] Bs) order) a = members T D Bs (arranged order a).
Proof.
move=> three; rewrite /members -map_comp; congr (nat_of_bool (T _)); apply: eq_map => -[j [|b]] //.
rewrite /label /=; congr nth; case: (ltnP b (size order)) => [lt_b|le_b].
  by rewrite !(nth_map 0).
by rewrite (nth_default 4) ?size_map //= !nth_default ?size_map ?three.
Qed.

Lemma table_perm T D Bs Cs : closed T -> size Bs = 3 -> perm_eq Cs Bs ->
  table (members T D Cs) = table (members T D Bs).
Proof.
move=> closedT three /(perm_iotaP [::])[order]; rewrite three -mem_permutations.
move=> /(allP orders_keep_classes); rewrite /keeps_classes /table.
move: classes => cs /allP kept ->; apply/eq_in_map => class /kept.
have sorting a : members T D Bs (sort_cells a) = members T D Bs a.
  by apply: unordered_members; rewrite ?perm_sort.
move/(perm_map (members T D Bs))/perm_sumn; rewrite -!map_comp (eq_map sorting) => <-.
by congr sumn; apply: eq_map => a; rewrite /= sorting members_arranged.
Qed.
