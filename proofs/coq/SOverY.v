(** * The quotient s(y)/y, on both sides of a midpoint

    Let a = z(1 + t) and b = z(1 − t) lie in [0, 1], with z ≤ 1/2. Write A, B and Z for s(y)/y at
    a, b and z. The key inequality needs to know that A and B are close to Z:

      0 ≤ A − B ≤ 3t/10   and   0 ≤ A + B − 2Z ≤ 3t²/10.

    A single power y^n obeys these bounds with 1 in place of 3/10, by induction on n. And s(y)/y is
    a sum of powers, whose coefficients are not negative and add up to s(1) < 3/10. Here s stands
    for any of its partial sums. *)

Require Import Reals Arith Lra Lia.
From Certify Require Import Spec Generated PartialSums.
Open Scope R_scope.

(** ** The quotient *)

(** The first k terms of s(y)/y. As a polynomial, it has a value at y = 0 too. *)
Fixpoint s_over_y (k : nat) (y : R) : R :=
  match k with
  | O => 0
  | S fewer => s_over_y fewer y + s_coefficient k * y ^ (2 ^ k - 1)
  end.

(** Times y, it is the partial sum of s. *)
Lemma s_upto_factored k y : s_upto k y = y * s_over_y k y.
Proof.
  induction k as [|k IH]; cbn [s_over_y].
  - rewrite s_upto_0.
    ring.
  - rewrite s_upto_last, IH.
    pose proof (Nat.pow_nonzero 2 (S k)) as exponent_nonzero.
    replace (2 ^ S k)%nat with (1 + (2 ^ S k - 1))%nat at 1 by lia.
    rewrite pow_add.
    ring.
Qed.

(** Its value at 1, the sum of its coefficients, is at most 3/10. *)
Lemma s_over_y_at_1 k : s_over_y k 1 <= 3/10.
Proof.
  pose proof (s_upto_range k 1 ltac:(lra)) as size.
  rewrite s_upto_factored in size.
  lra.
Qed.

(** It grows with y, and is not negative. *)
Lemma s_over_y_monotone k x y : 0 <= x <= y -> 0 <= s_over_y k x <= s_over_y k y.
Proof.
  intros ordered.
  induction k as [|k IH]; cbn [s_over_y].
  - lra.
  - pose proof (pow_le x (2 ^ S k - 1) (proj1 ordered)) as nonneg.
    pose proof (pow_incr x y (2 ^ S k - 1) ordered) as grows.
    apply (Rmult_le_compat_l _ _ _ (s_coefficient_nonneg (S k))) in nonneg, grows.
    lra.
Qed.

(** So on [0, 1] it lies in [0, 3/10]. *)
Lemma s_over_y_range k y : 0 <= y <= 1 -> 0 <= s_over_y k y <= 3/10.
Proof.
  intros inside.
  pose proof (s_over_y_monotone k y 1 inside) as below_end.
  pose proof (s_over_y_at_1 k) as end_small.
  lra.
Qed.

(** ** Both sides of a midpoint *)

Section Midpoint.

Variables z t : R.
Hypothesis z_range : 0 <= z <= 1/2.
Hypothesis t_range : 0 <= t <= 1.

Let a := z * (1 + t).
Let b := z * (1 - t).

(** The bounds for one power. The sum a^n + b^n is there to carry the induction. *)
Lemma powers_near_midpoint n : (1 <= n)%nat ->
  0 <= a ^ n + b ^ n <= 1 /\
  0 <= a ^ n - b ^ n <= t /\
  0 <= a ^ n + b ^ n - 2 * z ^ n <= t * t.
Proof.
  intros positive.
  induction positive as [|n _ (sum_range & difference_range & excess_range)].
  - assert (offset : 0 * t <= z * t <= 1/2 * t) by (split; apply Rmult_le_compat_r; lra).
    assert (square_nonneg : 0 <= t * t) by apply Rle_0_sqr.
    unfold a, b.
    lra.
  - set (u := a ^ n + b ^ n) in *.
    set (v := a ^ n - b ^ n) in *.
    set (c := u - 2 * z ^ n) in *.
    split; [|split].
    + replace (a ^ S n + b ^ S n) with (u * z + t * v * z) by (unfold u, v, a, b; simpl; ring).
      now apply VertexWeights.next_sum.
    + replace (a ^ S n - b ^ S n) with (v * z + t * u * z) by (unfold u, v, a, b; simpl; ring).
      now apply VertexWeights.next_difference.
    + replace (a ^ S n + b ^ S n - 2 * z ^ S n) with (c * z + t * v * z)
        by (unfold c, u, v, a, b; simpl; ring).
      now apply VertexWeights.next_excess.
Qed.

(** Adding up the powers multiplies the bounds by the sum of the coefficients. *)
Lemma summed_powers_near_midpoint k :
  0 <= s_over_y k a - s_over_y k b <= s_over_y k 1 * t /\
  0 <= s_over_y k a + s_over_y k b - 2 * s_over_y k z <= s_over_y k 1 * (t * t).
Proof.
  induction k as [|k IH]; cbn [s_over_y].
  - lra.
  - assert (positive : (1 <= 2 ^ S k - 1)%nat).
    { pose proof (Nat.pow_gt_lin_r 2 (S k)) as power_larger.
      lia. }
    destruct (powers_near_midpoint _ positive) as (_ & difference & excess).
    destruct difference as [difference_low difference_high], excess as [excess_low excess_high].
    apply (Rmult_le_compat_l _ _ _ (s_coefficient_nonneg (S k)))
      in difference_low, difference_high, excess_low, excess_high.
    rewrite pow1.
    lra.
Qed.

(** That sum is at most 3/10. *)
Lemma s_over_y_near_midpoint k :
  0 <= s_over_y k a - s_over_y k b <= 3/10 * t /\
  0 <= s_over_y k a + s_over_y k b - 2 * s_over_y k z <= 3/10 * (t * t).
Proof.
  pose proof (summed_powers_near_midpoint k) as bounds.
  pose proof (Rmult_le_compat_r t _ _ (proj1 t_range) (s_over_y_at_1 k)) as times_t.
  pose proof (Rmult_le_compat_r (t * t) _ _ (Rle_0_sqr t) (s_over_y_at_1 k)) as times_square.
  lra.
Qed.

End Midpoint.
