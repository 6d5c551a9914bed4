(** The facts behind Rule 6: Kleitman's bound, Frankl's bound, and the cap that follows for the
    members with a long run. *)
From mathcomp Require Import all_ssreflect zify.
From Combrpca.Conjecture Require Import Sets Matching.
Set Implicit Arguments.
Unset Strict Implicit.

Section Kleitman.
Variables (r n : nat) (G : pred (seq nat)).
Hypothesis r_gt0 : 0 < r.
Implicit Types X P Q : {set 'I_n}.

Definition no_disjoint k X := forall Ts,
  size Ts = k -> all G Ts -> uniq (flatten Ts) -> ~ {subset flatten Ts <= listed X}.

Let draws X := [set P : {set 'I_n} | P \subset X & #|P| == r].
Let members := [set P : {set 'I_n} | G (listed P)].

Lemma no_disjoint_rest k X P :
  P \subset X -> G (listed P) -> no_disjoint k.+1 X -> no_disjoint k (X :\: P).
Proof.
move=> PX GP noX Ts sTs GTs uniqTs inTs.
have rest x : x \in flatten Ts -> (x \notin listed P) && (x \in listed X).
  by move=> /inTs Xx; move: (Xx); rewrite !(mem_listed _ (Ordinal (listed_lt Xx))) inE.
apply: (noX (listed P :: Ts)); rewrite /= ?sTs ?GP //.
  rewrite cat_uniq uniqTs decreasing_uniq ?(path_sorted (listed_path P)) // andbT.
  by apply/hasPn => x /rest/andP[].
move=> x; rewrite mem_cat => /orP[Px|/rest/andP[]//]; move: (Px).
by rewrite !(mem_listed _ (Ordinal (listed_lt Px))); apply/subsetP.
Qed.

(* Count the disjoint pairs of a member and a non-member, from either side. *)
Lemma count_disjoint X :
  \sum_(P in draws X :&: members) #|draws (X :\: P) :\: members|
  <= \sum_(Q in draws X :\: members) #|draws (X :\: Q)|.
Proof.
under eq_bigr do rewrite -sum1_card.
rewrite (exchange_big_dep (mem (draws X :\: members))) /= => [|P Q _]; last first.
  by rewrite !inE subsetD => /and3P[-> /andP[-> _] ->].
apply: leq_sum => Q _; rewrite sum1dep_card; apply/subset_leq_card/subsetP => P.
by rewrite !inE !subsetD disjoint_sym => /andP[/andP[/andP[-> ->] _] /and3P[_ /andP[_ ->] _]].
Qed.

(* At least one r-subset in k is missing. *)
Lemma missing_share k X :
  #|X| = r * k -> no_disjoint k X -> 0 < k /\ 'C(r * k, r) <= k * #|draws X :\: members|.
Proof.
elim: k X => [|k IH] X sX noX; first by case: (noX [::]).
have rest P : P \in draws X -> #|X :\: P| = r * k.
  by rewrite inE => /andP[PX /eqP sP]; rewrite cardsDS // sX sP mulnS addKn.
have {}IH P : P \in draws X :&: members ->
    0 < k /\ 'C(r * k, r) <= k * #|draws (X :\: P) :\: members|.
  case/setIP=> XP; rewrite inE => GP; apply: IH (rest _ XP) (no_disjoint_rest _ GP noX).
  by move: XP; rewrite inE => /andP[].
split=> //; rewrite -sX -cards_draws -(cardsID members) mulSn addnC leq_add2l.
have [->|[P /IH[k_gt0 _]]] := set_0Vmem (draws X :&: members); first by rewrite cards0.
rewrite -(@leq_pmul2r 'C(r * k, r)) ?bin_gt0 ?leq_pmulr // -mulnA -!sum_nat_const.
apply: leq_trans (leq_sum _ (fun P inP => proj2 (IH P inP))) _.
rewrite -big_distrr leq_mul // (leq_trans (count_disjoint X)) // leq_sum // => Q /setDP[XQ _].
by rewrite cards_draws rest.
Qed.

Lemma kleitman k : n = r * k -> unmatched k G -> count G (sets r n) <= k.-1 * 'C(n.-1, r.-1).
Proof.
move=> def_n noG; have [||k_gt0] := @missing_share k setT; first by rewrite cardsT card_ord.
  by move=> Ts sTs GTs /uniq_spread /(noG _ sTs GTs).
have -> : count G (sets r n) = #|draws setT :&: members|.
  by rewrite count_sets; apply: eq_card => P; rewrite !inE subsetT.
have := cardsID members (draws setT); rewrite cards_draws cardsT card_ord -def_n.
have -> : 'C(n, r) = k * 'C(n.-1, r.-1).
  by apply/eqP; rewrite -(eqn_pmul2l r_gt0) mulnA -def_n mul_bin_diag prednK.
by rewrite leq_pmul2l // -[k.-1]subn1 mulnBl; move: #|_| #|_| => a b; lia.
Qed.

End Kleitman.

(* The members that hold n, without it. *)
Definition link r n (G : pred (seq nat)) T := (size T == r) && G (n :: T).

(* Fact (a). *)
Lemma link_unmatched r k n G : r.+1 * k <= n.+1 -> unmatched k G -> unmatched k (link r n G).
Proof.
move=> le_n noG Ts sTs linkTs spreadTs; apply: (noG (map (cons n) Ts)); rewrite ?size_map //.
  by rewrite all_map; apply: sub_all linkTs => T /andP[].
move=> j; have [le_jn|lt_nj] := leqP j n.
  apply: leq_trans (spreadTs j); rewrite !count_flatten -map_comp; apply/eq_leq; congr sumn.
  by apply: eq_map => T /=; rewrite ltnNge le_jn.
apply: leq_trans (count_size _ _) (leq_trans _ (leq_trans le_n lt_nj)); rewrite -sTs.
elim: Ts linkTs {sTs spreadTs} => //= T Ts IH /andP[/andP[/eqP sT _] /IH].
by rewrite size_cat sT mulnS; lia.
Qed.

Lemma count_link r n m G : count (link r n G) (sets r m) = count (fun T => G (n :: T)) (sets r m).
Proof. by apply: eq_in_count => T; rewrite mem_sets /link => /andP[->]. Qed.

Lemma unmatched_nil k G : unmatched k G -> G [::] = false.
Proof.
move=> noG; apply/negP => G0; apply: (noG (nseq k [::])); rewrite ?size_nseq ?all_nseq ?G0 ?orbT //.
by move=> j; rewrite count_copies muln0.
Qed.

(* Fact (b). *)
Theorem frankl r k n G :
  r.+1 * k <= n -> unmatched k G -> count G (sets r.+1 n) <= k.-1 * 'C(n.-1, r).
Proof.
elim: n r G => // n IH r G le_n noG; move: (le_n); rewrite leq_eqVlt ltnS => /predU1P[def_n|lt_n].
  exact: kleitman.
have k_gt0 : 0 < k by case: k noG {IH le_n lt_n} => // /(_ [::]) [].
have nolink := link_unmatched le_n noG; rewrite count_setsS -count_link.
apply: leq_trans (leq_add (IH _ _ lt_n noG) (leqnn _)) _.
case: r nolink lt_n {le_n} => [|r] nolink lt_n.
  by rewrite /= (unmatched_nil nolink) !bin0 !addn0.
by rewrite -[in leqRHS](@prednK n) ?binS ?mulnDr ?leq_add2l ?IH //; lia.
Qed.

Theorem averaging_cap r k n j G : j < r -> r * k <= n -> unmatched k G ->
  count (fun T => G T && (j <= run n T)) (sets r n) <= k.-1 * 'C(n - j.+1, r - j.+1).
Proof.
elim: j r n G => [|j IH] [|r] // n G lt_jr le_n noG.
  by rewrite !subn1 (leq_trans _ (frankl le_n noG)) // sub_count // => T /andP[].
have k_gt0 : 0 < k by case: k noG {IH le_n} => // /(_ [::]) [].
case: n le_n => // n le_n; rewrite count_setsS !subSS (@eq_in_count _ _ pred0) => [|T]; last first.
  rewrite mem_sets; case: T => // x T /and3P[_ lt_xn _].
  by rewrite run_cons eqSS ltn_eqF ?andbF.
apply: leq_trans (IH r n _ lt_jr _ (link_unmatched le_n noG)); last by lia.
rewrite count_pred0; apply/eq_leq/eq_in_count => T.
by rewrite mem_sets run_cons eqxx /link => /andP[->].
Qed.
