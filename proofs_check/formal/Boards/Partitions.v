(** Partitions into triples, and that none is left out.

    without A pts     the points of pts that are not in A
    partitions n pts  the partitions of pts into n increasing triples, each in one order *)
From mathcomp Require Import all_ssreflect zify.
From Combrpca.Boards Require Import Sublists Families.
Set Implicit Arguments.
Unset Strict Implicit.

Implicit Types (A B D E pts : seq nat) (Bs Cs : seq (seq nat)) (T : pred (seq nat)).

Definition without (A pts : seq nat) := [seq x <- pts | x \notin A].

Fixpoint partitions n pts : seq (seq (seq nat)) :=
  if (n, pts) is (n'.+1, x :: rest) then
    [seq (x :: C) :: Bs | C <- choices 2 rest, Bs <- partitions n' (without C rest)]
  else [:: [::]].

Lemma increasing_choice A pts :
  sorted ltn A -> sorted ltn pts -> {subset A <= pts} -> A \in choices (size A) pts.
Proof.
move=> sortedA sorted_pts sub; rewrite mem_choices eqxx andbT.
apply/subseq_uniqP; first exact: (sorted_uniq ltn_trans ltnn).
apply: (irr_sorted_eq ltn_trans ltnn) => // [|x]; first exact: (sorted_filter ltn_trans).
by rewrite mem_filter andb_idr //; apply: sub.
Qed.

(* If A and the rest make up pts, then A is a choice from pts, and the rest is what is left. *)
Lemma split_points A rest pts : sorted ltn A -> sorted ltn pts -> perm_eq (A ++ rest) pts ->
  [/\ A \in choices (size A) pts, sorted ltn (without A pts) & perm_eq rest (without A pts)].
Proof.
move=> sortedA sorted_pts same; split; last 2 first.
- exact: (sorted_filter ltn_trans).
- have := sorted_uniq ltn_trans ltnn sorted_pts; rewrite -(perm_uniq same) cat_uniq.
  case/and3P=> _ apart _; rewrite -(permPr (perm_filter _ same)) filter_cat.
  by rewrite (@eq_in_filter _ _ pred0 A) ?filter_pred0 ?(all_filterP _) ?all_predC // => x ->.
by apply: increasing_choice => // x Ax; rewrite -(perm_mem same) mem_cat Ax.
Qed.

Lemma partitions_complete n pts Bs : size Bs = n -> sorted ltn pts -> perm_eq (flatten Bs) pts ->
  all (fun B => size B == 3) Bs -> all (sorted ltn) Bs ->
  exists2 Cs, Cs \in partitions n pts & perm_eq Cs Bs.
Proof.
elim: n pts Bs => [|n IH] pts Bs; first by move/size0nil->; exists [::]; case: (pts).
move=> sizeBs + same triples; case: pts same => [|x pts] same.
  by have := size_blocks triples; rewrite (perm_size same) sizeBs.
move=> sorted_pts; have /flattenP[B BsB Bx] : x \in flatten Bs by rewrite (perm_mem same) mem_head.
have parts := perm_to_rem BsB; move: (rem B Bs) parts => rest parts.
move: same sizeBs triples; rewrite (permPl (perm_flatten parts)) (perm_size parts).
rewrite !(perm_all _ parts) => same [size_rest] /andP[sizeB triples] /andP[sortedB increasing].
have [C defB] : exists C, B = x :: C.
  have [+ _ _] := split_points sortedB sorted_pts same; rewrite mem_choices => /andP[+ _].
  case: (B) Bx => // y C Bx /=; case: eqP => [-> _|_ /mem_subseq/(_ x Bx)]; first by exists C.
  by move/(allP (order_path_min ltn_trans sorted_pts)); rewrite /= ltnn.
move: same sizeB sortedB; rewrite defB /= perm_cons eqSS => same /eqP sizeC /path_sorted sortedC.
have [+ sorted_left left] := split_points sortedC (path_sorted sorted_pts) same.
have [Cs listed Cs_rest] := IH _ _ size_rest sorted_left left triples increasing.
rewrite sizeC => choiceC; exists (B :: Cs); last by rewrite (permPr parts) perm_cons.
by apply/allpairsPdep; exists C, Cs; rewrite defB.
Qed.
