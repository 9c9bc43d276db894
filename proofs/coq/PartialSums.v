(** * The partial sums of the series s

    Weighted Half-Half rests on s(y) = Σ 2^−(2^j + j − 1) · y^(2^j), over j ≥ 1. Each term is half
    of the term before it, taken at z = y²/2. So k + 1 terms at y are (z + k terms at z)/2. That
    recursion bounds the size and the slope of the partial sums, by induction on the number of
    terms, for all y at once. *)

Require Import Reals Arith List Lra Lia.
From Certify Require Import Spec Generated Sums.
Open Scope R_scope.

(** ** The recursion *)

(** The coefficient of y^(2^j). *)
Definition s_coefficient (j : nat) : R := (1/2) ^ (2 ^ j + j - 1).

(** The first k terms of s(y). *)
Definition s_upto (k : nat) (y : R) : R := sum (fun j => s_coefficient j * y ^ (2 ^ j)) (seq 1 k).

(** No coefficient is negative. *)
Lemma s_coefficient_nonneg j : 0 <= s_coefficient j.
Proof.
  apply pow_le.
  lra.
Qed.

(** The empty sum. *)
Lemma s_upto_0 y : s_upto 0 y = 0.
Proof.
  reflexivity.
Qed.

(** The last term can be split off. *)
Lemma s_upto_last k y : s_upto (S k) y = s_upto k y + s_coefficient (S k) * y ^ (2 ^ S k).
Proof.
  apply sum_seq_last.
Qed.

(** Term j + 1 at y is half of term j at y²/2. *)
Lemma s_next_term j y :
  s_coefficient (S j) * y ^ (2 ^ S j) = s_coefficient j * (y * y / 2) ^ (2 ^ j) / 2.
Proof.
  unfold s_coefficient.
  pose proof (Nat.pow_nonzero 2 j) as exponent_nonzero.
  replace (2 ^ S j + S j - 1)%nat with (1 + (2 ^ j + j - 1) + 2 ^ j)%nat by (simpl; lia).
  replace (2 ^ S j)%nat with (2 ^ j + 2 ^ j)%nat by (simpl; lia).
  replace (y * y / 2) with (y * y * (1/2)) by lra.
  rewrite !pow_add, !Rpow_mult_distr.
  field.
Qed.

(** So k + 1 terms at y are (z + k terms at z)/2, where z = y²/2. *)
Lemma s_upto_step k y : s_upto (S k) y = (y * y / 2 + s_upto k (y * y / 2)) / 2.
Proof.
  induction k as [|k IH].
  - unfold s_upto, s_coefficient.
    simpl.
    field.
  - rewrite s_upto_last, IH, s_next_term, s_upto_last.
    field.
Qed.

(** ** Size and slope *)

(** Squaring keeps the order on [0, 1], and stays in the interval. *)
Lemma unit_squares_ordered x y : 0 <= x <= y -> y <= 1 -> 0 <= x * x <= y * y /\ y * y <= 1.
Proof.
  nra.
Qed.

(** The partial sums grow with the number of terms. *)
Lemma s_upto_grows k y : 0 <= y -> s_upto k y <= s_upto (S k) y.
Proof.
  intros nonneg.
  rewrite s_upto_last.
  pose proof (Rmult_le_pos _ _ (s_coefficient_nonneg (S k)) (pow_le y (2 ^ S k) nonneg)) as term.
  lra.
Qed.

(** They lie between 0 and 2y²/7. *)
Lemma s_upto_range k y : 0 <= y <= 1 -> 0 <= s_upto k y <= 2/7 * (y * y).
Proof.
  revert y.
  induction k as [|k IH]; intros y inside.
  all: pose proof (unit_squares_ordered y y ltac:(lra) ltac:(lra)) as square_inside.
  - rewrite s_upto_0.
    lra.
  - rewrite s_upto_step.
    specialize (IH (y * y / 2) ltac:(lra)).
    pose proof (VertexWeights.size_of_s (s_upto k (y * y / 2)) (y * y)) as next_size.
    lra.
Qed.

(** They grow with y, at most as fast as y²/3. *)
Lemma s_upto_rise k x y : 0 <= x <= y -> y <= 1 ->
  0 <= s_upto k y - s_upto k x <= (y * y - x * x) / 3.
Proof.
  revert x y.
  induction k as [|k IH]; intros x y ordered small.
  all: pose proof (unit_squares_ordered x y ordered small) as squares_ordered.
  - rewrite !s_upto_0.
    lra.
  - rewrite !s_upto_step.
    specialize (IH (x * x / 2) (y * y / 2) ltac:(lra) ltac:(lra)).
    set (rest := s_upto k (y * y / 2) - s_upto k (x * x / 2)).
    pose proof (VertexWeights.slope_of_s rest (x * x) (y * y)) as next_slope.
    unfold rest in next_slope.
    lra.
Qed.

(** So their slope lies in [0, 2/3]. *)
Lemma s_upto_slope k x y : 0 <= x <= y -> y <= 1 ->
  0 <= s_upto k y - s_upto k x <= 2/3 * (y - x).
Proof.
  intros ordered small.
  pose proof (s_upto_rise k x y ordered small) as rise.
  assert (factored : (y + x) * (y - x) <= 2 * (y - x)) by (apply Rmult_le_compat_r; lra).
  lra.
Qed.

(** In particular they are at most y. *)
Lemma s_upto_below k y : 0 <= y <= 1 -> 0 <= s_upto k y <= y.
Proof.
  intros inside.
  pose proof (s_upto_range k y inside) as size.
  assert (square_smaller : y * y <= y * 1) by (apply Rmult_le_compat_l; lra).
  lra.
Qed.
