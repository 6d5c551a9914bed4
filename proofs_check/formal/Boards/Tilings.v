(** The blocks of Blocks.v at r = 3, in the terms of tilings that the search over boards uses. *)
From mathcomp Require Import all_ssreflect zify.
From Combrpca.Boards Require Import Families Blocks.
Set Implicit Arguments.
Unset Strict Implicit.

Lemma sparse_is_free m T : sparse 3 (3 * m + 2) m.+1 T -> free (iota 0 (3 * m + 2)) T.
Proof.
move=> sparseT D Bs tiles; have := tiling_size tiles; rewrite size_iota => number.
case/and3P: tiles => points /eqP pair triples; apply: sparseT; rewrite /= ?pair.
- by lia.
- by apply: sub_all triples => B /eqP->.
- by rewrite (perm_uniq points) iota_uniq.
by apply/allP => x; rewrite (perm_mem points) mem_iota.
Qed.

Lemma holds_earlier_pairs T D E : sorted ltn D -> holds_earlier T D -> earlier E D -> T E.
Proof.
case: E D => [|x [|y [|]]] [|u [|v [|]]] //= increasing first; rewrite /earlier => before.
by case: (ltnP y v) => ?; [apply: (first v) | apply: (first u)]; rewrite /= /early !inE; lia.
Qed.

Theorem may_be_tiled m T0 : closed T0 -> sparse 3 (3 * m + 2) m.+1 T0 ->
  classically (exists T D Bs, [/\ subpred T0 T, tiling (iota 0 (3 * m + 2)) D Bs & tiled T D Bs]).
Proof.
move=> closedT0 sparseT0 goal found; apply: (@may_be_blocked 3 m isT T0 closedT0 sparseT0).
case=> T [D [Bs [extends [closedT sparseT points pair _ triples increasing blocks first]]]].
apply: found; exists T, D, Bs; split; rewrite /tiling ?points ?pair //; split=> //.
- exact: free_perm points (sparse_is_free sparseT).
- by rewrite (perm_uniq points) iota_uniq.
by move=> E; apply: holds_earlier_pairs first; case/andP: increasing.
Qed.
