(** What the tree checker accepts is true, for any list of steps.

    Suppose that an admissible family G outweighs every F_i in the case (t, d). By Rules 1 and 2,
    G lies in some open branch of any tree that covers this case, and no leaf closes on G. So no
    finished tree covers the case, and the checker does not accept a claim to it. *)
From Coq Require Import ZArith.
From mathcomp Require Import all_ssreflect zify.
From Combrpca Require Import Statements.
From Combrpca.Conjecture Require Import Sets Matching Reduction Ranges Family Leaf Checker.
Set Implicit Arguments.
Unset Strict Implicit.

Lemma climbs_count i j s : climbs j s -> count (gtn i) s <= i - j.
Proof. by elim: s j => //= x s IH j /andP[le_jx /IH]; lia. Qed.

Lemma count_add_copies (p : pred nat) j T s :
  count p (add_copies j T s) = j * count p T + count p s.
Proof.
rewrite count_merge count_cat; congr (_ + _).
by elim: T => [|x T IH] /=; rewrite ?muln0 // count_cat count_nseq IH mulnDr mulnC.
Qed.

Lemma count_pooled (p : pred nat) Ts : count p (pooled Ts) = count p (flatten Ts).
Proof. exact/permP/permEl/perm_sort. Qed.

Lemma first_gap_covers t d start spans : (start <= Z.of_nat d)%Z ->
  all (fun s => slack s == t) spans -> ~~ has (covers t d) spans ->
  exists2 gap, first_gap start spans = Some gap & (gap <= Z.of_nat d)%Z.
