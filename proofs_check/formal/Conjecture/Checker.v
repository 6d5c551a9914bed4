(** The tree checker, as a program. Soundness.v proves it right, so nothing here has to be read.

    [check r k cases steps] is Accepted, or says which step failed and why. The cases are None for
    every d and t, or a list of spans. A set is a list of elements from 0, largest first. *)
From Coq Require Import ZArith.
From mathcomp Require Import all_ssreflect.
From Combrpca.Conjecture Require Import Sets Polynomial Ranges Family Leaf.
Set Implicit Arguments.
Unset Strict Implicit.

Inductive step :=
| Tree (ranges : seq range)
| Split (T : seq nat)
| Cut (T : seq nat) (beside : seq (seq nat))
| Pairs (copies : nat) (beside : seq (seq nat)) (pairs : seq pair)
| Leaf.

Inductive fault :=
| Misplaced | BadRange | BadSet | BadBeside | FalseCut | NotOneCase | FalsePair | HeavyLeaf.

Inductive verdict :=
| Accepted
| Rejected (position : nat) (why : fault)
| BadClaim
| OpenBranch
| Uncovered (case : span).

Record branch := Branch { inside : seq (seq nat); allowed : seq family; paired : seq pair }.

(* The spans of the finished trees, the tests of the present one, and its open branches. *)
Record state := State { proved : seq span; tests : seq test; open : seq branch }.

Fixpoint climbs j s := if s is x :: s' then Nat.leb j x && climbs j.+1 s' else true.

Definition larger x y := Nat.leb y x.

Definition add_copies j T := merge larger (flatten (map (nseq j) T)).

Definition pooled (Ts : seq (seq nat)) := sort larger (flatten Ts).

(* The j-th least element is at least j. *)
Definition makes_matching elements := climbs 0 (rev elements).

(* The least d from [start] on that the spans leave out, if they are in order. *)
Definition first_gap (start : Z) (spans : seq span) :=
  foldl (fun gap s => if gap is Some d then
           if (low s <=? d)%Z then omap (fun b => Z.max d (b + 1)) (high s) else gap
         else None) (Some start) spans.

Section Checker.
Variables r k : nat.
Local Notation n := (r * k).

Definition is_set T := (size T == r) && path gtn n T.

Definition all_inside b beside := all (fun T => has (all2 Nat.eqb T) (inside b)) beside.

Definition exclude T b := Branch (inside b) (map (prune (rev T)) (allowed b)) (paired b).

Definition include T b := Branch (T :: inside b) (allowed b) (paired b).

(* Nothing is in, and all is allowed but the top set, whose run is r. *)
Definition root :=
  Branch [::] (mkseq (fun m => grow (fun T => Nat.eqb (run n T) m) n r 0 [::]) r) [::].

Definition true_pair j j' elements p :=
  [&& (0 <? amount p)%Z, run n (first_set p) < r, run n (second_set p) < r
    & makes_matching (add_copies j (first_set p) (add_copies j' (second_set p) elements))].

Local Notation "'need' condition 'or' why ; rest" := (if condition then rest else inr why)
  (at level 200, condition at level 99, why at level 0).

Definition advance start st s : state + fault :=
  let: State done tests open := st in
  match s, open with
  | Tree ranges, [::] =>
    need ~~ nilp ranges && all (proper_range r k) ranges or BadRange;
    inl (State done (map (test_of r k) ranges) [:: start])
  | Split T, b :: rest =>
    need is_set T or BadSet;
    need nilp (paired b) or Misplaced;
    inl (State done tests [:: include T b, exclude T b & rest])
  | Cut T beside, b :: rest =>
    need is_set T or BadSet;
    need (size beside < k) && all_inside b beside or BadBeside;
    need nilp (paired b) or Misplaced;
    need makes_matching (add_copies (k - size beside) T (pooled beside)) or FalseCut;
    inl (State done tests (exclude T b :: rest))
  | Pairs j beside pairs, b :: rest =>
    need (if tests is [:: x] then one_case x else false) or NotOneCase;
    need (0 < j < k - size beside) && all_inside b beside or BadBeside;
    need all (true_pair j (k - size beside - j) (pooled beside)) pairs or FalsePair;
    inl (State done tests (Branch (inside b) (allowed b) (catrev pairs (paired b)) :: rest))
  | Leaf, b :: rest =>
    need all (closes r k (allowed b) (paired b) (map moments (allowed b))) tests or HeavyLeaf;
    inl (State (if rest is [::] then map test_span tests ++ done else done) tests rest)
  | _, _ => inr Misplaced
  end.

(* The first case of a claimed span that is neither trivial nor proved. *)
Definition uncovered (done : seq span) (claimed : span) :=
  let t := slack claimed in
  let spans := sort (fun s s' => (low s <=? low s')%Z) [seq s <- done | Nat.eqb (slack s) t] in
  if first_gap (Z.max (low claimed) (Z.of_nat n)) spans is Some d then
    if (t < n - r) && reaches (high claimed) d then Some (Span t d (Some d)) else None
  else None.

Definition conclude (cases : option (seq span)) st :=
  let claimed := odflt (mkseq (fun t => Span t 0 None) (n - r)) cases in
  if open st is _ :: _ then OpenBranch
  else if pmap (uncovered (proved st)) claimed is gap :: _ then Uncovered gap else Accepted.

Fixpoint walk start cases position st steps :=
  if steps is s :: rest then
    match advance start st s with
    | inl st' => walk start cases position.+1 st' rest
    | inr why => Rejected position why
    end
  else conclude cases st.

Definition check cases steps :=
  if (0 < r) && (1 < k) then walk root cases 0 (State [::] [::] [::]) steps else BadClaim.

End Checker.
