(** A closed sparse family lies in one that has a first missing set D, and blocks beside it.

    Add the (r - 1)-sets to the family one by one, in colex order, each with the sets lower than it.
    Some D is the first to complete m + 1 disjoint members. The other m give the blocks.

    colex A             the place of A in colex order
    early D l           the points of D and those below its point l, but not l. Any r - 1 of them
                        come before D
    blocked r m T D Bs  T is closed and sparse, D is its first missing (r - 1)-set, and the m
                        members Bs split the other points *)
From mathcomp Require Import all_ssreflect zify.
From Combrpca.Boards Require Import Sublists Families.
Set Implicit Arguments.
Unset Strict Implicit.

Implicit Types (A B D E : seq nat) (As Bs : seq (seq nat)) (T : pred (seq nat)).

Definition colex A := \sum_(x <- A) 2 ^ x.

Definition early D l x := (x != l) && ((x < l) || (x \in D)).

Definition holds_earlier T D :=
  forall l A, l \in D -> uniq A -> size D <= count (early D l) A -> T A.

Record blocked r m T D Bs : Prop := Blocked {
  blocked_closed : closed T;
  blocked_sparse : sparse r (r * m + r.-1) m.+1 T;
  blocked_points : perm_eq (D ++ flatten Bs) (iota 0 (r * m + r.-1));
  blocked_missing : size D = r.-1;
  blocked_count : size Bs = m;
  blocked_sizes : all (fun B => size B == r) Bs;
  blocked_sorted : all (sorted ltn) (D :: Bs);
  blocked_members : all T Bs;
  blocked_first : holds_earlier T D }.

(** Colex order. *)

Lemma colex_subset A B : uniq A -> uniq B -> {subset A <= B} -> colex A <= colex B.
Proof.
move=> uniqA uniqB AB; rewrite /colex [leqRHS](bigID (mem A)) -[X in _ <= X + _]big_filter.
apply/(leq_trans _ (leq_addr _ _))/eq_leq/perm_big/uniq_perm; rewrite ?filter_uniq // => x.
by rewrite mem_filter andb_idr // => /AB.
Qed.

Lemma colex_early D l E : uniq D -> l \in D -> uniq E -> all (early D l) E -> colex E < colex D.
Proof.
move=> uniqD Dl uniqE /allP earlyE.
have below_l n : colex (iota 0 n) < 2 ^ n.
  rewrite /colex; elim: n => [|n IH]; first by rewrite big_nil.
  by rewrite -{1}[n.+1]addn1 iotaD big_cat big_seq1 expnS /= mul2n -addnn ltn_add2r.
rewrite /colex (bigID (gtn l)) (big_rem l Dl) -addSn -[leqLHS]/(_ + _) leq_add // -big_filter.
  apply: leq_ltn_trans (below_l l); apply: colex_subset; rewrite ?filter_uniq ?iota_uniq // => x.
  by rewrite mem_filter mem_iota => /andP[].
apply: colex_subset; rewrite ?filter_uniq ?rem_uniq // => x.
by rewrite mem_filter mem_rem_uniq // !inE => /andP[/negPf/= + /earlyE]; rewrite /early => ->.
Qed.

(* Take for l the largest point of D that A lacks. *)
Lemma lower_is_early A D : uniq A -> uniq D -> lower A D -> ~~ all (mem A) D ->
  exists2 l, l \in D & size D <= count (early D l) A.
Proof.
move=> uniqA uniqD /allP AD /allPn[x Dx /= lacks_x].
have some : exists l, (l \in D) && (l \notin A) by exists x; rewrite Dx.
have bounded l : (l \in D) && (l \notin A) -> l <= \max_(y <- D) y.
  by case/andP=> Dl _; rewrite (big_rem l) ?leq_maxl.
have [l /andP[Dl lacks_l] largest] := ex_maxnP some bounded; exists l => //.
rewrite -(count_predC (geq l)) -[leqRHS]size_filter -(count_predC (geq l)) !count_filter leq_add //.
  apply: leq_trans (AD l Dl) (eq_leq _); apply: eq_in_count => y Ay.
  by have := memPn lacks_l y Ay; rewrite /= /early; lia.
rewrite -!size_filter uniq_leq_size ?filter_uniq // => y; rewrite !mem_filter /= /early.
case/andP=> above Dy; rewrite above Dy orbT gtn_eqF ?ltnNge //=.
by apply: contraNT above => lacks_y; rewrite largest ?Dy.
Qed.

(** Disjoint sets. *)

Lemma uniq_block Bs B : uniq (flatten Bs) -> B \in Bs -> uniq B.
Proof. by move=> + /perm_to_rem/perm_flatten/perm_uniq same; rewrite same cat_uniq => /andP[]. Qed.

Lemma fill_up n As rest : all (fun A => size A <= n) As ->
  size (flatten As) + size rest = n * size As ->
  exists Bs, [/\ perm_eq (flatten Bs) (flatten As ++ rest), size Bs = size As,
    all (fun B => size B == n) Bs, all (sorted leq) Bs
    & forall T, closed T -> all T As -> all T Bs].