Proof.
rewrite /first_gap; elim: spans start => [|s spans IH] start le_d /=; first by exists start.
case/andP=> eq_t same_t /norP[]; rewrite {1}/covers eq_t => out outs.
case: ifP => [le_low|_]; last exact: IH.
by case: (high s) out => [b|] /= out; [apply: IH => //|]; lia.
Qed.

Section Soundness.
Variables r k : nat.
Local Notation n := (r * k).

Section Counterexample.
Variables (t d : nat) (G : pred (seq nat)).
Hypotheses (admissibleG : admissible r k G) (heavyG : conjectured r k t d < weight r k t d G).

Let noG := no_matching admissibleG.

Definition lies_in b :=
  [/\ all G (inside b), within r k G (allowed b) & all (conflict r k G) (paired b)].

Lemma lies_in_root : lies_in (root r k).
Proof.
split=> //; split=> [m|T sT GT].
  by case: (ltnP m r) => ?; [rewrite nth_mkseq ?counted_grow|rewrite nth_default ?size_mkseq].
rewrite nth_mkseq ?(run_member noG) //; move: (r * k) sT => m; rewrite mem_sets => /andP[/eqP<- pT].
rewrite -size_rev mem_grow ?rev_sorted ?(path_sorted pT) ?all_rev //.
  exact/allP/(fun x => decreasing_lt pT).
by rewrite -/(rev _) revK Nat.eqb_refl.
Qed.

Lemma lies_in_exclude T b : is_set r k T -> ~~ G T -> lies_in b -> lies_in (exclude T b).
Proof.
case/andP=> _ /path_sorted sortedT nGT [insideG [countedF memF] conflicts].
split=> //; split=> [m|T' sT' GT']; rewrite (@nth_map_default _ _ _ Empty) ?counted_prune //.
rewrite mem_prune ?memF // below_rev; apply: contra nGT => le_TT'.
exact: (member_below admissibleG sortedT le_TT').
Qed.

Theorem rule_1 T b : is_set r k T -> lies_in b -> lies_in (include T b) \/ lies_in (exclude T b).
Proof.
move=> sT inb; case GT: (G T); last by right; apply: lies_in_exclude; rewrite ?GT.
by left; case: inb => insideG; split; rewrite //= GT.
Qed.

Lemma beside_members b beside : lies_in b -> all_inside b beside -> all G beside.
Proof.
case=> /allP insideG _ _; apply: sub_all => T /hasP[T' /insideG].
suff same: all2 Nat.eqb T T' -> T = T' by move=> GT' /same->.
by elim: T T' => [|x T IH] [|y T'] //= /andP[/Nat.eqb_eq-> /IH->].
Qed.

Lemma no_matching_beside Ts beside elements :
  size Ts + size beside = k -> all G beside -> makes_matching elements ->
  (forall p, count p elements = count p (flatten Ts) + count p (flatten beside)) -> ~~ all G Ts.
Proof.
move=> size_k besideG matching same; apply/negP => TsG.
apply: (@noG (Ts ++ beside)); rewrite ?size_cat ?all_cat ?TsG // => j.
by rewrite flatten_cat count_cat -same -count_rev -[leqRHS]subn0 climbs_count.
Qed.

Theorem rule_2 T beside : size beside <= k -> all G beside ->
  makes_matching (add_copies (k - size beside) T (pooled beside)) -> ~~ G T.
Proof.
move=> le_k besideG matching.
apply: contra (@no_matching_beside (nseq (k - size beside) T) _ _ _ besideG matching _).
- by rewrite all_nseq orbC => ->.
- by rewrite size_nseq subnK.
by move=> p; rewrite count_add_copies count_pooled count_copies.
Qed.

Lemma true_pair_conflict j beside p : j < k - size beside -> all G beside ->
  true_pair r k j (k - size beside - j) (pooled beside) p -> conflict r k G p.
Proof.
move=> lt_j besideG /and4P[a_gt0 run1 run2 matching]; apply/and4P; split=> //; first lia.
pose Ts := nseq j (first_set p) ++ nseq (k - size beside - j) (second_set p).
apply: contra (@no_matching_beside Ts _ _ _ besideG matching _).
- by rewrite all_cat !all_nseq => /andP[-> ->]; rewrite !orbT.
- by rewrite size_cat !size_nseq; lia.
by move=> q; rewrite !count_add_copies count_pooled flatten_cat count_cat !count_copies addnA.
Qed.

Fixpoint lies_in_some branches :=
  if branches is b :: rest then lies_in b \/ lies_in_some rest else False.

Definition invariant st :=
  ~~ has (covers t d) (proved st) /\
  exists ranges, [/\ tests st = map (test_of r k) ranges, all (proper_range r k) ranges
    & has (covers t d) (map test_span (tests st)) -> lies_in_some (open st)].

Lemma leaf_excludes b ranges : all (proper_range r k) ranges ->
  all (closes r k (allowed b) (paired b) (map moments (allowed b))) (map (test_of r k) ranges) ->
  has (covers t d) (map test_span (map (test_of r k) ranges)) -> ~ lies_in b.
Proof.
move=> + + + [_ withinG conflicts]; elim: ranges => //= g ranges IH.
case/andP=> proper propers /andP[closed closeds] /orP[cov|]; last exact: IH.
by have := leaf_closes noG withinG conflicts proper cov closed; rewrite leqNgt heavyG.
Qed.

Lemma advance_invariant st s st' :
  invariant st -> advance r k (root r k) st s = inl st' -> invariant st'.
Proof.
case: st => done tests open [/= unproved [ranges [def_tests propers somewhere]]].
have keep open' : (lies_in_some open -> lies_in_some open') -> invariant (State done tests open').
  by move=> moves; split=> //; exists ranges; split=> // /somewhere.
case: s => [ranges'|T|T beside|j beside pairs|]; case: open => [|b rest] // in somewhere keep *.
- case: ifP => // /andP[_ propers'] [<-]; split=> //.
  by exists ranges'; split=> // _; left; apply: lies_in_root.
- case: ifP => // sT; case: ifP => // _ [<-].
  by apply: keep => /= -[/(rule_1 sT)[]|]; auto.
- case: ifP => // sT; case: ifP => // /andP[/ltnW le_k known]; case: ifP => // _.
  case: ifP => // matching [<-]; apply: keep => -[inb|]; [left|by right].
  exact: lies_in_exclude (rule_2 le_k (beside_members inb known) matching) inb.
- case: ifP => // _; case: ifP => // /andP[/andP[_ lt_j] known]; case: ifP => // true_pairs [<-].
  apply: keep => -[inb|]; [left|by right]; have besideG := beside_members inb known.
  case: inb => insideG withinG conflicts; split=> //=.
  rewrite catrevE all_cat conflicts all_rev andbT.
  by apply: sub_all true_pairs => p; apply: true_pair_conflict.
case: ifP => // closed [<-].
have elsewhere : has (covers t d) (map test_span tests) -> lies_in_some rest.
  move=> cov; case: (somewhere cov) => //.
  by rewrite def_tests in closed cov => /(leaf_excludes propers closed cov).
split; last by exists ranges.
by case: (rest) elsewhere => //= /negP; rewrite has_cat negb_or => ->.
Qed.

Lemma walk_invariant cases position st steps :
  invariant st -> walk r k (root r k) cases position st steps = Accepted ->
  exists2 st', invariant st' & conclude r k cases st' = Accepted.
Proof.
elim: steps position st => [|s steps IH] position st inv /=; first by exists st.
by case def_st': advance => [st'|//]; apply/IH/(advance_invariant inv def_st').
Qed.

End Counterexample.

Lemma uncovered_case t d done claimed : n <= d -> t < n - r ->
  ~~ has (covers t d) done -> covers t d claimed -> uncovered r k done claimed.
Proof.
move=> le_nd lt_t unproved /and3P[/eqP def_t le_d ge_d]; rewrite /uncovered def_t lt_t.
set spans := sort _ _; set start := Z.max _ _.
have [|||gap -> le_gap] := @first_gap_covers t d start spans; first lia.
- by rewrite all_sort all_filter; elim: (done) => //= s ss ->; lia.
- rewrite -all_predC all_sort all_filter; move: unproved; rewrite -all_predC.
  by apply: sub_all => s /= ->; rewrite implybT.
by rewrite ifT //; case: (high claimed) ge_d => //= b; lia.
Qed.

Definition claims (cases : option (seq span)) t d :=
  if cases is Some spans then has (covers t d) spans else true.

Theorem check_sound cases steps t d :
  check r k cases steps = Accepted -> claims cases t d -> conjecture_at r k t d.
Proof.
rewrite /check; case: ifP => // /andP[r_gt0 /ltnW k_gt0] accepted claimed.
have [/small_d|le_nd] := ltnP d n; first exact.
have [/large_t|lt_t] := leqP (n - r) t; first exact.
apply: reduction => // G admissibleG; rewrite leqNgt; apply/negP => heavyG.
have [|st [unproved _]] := walk_invariant admissibleG heavyG _ accepted.
  by split=> //; exists [::].
rewrite /conclude; case: (open st) => //; set spans := odflt _ _.
have: has (covers t d) spans.
  rewrite /spans; case: (cases) claimed => //= _; rewrite has_map; apply/hasP.
  by exists t; rewrite ?mem_iota //= /covers /=; lia.
elim: spans => //= s spans IH /orP[/(uncovered_case le_nd lt_t unproved)|/IH]; by case: uncovered.
Qed.

Corollary check_all_sound steps : check r k None steps = Accepted -> conjecture_1 r k.
Proof. by move=> accepted d t; apply: (check_sound accepted). Qed.

Corollary check_cases_sound spans steps t a b d :
  check r k (Some spans) steps = Accepted -> List.In (Span t a (Some b)) spans ->
  (a <= Z.of_nat d <= b)%Z -> conjecture_at r k t d.
Proof.
move=> /check_sound sound claimed d_in; apply: sound; elim: spans claimed => //= s spans IH.
by case=> [->|/IH->]; rewrite ?orbT // /covers /=; lia.
Qed.

End Soundness.
