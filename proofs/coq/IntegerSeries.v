(** * The series s, in integers

    A program holds each y as a whole number of units, where a unit is 1/[y_scale] = 10^−24. It
    computes s by six rounds of the recursion s(y) = (z + s(z))/2 with z = y²/2, and rounds down.

    This file shows that the result is below s by at most 3 units. Errors do not pile up, because
    each round halves the error of the round inside it. And six rounds are enough, because y is
    squared in each: what is left after them is less than a unit. *)

Require Import Reals ZArith Lra Lia.
From Certify Require Import Spec SeriesS.
Open Scope R_scope.

(** ** Integers as real numbers *)

(** The real number for which the integer n stands. *)
Definition unscaled (n : Z) : R := IZR n / IZR y_scale.

(** The real number for which 1 stands. *)
Definition y_unit : R := 1 / 1000000000000000000000000.

(** The scale, written out. *)
Lemma y_scale_digits : y_scale = 1000000000000000000000000%Z.
Proof.
  reflexivity.
Qed.

(** The integer n stands for n units. *)
Lemma unscaled_units n : unscaled n = IZR n * y_unit.
Proof.
  unfold unscaled, y_unit.
  rewrite y_scale_digits.
  lra.
Qed.

(** Turns a fact m ≤ n about integers into the same fact about real numbers. *)
Ltac to_reals fact :=
  apply IZR_le in fact;
  rewrite ?y_scale_digits in fact;
  repeat rewrite ?plus_IZR, ?minus_IZR, ?mult_IZR in fact.

(** Linear arithmetic, with the size of a unit written out. *)
Ltac count_units := rewrite ?unscaled_units in *; unfold y_unit in *; lra.

(** A unit is positive. *)
Lemma y_unit_positive : 0 < y_unit.
Proof.
  count_units.
Qed.

(** A sum stands for the sum. *)
Lemma unscaled_add m n : unscaled (m + n) = unscaled m + unscaled n.
Proof.
  rewrite !unscaled_units, plus_IZR.
  ring.
Qed.

(** A difference stands for the difference. *)
Lemma unscaled_sub m n : unscaled (m - n) = unscaled m - unscaled n.
Proof.
  rewrite !unscaled_units, minus_IZR.
  ring.
Qed.

(** A larger integer stands for a larger number. *)
Lemma unscaled_le m n : (m <= n)%Z -> unscaled m <= unscaled n.
Proof.
  intros order.
  to_reals order.
  count_units.
Qed.

(** Integers from 0 on stand for numbers from 0 on. *)
Lemma unscaled_nonneg n : (0 <= n)%Z -> 0 <= unscaled n.
Proof.
  intros nonneg.
  to_reals nonneg.
  count_units.
Qed.

(** The integers from 0 to the scale stand for numbers from 0 to 1. *)
Lemma unscaled_range n : (0 <= n <= y_scale)%Z -> 0 <= unscaled n <= 1.
Proof.
  intros [nonneg at_most_scale].
  to_reals nonneg.
  to_reals at_most_scale.
  count_units.
Qed.

(** ** What a division loses *)

(** A quotient that is rounded down is too small by less than 1. *)
Lemma div_down_range n d : (0 < d -> d * (n / d) <= n < d * (n / d) + d)%Z.
Proof.
  intros d_positive.
  pose proof (Z.div_mod n d) as with_remainder.
  pose proof (Z.mod_pos_bound n d d_positive) as remainder_range.
  lia.
Qed.

(** Halving loses at most half a unit. *)
Lemma halving_error n : unscaled (n / 2) <= unscaled n / 2 <= unscaled (n / 2) + y_unit / 2.
Proof.
  pose proof (div_down_range n 2 eq_refl) as rounded.
  assert (not_above : (2 * (n / 2) <= n)%Z) by lia.
  assert (close : (n <= 2 * (n / 2) + 1)%Z) by lia.
  to_reals not_above.
  to_reals close.
  count_units.
Qed.

(** Computing z = y²/2 loses at most a unit. *)
Lemma half_square_error y :
  let z := unscaled (y * y / (2 * y_scale)) in
  0 <= z /\ z <= unscaled y * unscaled y / 2 <= z + y_unit.
