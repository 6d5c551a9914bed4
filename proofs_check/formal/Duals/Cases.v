(** Cases of labelled boards, as a program: step 6 of the written proof.

    A case lists pairs of cells, the lower first, and sets that are members and that are not.
    Its pairs are kept closed under transitivity.

    inside c A, outside c A  the set A is known to be in, or out
    image labels A           A with block b renamed to the b-th of the labels
    group c                  the lists of labels that keep the case *)
From Coq Require Import PeanoNat.
From mathcomp Require Import all_ssreflect.
From Combrpca.Boards Require Import Cells.
From Combrpca.Duals Require Import Shapes.
Set Implicit Arguments.
Unset Strict Implicit.

Implicit Types (p q : cell) (A B : seq cell) (order : seq (cell * cell)) (labels : seq nat).

(* Equality, in a form that is quick after extraction. *)
Definition same p q := Nat.eqb p.1 q.1 && Nat.eqb p.2 q.2.

Fixpoint among p A := if A is q :: A' then same p q || among p A' else false.

Fixpoint without p A := if A is q :: A' then if same q p then A' else q :: without p A' else [::].

(** The known order. *)

Definition down order p := p :: [seq pair.1 | pair <- order & same pair.2 p].

Definition up order p := p :: [seq pair.2 | pair <- order & same pair.1 p].

Definition is_known order (pair : cell * cell) :=
  has (fun known => same known.1 pair.1 && same known.2 pair.2) order.

Definition with_pair (pair : cell * cell) order :=
  let implied := [seq (p, q) | p <- down order pair.1, q <- up order pair.2] in
  [seq new <- implied | ~~ is_known order new] ++ order.

(* Each list of options has a cell of B to itself. If they are [map (down order) A], A implies B. *)
Fixpoint matches (options : seq (seq cell)) B :=
  if options is first :: rest then has (fun q => among q first && matches rest (without q B)) B
  else true.

(** Symmetries. *)

Definition rename labels := relabel (fun b => nth b (0 :: labels) b).

Definition rename_pair labels (pair : cell * cell) := (rename labels pair.1, rename labels pair.2).

Definition precedes p q := if Nat.eqb p.2 q.2 then Nat.leb p.1 q.1 else Nat.leb p.2 q.2.

Definition image labels A := sort precedes (map (rename labels) A).

Record case := Case {
  known_order : seq (cell * cell);
  members : seq (seq cell);
  non_members : seq (seq cell) }.

Section Cases.
Variable r : nat.

(* Any r - 1 of these cells come before D in colex order. *)
Definition early_cells order l :=
  let lower := down order l in
  [seq p <- cells r r | ~~ same p l && (among p lower || Nat.eqb p.2 0)].

Definition inside c :=
  let options := map (map (down (known_order c))) (members c) in
  let early := map (early_cells (known_order c)) (block r 0) in
  fun A => has (matches^~ A) options || has (fun cells => r.-1 <= count (among^~ A) cells) early.

Definition outside c A := has (matches (map (down (known_order c)) A)) (non_members c).

Definition is_empty c :=
  has (fun pair => same pair.1 pair.2) (known_order c) || has (inside c) (non_members c).

Definition keeps c labels :=
  [&& all (is_known (known_order c) \o rename_pair labels) (known_order c),
      all (inside c \o image labels) (members c)
    & all (outside c \o image labels) (non_members c)].

Definition group c := iota 1 r :: filter (keeps c) (rem (iota 1 r) (permutations (iota 1 r))).

Definition with_member A c := Case (known_order c) (A :: members c) (non_members c).

Definition without_images A c :=
  let images := undup [seq image labels A | labels <- group c] in
  Case (known_order c) (members c) (images ++ non_members c).

Definition with_pairs pairs c :=
  Case (foldr with_pair (known_order c) pairs) (members c) (non_members c).

Definition with_opposites p q c := with_pairs [seq rename_pair labels (q, p) | labels <- group c] c.

Definition every_board :=
  let chains := [seq (p, q) | p <- cells r r, q <- block r p.2] in
  Case [seq pair <- chains | pair.1.1 < pair.2.1] (map (block r) (iota 1 r)) [:: block r 0].

Definition is_cell p := (p.2 <= r) && (column p < r).

Definition is_matching (sets : seq (seq cell)) :=
  [&& size sets == r.+1, all (fun A => size A <= r) sets, uniq (flatten sets)
    & all is_cell (flatten sets)].

End Cases.
