(** Step 7: if a dual is accepted, each board of the case is lighter than the candidate.

    Add up all the boards of the case that are not. The group permutes them, so the number [held A]
    of them that hold a set is the same throughout its orbit.

    worth g v  the sum of g times value, over the sets *)
From Coq Require Import ZArith.
From mathcomp Require Import all_ssreflect all_algebra fingroup perm ssrZ zify.
From Combrpca.Boards Require Import Cells.
From Combrpca.Duals Require Import Shapes Weightings Weighing Cases Bounds.
From Combrpca.Duals Require Import RealBoards CaseSoundness Symmetries.
Import Order.Theory GRing.Theory Num.Theory.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Definition worth (g : seq cell -> Z) := sum_values (fun A own => g A * own).

Lemma worth_add g amount p A v : worth g (add amount (p :: A) v) = worth g v + g (p :: A) * amount.
Proof.
have step g' q own longer rest : worth g' (Values q own longer rest) =
    g' [:: q] * own + worth (fun B => g' (q :: B)) longer + worth g' rest by [].
have addE q B own longer rest p' : add amount (p' :: B) (Values q own longer rest) =
    if same q p' then if B is [::] then Values p' (own + amount) longer rest
                      else Values p' own (add amount B longer) rest
    else Values q own longer (add amount (p' :: B) rest) by [].
elim: A p g v => [|p' A IH] p g.
  elim=> [|q own longer _ rest IHrest]; first by rewrite /worth /=; lia.
  by rewrite addE sameE; case: eqP => [->|_]; rewrite !step ?IHrest; lia.
elim=> [|q own longer _ rest IHrest].
  by rewrite -[add _ _ _]/(Values p 0 (add amount (p' :: A) NoValues) NoValues) step IH /worth /=;
    lia.
by rewrite addE sameE; case: eqP => [->|_]; rewrite !step ?IH ?IHrest; lia.
Qed.

Lemma sum_values_le (n : Z) (f f' : seq cell -> Z -> Z) v :
  (forall A own, f A own <= n * f' A own) -> sum_values f v <= n * sum_values f' v.
Proof.
elim: v f f' => [|p own longer IHlonger rest IHrest] f f' le_f /=; first lia.
by rewrite !mulrDr !ler_add ?IHlonger ?IHrest.
Qed.

Section Dual.
Variables (r m : nat) (T : pred (seq nat)) (D : seq nat) (Bs : seq (seq nat)).
Local Notation shuffle := {perm 'I_m}.
Local Notation point := (@point_on m D Bs).
Local Notation board_of := (@board_of m T D Bs).
Hypotheses (le_rm : (r <= m)%N) (boards : forall pi, is_board r T (point pi)).
Variables (c : case) (i : nat) (e : bracket_end).
Local Notation G := (group r c).
Local Notation sets := (small_sets r (cells r r)).

Definition heavy (pi : shuffle) :=
  is_in_case T (point pi) c && ~~ lighter r (lows e) (highs e) i (board_of pi).

Definition heavy_count : Z := \sum_(pi | heavy pi) 1.

Definition held A : Z := \sum_(pi | heavy pi) (board_of pi A)%:R.

Lemma held_image labels A : labels \in G -> held (image labels A) = held A.
Proof.
case/(group_sound le_rm boards) => s [renames stays keeps].
have into : {homo mulg s : pi / pi \in heavy}.
  by move=> pi /andP[/keeps ? ?]; rewrite unfold_in /heavy (lighter_moved boards) //; apply/andP.
rewrite [RHS](reindex_inj (mulgI s)); apply: eq_big => [pi|pi _]; last first.
  by rewrite (board_image boards renames).
apply/idP/idP => [/into//|]; rewrite -{2}(finv_f (mulgI s) pi); exact: (finv_in into).
Qed.

Lemma held_leader A : held (leader G A) = held A.
Proof.
rewrite /leader; elim/last_ind: {-1}G (allss G) => // part labels IH.
rewrite all_rcons foldl_rcons => /andP[/held_image imageE /IH].
by case: ifP.
Qed.

Definition account_worth (account : Z * values) := heavy_count * account.1 + worth held account.2.

Lemma worth_at_leader amount A v :
  worth held (add amount (leader G A) v) = worth held v + held A * amount.
Proof.
rewrite -held_leader; case: (leader G A) => [|p B]; last exact: worth_add.
by rewrite [held _]big1 ?addr0 // => pi _;
  rewrite [board_of _ _](negPf (empty_set_is_out (boards pi))).
Qed.

Lemma held_matching matching :
  is_matching r matching -> \sum_(A <- matching) held A <= heavy_count * r%:R.
Proof.
move=> disjoint; rewrite exchange_big mulr_suml ler_sum // => pi _; rewrite mul1r -natr_sum ler_nat.
have := board_sparse (boards pi) disjoint; case/andP: disjoint => /eqP number _.
rewrite all_count -ltnS -number -(big_map (fun A => board_of pi A : nat) xpredT id)
  -sumnE sumn_count.
by rewrite ltn_neqAle count_size andbT.
Qed.

Lemma change_sound account step : is_allowed r c step ->
  account_worth account <= account_worth (apply_change r G account step).
Proof.
case: account step => paid v [amount matching|amount source sink] /andP[amount_ge0].
  move/held_matching/(@ler_wpmul2l _ amount amount_ge0);
    rewrite /account_worth /apply_change /fst /snd.
  have -> : worth held (foldr (fun A => add (- amount) (leader G A)) v matching) =
      worth held v - amount * \sum_(A <- matching) held A.
    elim: matching => [|A rest IH]; first by rewrite big_nil mulr0 subr0.
    by rewrite big_cons worth_at_leader IH; lia.
  by lia.
move=> implies; rewrite /account_worth /apply_change /fst /snd !worth_at_leader.
set moved := (if amount is Some _ then _ else _).
have moved_ge0 : 0 <= moved by rewrite /moved; case: (amount) amount_ge0 => //; lia.
suff /(ler_wpmul2r moved_ge0) : held source <= held sink by lia.
apply: ler_sum => pi /andP[/andP[ordered _] _]; rewrite ler_nat.
by have := matches_sound (boards pi) ordered implies; rewrite -/(board_of _);
  case: (board_of pi source) => // ->.
Qed.

Lemma held_at_most A own : held A * own <= heavy_count * at_most_held r c A own.
Proof.
rewrite !mulr_suml ler_sum // => pi /andP[in_case _].
have /implyP := inside_sound (boards pi) (A := A) in_case.
have /implyP := outside_sound (boards pi) (A := A) in_case; rewrite /at_most_held -/(board_of _).
by case: (Z.ltb_spec 0 own); case: (inside r c A); case: (outside c A); case: (board_of pi A) => /=;
  lia.
Qed.

Definition excess X := \sum_(A <- sets) ((X A : bool)%:R - (candidate i A)%:R) * gain i e r A.

Lemma lighterE X : lighter r (lows e) (highs e) i X = (excess X <= 0).
Proof.
rewrite /lighter -subr_le0 /weigh !(big_mkcond (predD _ _)) -sumrB; congr (_ <= _).
apply: eq_bigr => A _; rewrite /gain /predD /SimplPred /pred_of_simpl /fun_of_simpl.
by case: (X A); case: (candidate i A); rewrite /negb /andb /nat_of_bool; lia.
Qed.

Theorem dual_sound dual pi : is_dual r c G [seq (A, leader G A) | A <- sets] i e dual ->
  is_in_case T (point pi) c -> lighter r (lows e) (highs e) i (board_of pi).
Proof.
rewrite /is_dual; set start := foldl _ (_, NoValues) _.
have startE : account_worth start = \sum_(pi | heavy pi) excess (board_of pi).
  rewrite exchange_big /start; elim/last_ind: sets => [|part A IH].
    by rewrite big_nil /account_worth mulr0.
  rewrite map_rcons foldl_rcons -cats1 big_cat big_seq1 -IH -mulr_suml sumrB -/(held A).
  rewrite -[(candidate i A)%:R]mul1r -mulr_suml -/heavy_count; case: (foldl _ _ _) => paid v.
  rewrite /account_worth /fst /snd worth_at_leader -[Monoid.operator _]/(+%R).
  by case: (candidate i A); rewrite /nat_of_bool; lia.
have : all (is_allowed r c) dual ->
  account_worth start <= account_worth (foldl (apply_change r G) start dual).
  elim: dual (start) => // step dual IH account /andP[/(change_sound account) + /IH].
  by move=> /le_trans first /(_ _)/first.
case: (foldl _ start dual) => paid v grows /andP[/grows{}grows small] in_case;
  apply: contraT => not_lighter.
have count_ge0 : 0 <= heavy_count by apply: sumr_ge0.
have : 0 < account_worth start.
  rewrite startE (bigD1 pi) /heavy ?in_case // ltr_paddr ?ltNge -?lighterE //.
  by apply: sumr_ge0 => pi' /andP[/andP[_]]; rewrite lighterE -ltNge => /ltW.
rewrite ltNge (le_trans grows) // (le_trans _ (mulr_ge0_le0 count_ge0 small)) // mulrDr.
by rewrite ler_add2l sum_values_le //; apply: held_at_most.
Qed.

End Dual.
