(** Closed families of small sets, and tilings. A set is a list of its points.

    lower A B        for every x, A has at least as many points up to x as B has. So A comes from
                     B by lowering points and adding some
    closed T         with each member, the family T holds all lower sets
    sparse r h k T   no k members of T, of at most r points each and all below h, are disjoint
    tiling pts D Bs  the pair D and the triples Bs partition the points pts
    free pts T       no tiling of pts consists of members of T
    earlier E D      the increasing pair E comes before D in colex order
    tiled T D Bs     T is closed and free on the points of D and Bs, the blocks Bs are members,
                     and D is the first pair that is not *)
From mathcomp Require Import all_ssreflect zify.
Set Implicit Arguments.
Unset Strict Implicit.

Implicit Types (A B D E pts : seq nat) (Bs : seq (seq nat)) (T : pred (seq nat)).

Definition lower A B := all (fun x => count (geq x) B <= count (geq x) A) B.

Definition closed T := forall A B, lower A B -> T B -> T A.

Definition sparse r h k T := forall Bs, size Bs = k -> all (fun B => size B <= r) Bs ->
  uniq (flatten Bs) -> all (gtn h) (flatten Bs) -> ~~ all T Bs.

Definition tiling pts D Bs :=
  [&& perm_eq (D ++ flatten Bs) pts, size D == 2 & all (fun B => size B == 3) Bs].

Definition free pts T := forall D Bs, tiling pts D Bs -> ~~ all T (D :: Bs).

Definition earlier E D :=
  if (E, D) is ([:: x; y], [:: x'; y']) then (x < y) && ((y < y') || (y == y') && (x < x'))
  else false.

Record tiled T D Bs : Prop := Tiled {
  tiled_closed : closed T;
  tiled_free : free (D ++ flatten Bs) T;
  tiled_uniq : uniq (D ++ flatten Bs);
  tiled_pair : size D = 2;
  tiled_triples : all (fun B => size B == 3) Bs;
  tiled_sorted : all (sorted ltn) (D :: Bs);
  tiled_blocks : all T Bs;
  tiled_first : forall E, earlier E D -> T E }.

(** The order on sets. *)

Definition initial (p : pred nat) := forall x y, x <= y -> p y -> p x.

Lemma lowerP A B : reflect (forall p, initial p -> count p B <= count p A) (lower A B).
Proof.
apply: (iffP allP) => [le_BA p initial_p|le_BA x _]; last by apply: le_BA => y z /=; lia.
have [/hasP[y By py]|] := boolP (has p B); last by rewrite has_count; lia.
have some : exists x, (x \in B) && p x by exists y; rewrite By.
have bounded x : (x \in B) && p x -> x <= \max_(z <- B) z.
  by case/andP=> Bx _; rewrite (big_rem x) ?leq_maxl.
have [x /andP[Bx px] largest] := ex_maxnP some bounded.
rewrite (@eq_in_count _ _ (geq x)) => [|z Bz].
  by rewrite (leq_trans (le_BA x Bx)) // sub_count // => z /initial_p; apply.
by apply/idP/idP => [pz|/initial_p]; [apply: largest; rewrite Bz | apply].
Qed.

Lemma lower_trans B A C : lower A B -> lower B C -> lower A C.
Proof.
by move=> /lowerP AB /lowerP BC; apply/lowerP => p ip; apply: leq_trans (BC p ip) (AB p ip).
Qed.

Lemma lower_perm A B : perm_eq A B -> lower A B.
Proof. by move=> /permP same; apply/lowerP => p _; rewrite same. Qed.

Lemma lower_superset A B : uniq B -> {subset B <= A} -> lower A B.
Proof.
move=> uniqB BA; apply/lowerP => p _; rewrite -!size_filter uniq_leq_size ?filter_uniq // => x.
by rewrite !mem_filter => /andP[-> /BA].
Qed.

Lemma lower_cons x y A B : x <= y -> lower A B -> lower (x :: A) (y :: B).
Proof.
move=> le_xy /lowerP AB; apply/lowerP => p ip /=; rewrite leq_add ?AB //.
by case py: (p y); rewrite // (ip x y).
Qed.

Lemma lower_map g A B : {homo g : x y / x <= y} -> lower A B -> lower (map g A) (map g B).
Proof.
move=> mono_g /lowerP AB; apply/lowerP => p ip; rewrite !count_map AB // => x y /mono_g.
exact: ip.
Qed.

Lemma closed_perm T A B : closed T -> perm_eq A B -> T A = T B.
Proof. by move=> closedT AB; apply/idP/idP; apply/closedT/lower_perm; rewrite // perm_sym. Qed.

Lemma closed_sort T A : closed T -> T (sort leq A) = T A.
Proof. by move/closed_perm; apply; rewrite perm_sort. Qed.

Lemma sort_increasing A : sorted ltn (sort leq A) = uniq A.
Proof. by rewrite ltn_sorted_uniq_leq sort_uniq (sort_sorted leq_total) andbT. Qed.

(** Tilings. *)

Lemma size_blocks r Bs : all (fun B => size B == r) Bs -> size (flatten Bs) = r * size Bs.
Proof. by elim: Bs => /= [|B Bs IH /andP[sizeB /IH]]; rewrite ?size_cat; lia. Qed.

Lemma tiling_size pts D Bs : tiling pts D Bs -> size pts = 3 * size Bs + 2.
Proof. by case/and3P=> /perm_size<- /eqP pair /size_blocks<-; rewrite size_cat addnC pair. Qed.

Lemma free_perm pts pts' T : perm_eq pts' pts -> free pts T -> free pts' T.
Proof. by move=> /permPr same freeT D Bs; rewrite /tiling same; apply: freeT. Qed.

Lemma tiled_missing T D Bs : tiled T D Bs -> ~~ T D.
Proof.
case=> _ /(_ D Bs) + _ pair triples _ blocks _.
by rewrite /tiling perm_refl pair triples /= blocks andbT; apply.
Qed.

Lemma tiled_perm T D Bs Bs' : perm_eq Bs' Bs -> tiled T D Bs -> tiled T D Bs'.
Proof.
move=> same [closedT freeT distinct pair triples increasing blocks first].
have points : perm_eq (D ++ flatten Bs') (D ++ flatten Bs) by rewrite perm_cat2l perm_flatten.
split; rewrite /= ?(perm_all _ same) ?(perm_uniq points) //.
exact: free_perm freeT.
Qed.

(* The blocks that are left out would complete a tiling of the smaller board. *)
Lemma tiled_take n T D Bs : tiled T D Bs -> tiled T D (take n Bs).
Proof.
rewrite -{1}(cat_take_drop n Bs); move: (take n Bs) (drop n Bs) => kept rest [closedT].
rewrite /= !all_cat flatten_cat catA cat_uniq => freeT /andP[distinct _] pair.
move=> /andP[triples triples'] /and3P[sortedD sorted_kept _] /andP[blocks blocks'] first.
split; rewrite /= ?sortedD // => E Cs /and3P[points pairE triplesC].
have := freeT E (Cs ++ rest); rewrite /tiling flatten_cat catA perm_cat2r /= !all_cat.
by rewrite points pairE triplesC triples' blocks' !andbT; apply.
Qed.
