(** * Negative association survives a swap

    Random bits are negatively associated if E[f·g] ≤ E[f]·E[g] whenever f is increasing on a block
    of vertices and g is increasing on the other vertices. A swap gives a vertex u a constant bit.
    Then, with probability p and by a new coin, it exchanges the bits of u and another vertex v.

    This file shows that negatively associated bits are still so after a swap. Let u be in the block
    of f. Write f0 and g0 for the averages of f and g without the exchange, and f1 and g1 for those
    with it.

    - On either side of the coin, f and g read disjoint sets of the old bits, because the constant
      need not be read. So the average of f·g is at most (1 − p)·f0·g0 + p·f1·g1.
    - The exchange does not move the two averages the same way: (f1 − f0)·(g1 − g0) ≤ 0.
    - The first bound is the product of the new averages, plus p·(1 − p)·(f1 − f0)·(g1 − g0). *)

Require Import Arith Reals Bool Lra.
From Certify Require Import Averages Bits.
Open Scope R_scope.

(** Under the average E, the bits are negatively associated. *)
Definition associated (E : (bits -> R) -> R) := forall B f g,
  increasing B f -> increasing (fun v => negb (B v)) g -> E (fun x => f x * g x) <= E f * E g.

(** The average of f after a swap. Give u the constant k. Then, with probability p, exchange the
    bits of u and v. *)
Definition swap (u : nat) (k : bool) (v : nat) (p : R) (E : (bits -> R) -> R) (f : bits -> R) : R :=
  E (fun x => (1 - p) * f (write u k x) + p * f (write u (x v) (write v k x))).

(** It is a mixture of the averages on the two sides of the coin. *)
Lemma swap_split u k v p E f : averaging E -> swap u k v p E f =
  (1 - p) * E (fun x => f (write u k x)) + p * E (fun x => f (write u (x v) (write v k x))).
Proof.
  intros avg.
  unfold swap.
  now rewrite (avg_add avg), !(avg_scale avg).
Qed.

(** A swap turns an average into an average. *)
Lemma swap_averaging u k v p E : 0 <= p <= 1 -> averaging E -> averaging (swap u k v p E).
Proof.
  intros p_range avg.
  split.
  - intros f g smaller.
    apply (avg_le avg).
    intros x.
    apply Rplus_le_compat.
    + apply Rmult_le_compat_l; [lra | apply smaller].
    + apply Rmult_le_compat_l; [lra | apply smaller].
  - intros f g.
    rewrite !swap_split by exact avg.
    rewrite !(avg_add avg).
    ring.
  - intros c f.
    rewrite !swap_split by exact avg.
    rewrite !(avg_scale avg).
    ring.
  - intros c.
    rewrite swap_split by exact avg.
    rewrite !(avg_const avg).
    ring.
Qed.

(** If two quantities do not move the same way, the mixture of their products is at most the
    product of their mixtures. *)
Lemma mixture_of_products p f0 f1 g0 g1 : 0 <= p <= 1 -> (f1 - f0) * (g1 - g0) <= 0 ->
  (1 - p) * (f0 * g0) + p * (f1 * g1) <= ((1 - p) * f0 + p * f1) * ((1 - p) * g0 + p * g1).
Proof.
  intros p_range opposed.
  assert (difference : p * (1 - p) * ((f1 - f0) * (g1 - g0)) <= p * (1 - p) * 0).
  { apply Rmult_le_compat_l; [|exact opposed].
    apply Rmult_le_pos; lra. }
  lra.
Qed.

Section Swap.

Variables (u : nat) (k : bool) (v : nat) (p : R) (E : (bits -> R) -> R).
Hypothesis range : 0 <= p <= 1.
Hypothesis avg : averaging E.
Hypothesis before : associated E.

(** The new bits without the exchange and with it, from the old bits x. *)
Local Notation unswapped x := (write u k x).
Local Notation swapped x := (write u (x%function v) (write v k x%function)).

(** The vertices that are not in the block B, and the block B with v added. *)
Local Notation outside B := (fun w : nat => negb (B w)).
Local Notation with_v B := (write v true B).

(** ** Each side of the coin *)

(** Without the exchange, f and g read the old bits of their own blocks. *)
Lemma unswapped_associated B f g : increasing B f -> increasing (outside B) g ->
  E (fun x => f (unswapped x) * g (unswapped x))
  <= E (fun x => f (unswapped x)) * E (fun x => g (unswapped x)).
Proof.
  intros f_increasing g_increasing.
  apply (before B).
  - now apply increasing_held.
  - now apply increasing_held.
Qed.

(** With the exchange, f may read the old bit of v as well, since u now holds it. *)
Lemma swapped_gains_v B f : increasing B f -> increasing (with_v B) (fun x => f (swapped x)).
Proof.
  intros f_increasing x x' below.
  apply f_increasing.
  intros w inside.
  unfold write.
  destruct (w =? u)%nat.
  - apply below, write_here.
  - destruct (Nat.eqb_spec w v) as [_ | not_v].
    + trivial.
    + apply below.
      now rewrite write_elsewhere.
Qed.

(** But g does not read the old bit of v, since v now holds the constant, and g does not read u. *)
Lemma swapped_loses_v B g : B u = true -> increasing (outside B) g ->
  increasing (outside (with_v B)) (fun x => g (swapped x)).
Proof.
  intros u_inside g_increasing x x' below.
  apply g_increasing.
  intros w w_outside.
  unfold write.
  destruct (Nat.eqb_spec w u) as [-> | _].
  - now rewrite u_inside in w_outside.
  - destruct (Nat.eqb_spec w v) as [_ | not_v].
    + trivial.
    + apply below.
      now rewrite write_elsewhere.