Proof.
  cbv zeta.
  split.
  - apply unscaled_nonneg, Z.div_pos; [apply Z.square_nonneg | reflexivity].
  - destruct (div_down_range (y * y) (2 * y_scale) eq_refl) as [not_above close%Z.lt_le_incl].
    set (z := (y * y / (2 * y_scale))%Z) in *.
    clearbody z.
    to_reals not_above.
    to_reals close.
    count_units.
Qed.

(** ** The error of the series *)

(** k rounds of y ↦ y²/2 bring any y up to [bound] to where y², and so s(y), is at most a unit. *)
Fixpoint rounds_suffice (k : nat) (bound : R) : Prop :=
  match k with
  | O => bound * bound <= y_unit
  | S fewer => rounds_suffice fewer (bound * bound / 2)
  end.

(** Six rounds do that for any y up to 1. *)
Lemma six_rounds_suffice : rounds_suffice 6 1.
Proof.
  cbn [rounds_suffice].
  count_units.
Qed.

Section Errors.

Variable s : R -> R.
Hypothesis s_limit : is_s s.

(** With enough rounds, [s_int] is below s by at most 3 units. A round loses 1 unit in z, and so
    2/3 in s(z). With the 3 of the inner rounds, and 1 for halving, that makes (17/3)/2 < 3. *)
Lemma s_int_error k bound y : rounds_suffice k bound -> 0 <= unscaled y <= bound -> bound <= 1 ->
  unscaled (s_int k y) <= s (unscaled y) <= unscaled (s_int k y) + 3 * y_unit.
Proof.
  revert bound y.
  induction k as [|k IH]; intros bound y suffice y_range bound_small.
  all: cbn [s_int rounds_suffice] in *.
  all: assert (squares : 0 <= unscaled y * unscaled y <= bound * bound /\ bound * bound <= 1)
    by (clear - y_range bound_small; nra).
  - pose proof (s_range s s_limit (unscaled y) ltac:(lra)) as s_small.
    rewrite (unscaled_units 0).
    lra.
  - pose proof (half_square_error y) as z_error.
    set (z := (y * y / (2 * y_scale))%Z) in *.
    cbv zeta in z_error.
    pose proof (IH _ z suffice ltac:(lra) ltac:(lra)) as inner_error.
    pose proof (s_slope s s_limit (unscaled z) (unscaled y * unscaled y / 2) ltac:(lra) ltac:(lra))
      as error_through_z.
    pose proof (halving_error (z + s_int k z)) as last_error.
    rewrite unscaled_add in last_error.
    rewrite (s_step s s_limit) by lra.
    lra.
Qed.

(** So [delta_int] is above δ by at most 3 units. *)
Theorem delta_int_error y : (0 <= y <= y_scale)%Z ->
  unscaled y - s (unscaled y) <= unscaled (delta_int y) <= unscaled y - s (unscaled y) + 3 * y_unit.
Proof.
  intros y_range%unscaled_range.
  pose proof (s_int_error 6 1 y six_rounds_suffice y_range (Rle_refl 1)) as s_error.
  unfold delta_int.
  rewrite unscaled_sub.
  lra.
Qed.

End Errors.

(** ** Two facts about δ in integers *)

(** It is never negative. *)
Lemma delta_int_nonneg y : (0 <= y <= y_scale -> 0 <= delta_int y)%Z.
Proof.
  intros y_range.
  destruct s_exists as [s s_limit].
  pose proof (delta_int_error s s_limit y y_range) as error.
  apply unscaled_range in y_range.
  pose proof (s_slope s s_limit 0 (unscaled y) ltac:(lra) ltac:(lra)) as slope.
  rewrite (s_at_0 s s_limit) in slope.
  apply le_IZR.
  count_units.
Qed.

(** From one integer to the next it rises by at most 4: by 1 for its slope, and 3 for its error. *)
Lemma delta_int_step y : (0 <= y < y_scale -> delta_int (y + 1) <= delta_int y + 4)%Z.
Proof.
  intros y_range.
  destruct s_exists as [s s_limit].
  pose proof (delta_int_error s s_limit y ltac:(lia)) as error_before.
  pose proof (delta_int_error s s_limit (y + 1) ltac:(lia)) as error_after.
  assert (s_rises : 0 <= s (unscaled (y + 1)) - s (unscaled y)).
  { apply (s_slope s s_limit).
    - split; [apply unscaled_nonneg | apply unscaled_le]; lia.
    - apply unscaled_range.
      lia. }
  apply le_IZR.
  rewrite unscaled_add, plus_IZR in *.
  count_units.
Qed.