Proof.
elim: As rest => [|A As IH] rest /=; first by rewrite muln0 => _ /size0nil->; exists [::].
rewrite size_cat mulnS => /andP[smallA small] total; pose lack := n - size A.
have room : size (flatten As) <= n * size As.
  by elim: (As) small => //= B Bs le /andP[? /le]; rewrite size_cat; lia.
have [|Bs [points number sizes increasing members]] := IH (drop lack rest) small.
  by rewrite size_drop; lia.
exists (sort leq (A ++ take lack rest) :: Bs); split=> /= [||||T closedT /andP[TA /members->]] //.
- apply/permP => p; rewrite -{2}(cat_take_drop lack rest) count_cat (permP points).
  by rewrite (permP (permEl (perm_sort _ _))) !count_cat; lia.
- by rewrite number.
- by rewrite sizes size_sort size_cat size_takel; lia.
- by rewrite (sort_sorted leq_total).
by rewrite closed_sort // (closedT _ A) //; apply/lowerP => p _; rewrite count_cat leq_addr.
Qed.

Lemma perm_below h A : uniq A -> all (gtn h) A -> perm_eq [seq x <- iota 0 h | x \in A] A.
Proof.
move=> uniqA /allP small; apply: uniq_perm; rewrite ?filter_uniq ?iota_uniq // => x.
by rewrite mem_filter mem_iota andb_idr // => /small.
Qed.

Section Growing.
Variables r m : nat.
Hypothesis r_gt1 : 1 < r.
Local Notation h := (r * m + r.-1).
Local Notation short_sets := (choices r.-1 (iota 0 h)).

Lemma mem_short_sets D :
  D \in short_sets -> [/\ size D = r.-1, sorted ltn D, uniq D & all (gtn h) D].
Proof.
rewrite mem_choices => /andP[sub /eqP sizeD]; split=> //.
- exact: (subseq_sorted ltn_trans sub (iota_ltn_sorted _ _)).
- exact: subseq_uniq sub (iota_uniq _ _).
by apply/allP => x /(mem_subseq sub); rewrite mem_iota.
Qed.

Lemma as_short_set T E : closed T -> uniq E -> all (gtn h) E -> size E = r.-1 -> ~~ T E ->
  exists2 D, D \in short_sets & ~~ T D /\ colex D = colex E.
Proof.
move=> closedT uniqE /(perm_below uniqE) same sizeE missing.
exists [seq x <- iota 0 h | x \in E].
  by rewrite mem_choices filter_subseq (perm_size same) sizeE /=.
by rewrite (closed_perm closedT same); split=> //; apply: perm_big.
Qed.

Section OneFamily.
Variable T : pred (seq nat).
Hypotheses (closedT : closed T) (sparseT : sparse r h m.+1 T).

Lemma some_is_missing : exists2 D, D \in short_sets & ~~ T D.
Proof.
have empty : flatten (nseq m.+1 [::]) = [::] :> seq nat by elim: m.+1.
have [||Bs [points number sizes _ _]] := @fill_up r.-1 (nseq m.+1 [::]) (iota 0 (r.-1 * m.+1)).
- by rewrite all_nseq orbT.
- by rewrite empty size_iota size_nseq.
rewrite empty size_nseq in points number.
have disjoint : uniq (flatten Bs) by rewrite (perm_uniq points) iota_uniq.
have inner : all (gtn h) (flatten Bs).
  by apply/allP => x; rewrite (perm_mem points) mem_iota /=; clear; nia.
have /allPn[E BsE] : ~~ all T Bs.
  by apply: sparseT => //; apply: sub_all sizes => B /eqP->; apply: leq_pred.
case/as_short_set=> // [|||D ? []]; last by exists D.
- exact: uniq_block BsE.
- by apply/allP => x Ex; apply/(allP inner)/flattenP; exists E.
exact/eqP/(allP sizes).
Qed.

Lemma first_missing : exists2 D, D \in short_sets & ~~ T D /\ holds_earlier T D.
Proof.
pose is_place n := has (fun D => ~~ T D && (colex D == n)) short_sets.
have some : exists n, is_place n.
  by have [D ? missing] := some_is_missing; exists (colex D); apply/hasP; exists D;
    rewrite ?missing /=.
have [_ /hasP[D shortD /andP[missing /eqP<-]] least] := ex_minnP some.
exists D => //; split=> // l A Dl uniqA many; have [sizeD _ uniqD inner] := mem_short_sets shortD.
pose E := take (size D) (filter (early D l) A).
have uniqE : uniq E by apply/take_uniq/filter_uniq.
have earlyE : all (early D l) E by apply/allP => x /mem_take; rewrite mem_filter => /andP[].
apply: (@closedT _ E).
  by apply: lower_superset => // x /mem_take; rewrite mem_filter => /andP[].
