(** Points named by their blocks. A cell (j, b) is point j, from 0, of block b. Block 0 is D.

    label D Bs  the point at each cell
    act s       a permutation s of the blocks 1, ..., m, on the numbers of the blocks. D stays 0
    move s      the same on cells *)
From mathcomp Require Import all_ssreflect fingroup perm.
Set Implicit Arguments.
Unset Strict Implicit.

Notation cell := (nat * nat)%type.
Implicit Types (z : cell) (a : seq cell).

Definition label (D : seq nat) Bs z := nth 0 (nth [::] (D :: Bs) z.2) z.1.

Definition relabel (f : nat -> nat) z : cell := (z.1, f z.2).

Lemma perm_map_into (T : eqType) (f : T -> T) (s : seq T) :
  injective f -> uniq s -> {in s, forall x, f x \in s} -> perm_eq (map f s) s.
Proof.
move=> inj_f uniq_s into; have distinct : uniq (map f s) by rewrite map_inj_uniq.
apply/uniq_perm/(uniq_min_size distinct _ _).2; rewrite ?size_map //.
by move=> _ /mapP[x /into ? ->].
Qed.

Section Permutations.
Variable m : nat.
Implicit Type s : {perm 'I_m}.

Definition act s b := if b is i.+1 then if insub i is Some i' then (s i').+1 else b else 0.

Definition move s := relabel (act s).

Lemma actS s (i : 'I_m) : act s i.+1 = (s i).+1.
Proof. by rewrite /act valK. Qed.

Lemma act_fixed s b : ~~ (0 < b <= m) -> act s b = b.
Proof. by case: b => //= b outside; rewrite insubN. Qed.

Variant block_spec b : Prop :=
| Moved (i : 'I_m) of b = i.+1
| Fixed of ~~ (0 < b <= m).

Lemma blockP b : block_spec b.
Proof.
have [|/Fixed//] := boolP (0 < b <= m).
by case: b => //= b lt_bm; apply: (@Moved _ (Ordinal lt_bm)).
Qed.

Lemma actM s s' b : act s' (act s b) = act (s * s')%g b.
Proof.
by case: (blockP b) => [i ->|fixed]; [rewrite !actS permM | rewrite !(act_fixed _ fixed)].
Qed.

Lemma actK s : cancel (act s) (act s^-1%g).
Proof.
move=> b; rewrite actM mulgV.
by case: (blockP b) => [i ->|/act_fixed//]; rewrite actS perm1.
Qed.

Lemma act_inj s : injective (act s).
Proof. exact: can_inj (actK s). Qed.

Lemma act_eq0 s b : (act s b == 0) = (b == 0).
Proof. exact: (inj_eq (@act_inj s) b 0). Qed.

Lemma act_le s b : (act s b <= m) = (b <= m).
Proof. by case: (blockP b) => [i ->|/act_fixed->//]; rewrite actS !ltn_ord. Qed.

Lemma act_blocks s : perm_eq (map (act s) (iota 1 m)) (iota 1 m).
Proof.
apply: perm_map_into (@act_inj s) (iota_uniq _ _) _ => b.
by rewrite !mem_iota !lt0n !ltnS act_eq0 act_le.
Qed.

Lemma moveK s : cancel (move s) (move s^-1%g).
Proof. by case=> j b; rewrite /move /relabel /= actK. Qed.

Lemma moveM s s' a : map (move s') (map (move s) a) = map (move (s * s')%g) a.
Proof. by rewrite -map_comp; apply: eq_map => z; rewrite /= /move /relabel actM. Qed.

Lemma move_inj s : injective (move s).
Proof. exact: can_inj (moveK s). Qed.

End Permutations.
