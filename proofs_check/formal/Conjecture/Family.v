(** The checker's families of sets: prefix trees of lists, least element first. Every node stores
    the number of its members, so a leaf of a certificate never walks through them.

    members F    the lists that F holds
    grow         all increasing lists that pass a test
    prune K F    F without what lies above K
    moments F    for each t, the sum of C(first element, t) over F
    bears        no member's load is over its capacity, and nothing else has a load *)
From Coq Require Import ZArith.
From mathcomp Require Import all_ssreflect zify.
From Combrpca.Conjecture Require Import Sets Polynomial.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope Z_scope.

(* Node c x A B holds x before each list of A, and B. Along B the first elements fall. *)
Inductive family := Empty | Unit | Node of Z & nat & family & family.

Fixpoint members F : seq (seq nat) :=
  match F with
  | Empty => [::]
  | Unit => [:: [::]]
  | Node _ x A B => map (cons x) (members A) ++ members B
  end.

Definition stored_size F := match F with Empty => 0 | Unit => 1 | Node c _ _ _ => c end.

Fixpoint counted F :=
  if F is Node c _ A B then [&& c =? stored_size A + stored_size B, counted A & counted B]
  else true.

Definition node x A B := if A is Empty then B else Node (stored_size A + stored_size B) x A B.

Lemma stored_sizeE F : counted F -> stored_size F = (size (members F))%:Z.
Proof.
by elim: F => //= c x A IHA B IHB /and3P[def_c /IHA sA /IHB sB]; rewrite size_cat size_map; lia.
Qed.

Lemma members_node x A B : members (node x A B) = map (cons x) (members A) ++ members B.
Proof. by case: A. Qed.

Lemma counted_node x A B : counted A -> counted B -> counted (node x A B).
Proof. by rewrite /node; case: A => // [|c y A1 A2] cA cB; apply/and3P; rewrite Z.eqb_refl. Qed.

(* Adds r more elements from lo, ..., n - 1 to those of T, which has the last one first. *)
Fixpoint grow (keep : pred (seq nat)) n r lo T :=
  if r is r'.+1 then
    foldl (fun B x => node x (grow keep n r' x.+1 (x :: T)) B) Empty (iota lo (n - lo))
  else if keep T then Unit else Empty.

Lemma counted_grow keep n r lo T : counted (grow keep n r lo T).
Proof.
elim: r lo T => [|r IH] lo T /=; first by case: ifP.
by elim/last_ind: (iota _ _) => // s x IHs; rewrite foldl_rcons counted_node.
Qed.

Lemma mem_grow (keep : pred (seq nat)) n K lo T :
  sorted ltn K -> all (fun x => lo <= x < n)%N K -> keep (catrev K T) ->
  K \in members (grow keep n (size K) lo T).
Proof.
elim: K lo T => [|x K IH] lo T /=; first by move=> _ _ ->.
rewrite (path_sortedE ltn_trans) => /andP[/allP gt_x sortedK] /andP[x_in /allP K_in] keepK.
have: x \in iota lo (n - lo) by rewrite mem_iota; lia.
elim/last_ind: (iota _ _) => // s y IHs; rewrite mem_rcons foldl_rcons members_node mem_cat.
case/predU1P=> [<-|/IHs->]; rewrite ?orbT // map_f // IH //.
by apply/allP => z Kz; move: (gt_x z Kz) (K_in z Kz) => /=; lia.
Qed.

Fixpoint prune K F :=
  match F, K with
  | Node _ x A B, y :: K' => if Nat.leb y x then node x (prune K' A) (prune K B) else F
  | Unit, [::] => Empty
  | _, _ => F
  end.

Lemma counted_prune K F : counted F -> counted (prune K F).
Proof.
elim: F K => [||c x A IHA B IHB] [|y K] //=; case: ifP => // _ /and3P[_ cA cB].
by rewrite counted_node ?IHA ?IHB.
Qed.

Lemma mem_prune K F K' : K' \in members F -> ~~ below K K' -> K' \in members (prune K F).
Proof.
elim: F K K' => [||c x A IHA B IHB] [|y K] K' //=; first by rewrite inE => /eqP->.
case: ifP => // le_yx; rewrite members_node !mem_cat.
case/orP=> [/mapP[K1 AK1 ->] /= not_below|BK' not_below]; last by rewrite IHB ?orbT.
by rewrite map_f // IHA //; apply: contra not_below => ->; lia.
Qed.

Fixpoint histogram F :=
  if F is Node _ x A B then padd (ncons x 0 [:: stored_size A]) (histogram B)
  else [:: stored_size F].

Definition moments F := taylor (histogram F).

Lemma momentsE F t : counted F -> (moments F)`_t = \sum_(K <- members F) 'C(head 0%N K, t)%:Z.
Proof.
rewrite nth_taylor; elim: F => [||c x A _ B IH]; rewrite ?big_nil ?big_seq1 //.
  by rewrite /histogram /eval /stored_size /head; lia.
case/and3P=> _ /stored_sizeE sA /IH{}IH; rewrite eval_padd eval_monomial IH big_cat big_map sA.
by rewrite -sum1_size Zsum_nat Z.mul_comm Zsum_mul; under eq_bigr do rewrite Z.mul_1_r.
Qed.

Notation load := (seq nat * Z)%type.

(* Moves the loads of lists that begin with x to [mine], without the x, and the rest to [others]. *)
Fixpoint divide x (loads mine others : seq load) :=
  match loads with
  | [::] => (mine, others)
  | (y :: K, a) as l :: rest =>
    if Nat.eqb x y then divide x rest ((K, a) :: mine) others else divide x rest mine (l :: others)
  | l :: rest => divide x rest mine (l :: others)
  end.

Definition total (amounts : seq Z) := foldl Z.add 0 amounts.

Fixpoint bears (capacity : seq nat -> Z) F (loads : seq load) :=
  if loads is [::] then true else
  match F with
  | Empty => false
  | Unit => all (fun l => nilp l.1) loads && (total (map snd loads) <=? capacity [::])
  | Node _ x A B =>
    let: (mine, others) := divide x loads [::] [::] in
    bears (fun K => capacity (x :: K)) A mine && bears capacity B others
  end.

Lemma totalE amounts : total amounts = \sum_(a <- amounts) a.
Proof. by rewrite /total foldl_idx. Qed.

Definition load_on (P : pred (seq nat)) (loads : seq load) := \sum_(l <- loads | P l.1) l.2.

Lemma load_on_divide P x loads mine others :
  let both p := load_on (fun K => P (x :: K)) p.1 + load_on P p.2 in
  both (divide x loads mine others) = load_on P loads + both (mine, others).
Proof.
rewrite /load_on /=; elim: loads mine others => [|[[|y K] a] loads IH] mine others /=.
- by rewrite big_nil.
- by rewrite IH !big_cons /=; case: ifP; lia.
by case: Nat.eqb_spec => [<-|_]; rewrite IH !big_cons /=; case: ifP; lia.
Qed.

Lemma bears_bound P capacity F loads : (forall K, 0 <= capacity K) -> bears capacity F loads ->
  load_on P loads <= \sum_(K <- members F | P K) capacity K.
Proof.
elim: F P capacity loads => [||c x A IHA B IHB] P capacity [|l0 ls] cap_ge0 //;
  try by rewrite /load_on big_nil => _; apply: Zsum_ge0.
  rewrite /bears; move: (l0 :: ls) => loads /andP[all_nil]; rewrite totalE big_map /load_on.
  have -> : \sum_(l <- loads | P l.1) l.2 = \sum_(l <- loads | P [::]) l.2.
    by elim: loads all_nil => [|[[|] a] s IH] //=; rewrite ?big_nil // !big_cons => /IH->.
  by rewrite big_cons big_nil; case: (P [::]); rewrite ?big_pred0_eq //; lia.
rewrite /bears -/bears; have := load_on_divide P x (l0 :: ls) [::] [::].
case: divide => mine others /= sum /andP[/(IHA (fun K => P (x :: K))) leA /(IHB P) leB].
rewrite big_cat big_map; apply: Z.le_trans (Z.add_le_mono _ _ _ _ (leA _) (leB _)) => //.
by rewrite sum /load_on !big_nil; lia.
Qed.