apply: contraLR (colex_early uniqD Dl uniqE earlyE) => /as_short_set[] //.
- apply: sub_all earlyE => x /andP[_ /orP[/ltn_trans|]]; last exact: (allP inner).
  by apply; apply: (allP inner).
- by rewrite size_takel ?size_filter.
move=> D' shortD' [missing' <-]; rewrite -leqNgt; apply/least/hasP.
by exists D'; rewrite ?missing' /=.
Qed.

Variable D : seq nat.
Hypotheses (shortD : D \in short_sets) (firstD : holds_earlier T D).

Definition with_missing A := T A || lower A D.

Lemma with_missing_closed : closed with_missing.
Proof.
move=> A B AB /orP[/(closedT AB) TA|/(lower_trans AB) AD]; first by rewrite /with_missing TA.
by rewrite /with_missing AD orbT.
Qed.

Lemma new_member A : uniq A -> with_missing A -> ~~ T A -> {subset D <= A}.
Proof.
have [_ _ uniqD _] := mem_short_sets shortD; move=> uniqA /orP[->//|AD] new; apply/allP.
by apply: contraNT new => /(lower_is_early uniqA uniqD AD)[l Dl]; apply: firstD.
Qed.

Lemma blocks_beside As : size As = m -> all (fun A => size A <= r) As -> all T As ->
  uniq (D ++ flatten As) -> all (gtn h) (flatten As) -> exists Bs, blocked r m T D Bs.
Proof.
move=> number small members disjoint inner; have [sizeD sortedD _ innerD] := mem_short_sets shortD.
pose rest := [seq x <- iota 0 h | x \notin D ++ flatten As].
have whole : perm_eq (D ++ flatten As ++ rest) (iota 0 h).
  rewrite catA -(permPr (permEl (perm_filterC (mem (D ++ flatten As)) _))) perm_cat2r perm_sym.
  by rewrite perm_below // all_cat innerD.
have [|Bs [points number' sizes increasing grown]] := @fill_up r As rest small.
  by apply: (@addnI r.-1); rewrite -{1}sizeD -!size_cat (perm_size whole) size_iota number addnC.
have {}whole : perm_eq (D ++ flatten Bs) (iota 0 h) by rewrite -(permPr whole) perm_cat2l.
exists Bs; split; rewrite ?number' ?(grown T) //= sortedD; apply/allP => B BsB.
rewrite ltn_sorted_uniq_leq (allP increasing) // (uniq_block _ BsB) //.
by have := iota_uniq 0 h; rewrite -(perm_uniq whole) cat_uniq => /and3P[].
Qed.

(* Of disjoint members just one is new, since each new one holds D. *)
Lemma still_sparse : ~ (exists Bs, blocked r m T D Bs) -> sparse r h m.+1 with_missing.
Proof.
move=> none As number small disjoint inner; apply/negP => /allP members; apply: none.
have /allPn[A AsA new] := sparseT number small disjoint inner.
have DA := new_member (uniq_block disjoint AsA) (members A AsA) new.
have points := perm_flatten (perm_to_rem AsA); have [sizeD _ uniqD _] := mem_short_sets shortD.
move: disjoint inner; rewrite (perm_uniq points) (perm_all _ points) /= cat_uniq all_cat.
case/and3P=> _ /hasPn apart disjoint /andP[_ inner]; apply: (@blocks_beside (rem A As)) => //.
- by rewrite size_rem // number.
- by apply/allP => B /mem_rem/(allP small).
- apply/allP => B otherB; have Dx : nth 0 D 0 \in D by rewrite mem_nth // sizeD ltn_predRL.
  apply: contraLR (DA _ Dx) => /(new_member (uniq_block disjoint otherB)) DB.
  by apply/apart/flattenP; exists B; rewrite // DB ?members ?(mem_rem otherB).
by rewrite cat_uniq uniqD disjoint andbT; apply/hasPn => x /apart; apply/contra/DA.
Qed.

End OneFamily.

(* [classically P] lets one use P when the goal is a boolean. *)
Theorem may_be_blocked T0 : closed T0 -> sparse r h m.+1 T0 ->
  classically (exists T D Bs, subpred T0 T /\ blocked r m T D Bs).
Proof.
move=> closedT sparseT; apply/classicP; have [n] := ubnP (count (predC T0) short_sets).
elim: n T0 closedT sparseT => // n IH T closedT sparseT few none.
have [D shortD [missing firstD]] := first_missing closedT sparseT.
have grows : subpred T (with_missing T D) by move=> A TA; apply/orP; left.
apply: (IH (with_missing T D)).
- exact: with_missing_closed.
- by apply: still_sparse => // -[Bs ?]; apply: none; exists T, D, Bs; split.
- rewrite -ltnS (leq_trans _ few) // !(permP (perm_to_rem shortD)) /= missing.
  by rewrite {1}/with_missing lower_perm // orbT !ltnS sub_count // => A; apply/contra/grows.
by case=> T' [D' [Bs [further ?]]]; apply: none; exists T', D', Bs; split=> // A /grows/further.
Qed.

End Growing.