Qed.

(** So with the exchange, too, f and g read disjoint sets of the old bits. *)
Lemma swapped_associated B f g : B u = true -> increasing B f -> increasing (outside B) g ->
  E (fun x => f (swapped x) * g (swapped x))
  <= E (fun x => f (swapped x)) * E (fun x => g (swapped x)).
Proof.
  intros u_inside f_increasing g_increasing.
  apply (before (with_v B)).
  - now apply swapped_gains_v.
  - now apply swapped_loses_v.
Qed.

(** ** What the exchange does to the two averages *)

(** The effect of the exchange on f: what it adds to the average of f. *)
Local Notation effect f := (E (fun x => f (swapped x)) - E (fun x => f (unswapped x))).

(** A trade at w: what is added to the average of f when w holds the old bit of v, and not k. *)
Local Notation trade f w := (E (fun x => f (write w (x v) x)) - E (fun x => f (write w k x))).

(** The constant is the largest bit or the smallest. So k alone decides the sign of a trade. *)
Lemma trade_sign B f w : increasing B f -> if k then trade f w <= 0 else trade f w >= 0.
Proof.
  intros f_increasing.
  destruct k.
  - apply Rle_minus, (avg_le avg).
    intros x.
    now apply (increasing_in_bit B).
  - apply Rge_minus, Rle_ge, (avg_le avg).
    intros x.
    now apply (increasing_in_bit B).
Qed.

(** The exchange has no effect on a function that reads neither u nor v. *)
Lemma effect_reading_neither B f : increasing B f -> B u = false -> B v = false -> effect f = 0.
Proof.
  intros f_increasing u_outside v_outside.
  apply Rminus_diag_eq, (avg_ext avg).
  intros x.
  now rewrite !(increasing_ignores B f).
Qed.

(** A function that does not read v trades the constant for the old bit of v, at u. *)
Lemma effect_reading_u B f : increasing B f -> B v = false -> effect f = trade f u.
Proof.
  intros f_increasing v_outside.
  f_equal.
  apply (avg_ext avg).
  intros x.
  apply (increasing_ignores B (fun x' => f (write u (x v) x'))).
  - now apply increasing_held.
  - exact v_outside.
Qed.

(** A function that does not read u makes the opposite trade, at v. *)
Lemma effect_reading_v B f : increasing B f -> B u = false -> effect f = - trade f v.
Proof.
  intros f_increasing u_outside.
  rewrite Ropp_minus_distr.
  f_equal.
  - apply (avg_ext avg).
    intros x.
    now apply (increasing_ignores B).
  - apply (avg_ext avg).
    intros x.
    rewrite (increasing_ignores B f u) by assumption.
    apply (increasing_agree B); [exact f_increasing|].
    intros w _.
    unfold write.
    compare_vertices.
Qed.

(** If v is in the block of u, the effect on g is 0. Otherwise f and g make opposite trades. *)
Lemma effects_opposed B f g : B u = true -> increasing B f -> increasing (outside B) g ->
  effect f * effect g <= 0.
Proof.
  intros u_inside f_increasing g_increasing.
  assert (g_ignores_u : negb (B u) = false) by now rewrite u_inside.
  destruct (B v) eqn:v_side.
  - assert (g_ignores_v : negb (B v) = false) by now rewrite v_side.
    rewrite (effect_reading_neither _ g g_increasing g_ignores_u g_ignores_v).
    lra.
  - rewrite (effect_reading_u B f f_increasing v_side).
    rewrite (effect_reading_v _ g g_increasing g_ignores_u).
    pose proof (trade_sign _ f u f_increasing) as f_sign.
    pose proof (trade_sign _ g v g_increasing) as g_sign.
    destruct k; nra.
Qed.

(** ** Both sides of the coin together *)

(** The inequality holds after the swap, if u is in the block of f. *)
Lemma swap_one_side B f g : B u = true -> increasing B f -> increasing (fun w => negb (B w)) g ->
  swap u k v p E (fun x => f x * g x) <= swap u k v p E f * swap u k v p E g.
Proof.
  intros u_inside f_increasing g_increasing.
  rewrite !swap_split by exact avg.
  eapply Rle_trans; [|apply mixture_of_products].
  - apply Rplus_le_compat.
    + apply Rmult_le_compat_l; [lra|].
      now apply (unswapped_associated B).
    + apply Rmult_le_compat_l; [lra|].
      now apply (swapped_associated B).
  - exact range.
  - now apply (effects_opposed B).
Qed.

(** If u is in the block of g, the two functions change roles. So the inequality always holds. *)
Lemma swap_associated : associated (swap u k v p E).
Proof.
  intros B f g f_increasing g_increasing.
  destruct (B u) eqn:u_side.
  - now apply (swap_one_side B).
  - pose proof (swap_averaging u k v p E range avg) as avg_after.
    rewrite (avg_ext avg_after _ _ (fun x => Rmult_comm (f x) (g x))), Rmult_comm.
    apply (swap_one_side (outside B)).
    + now rewrite u_side.
    + exact g_increasing.
    + apply (increasing_larger_block B); [|exact f_increasing].
      intros w inside.
      now rewrite inside.
Qed.

End Swap.

(** E is an average under which the bits are negatively associated. *)
Definition negative (E : (bits -> R) -> R) := averaging E /\ associated E.

(** A swap keeps both properties. *)
Lemma swap_negative u k v p E : 0 <= p <= 1 -> negative E -> negative (swap u k v p E).
Proof.
  intros p_range [avg before].
  split.
  - now apply swap_averaging.
  - now apply swap_associated.
Qed.
