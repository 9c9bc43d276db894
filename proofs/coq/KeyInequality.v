(** * The key inequality of weighted Half-Half

    Write δ(y) = y − s(y). If a + b = y1·y2, then

      s(y1)·δ(b) + s(y2)·δ(a) ≥ ab − s(a)·s(b).

    Let z = (a + b)/2. The number (z + s(z))·√(δ(a)·δ(b)) lies between the two sides. It is at most
    the left side, because an arithmetic mean is at least the geometric mean, term by term. That
    it is at least the right side is, after squaring, a polynomial inequality in the values of
    s(y)/y, which SOverY.v bounds. All this is done for partial sums, and then passes to the
    limit. *)

Require Import Reals Lra.
From Certify Require Import Spec Generated PartialSums SeriesS SOverY.
Open Scope R_scope.

(** δ(y), with the first k terms of s. *)
Definition delta_upto (k : nat) (y : R) : R := y - s_upto k y.

(** ** The left side *)

(** The two means, for one term. *)
Lemma two_means p q : 2 * (p * q) <= p * p + q * q.
Proof.
  pose proof (Rle_0_sqr (p - q)) as square_nonneg.
  unfold Rsqr in square_nonneg.
  lra.
Qed.

(** The two means, for all terms: l²·s(y1) + m²·s(y2) ≥ l·m·(z + s(z)), where z = y1·y2/2. *)
Lemma s_upto_means k l m y1 y2 :
  l * m * (y1 * y2 / 2 + s_upto k (y1 * y2 / 2))
  <= l * l * s_upto (S k) y1 + m * m * s_upto (S k) y2.
Proof.
  revert y1 y2.
  induction k as [|k IH]; intros y1 y2.
  all: pose proof (two_means (l * y1) (m * y2)) as first_term.
  - rewrite !s_upto_step, !s_upto_0.
    lra.
  - rewrite (s_upto_step k), !(s_upto_step (S k)).
    specialize (IH (y1 * y1 / 2) (y2 * y2 / 2)).
    replace (y1 * y1 / 2 * (y2 * y2 / 2)) with (y1 * y2 / 2 * (y1 * y2 / 2)) in IH by field.
    lra.
Qed.

(** ** The right side *)

(** The polynomial inequality. A, B and Z stand for s(y)/y at a, b and z, and T for t², where
    a = z(1 + t) and b = z(1 − t). A lower bound on A·B bounds both sides in Z and T alone. *)
Lemma key_polynomial A B Z T : 0 <= Z <= 3/10 -> 0 <= T <= 1 -> A * B <= 1 ->
  0 <= A + B - 2 * Z <= 3/10 * T -> (A - B) ^ 2 <= 9/100 * T ->
  (1 - T) * (1 - A * B) ^ 2 <= (1 + Z) ^ 2 * ((1 - A) * (1 - B)).
Proof.
  intros Z_range T_range product_small sum_close difference_small.
  assert (product_large : Z * Z - 9/400 * T <= A * B) by (apply VertexWeights.product; lra).
  set (root := 1 - Z + 9/400 * T).
  assert (left_bound : (1 - T) * (1 - A * B) ^ 2 <= (1 - T) * ((1 + Z) * root) ^ 2).
  { apply Rmult_le_compat_l; [lra|].
    apply pow_incr.
    pose proof (VertexWeights.left_side A B T Z product_large) as before_squaring.
    unfold root.
    lra. }
  assert (right_bound : (1 - T) * root ^ 2 <= (1 - A) * (1 - B)).
  { apply Rle_trans with (1 + Z * Z - 129/400 * T - 2 * Z).
    - pose proof (VertexWeights.core T Z) as in_Z_and_T.
      unfold root.
      lra.
    - replace ((1 - A) * (1 - B)) with (1 + A * B - A - B) by ring.
      apply VertexWeights.right_side; lra. }
  apply (Rmult_le_compat_l _ _ _ (pow2_ge_0 (1 + Z))) in right_bound.
  lra.
Qed.

(** The values of s(y)/y meet its hypotheses. *)
Lemma key_for_quotients k z t a b : 0 <= z <= 1/2 -> 0 <= t <= 1 ->
  a = z * (1 + t) -> b = z * (1 - t) ->
  (1 - t * t) * (1 - s_over_y k a * s_over_y k b) ^ 2
  <= (1 + s_over_y k z) ^ 2 * ((1 - s_over_y k a) * (1 - s_over_y k b)).
Proof.
  intros z_range t_range a_above b_below.
  assert (offset : z * 0 <= z * t <= z * 1) by (split; apply Rmult_le_compat_l; lra).
  destruct (s_over_y_near_midpoint z t z_range t_range k) as [difference excess].
  rewrite <- a_above, <- b_below in difference, excess.
  apply key_polynomial.
  - apply s_over_y_range.
    lra.
  - pose proof (unit_squares_ordered t t) as square_inside.
    lra.
  - pose proof (s_over_y_range k a ltac:(lra)) as A_range.
    pose proof (s_over_y_range k b ltac:(lra)) as B_range.
    rewrite <- (Rmult_1_r 1).
    apply Rmult_le_compat; lra.
  - exact excess.
  - replace (9/100 * (t * t)) with ((3/10 * t) ^ 2) by field.
    now apply pow_incr.
Qed.

(** Two numbers a ≥ b ≥ 0 with the midpoint z are z(1 + t) and z(1 − t), for some t in [0, 1]. *)
Lemma around_midpoint a b z : 0 <= b <= a -> a + b = 2 * z ->
  exists t, 0 <= t <= 1 /\ a = z * (1 + t) /\ b = z * (1 - t).
Proof.
  intros ordered midpoint.
  destruct (Req_dec z 0) as [zero | nonzero].
  - exists 0.
    lra.
  - exists ((a - z) / z).
    assert (offset : z * ((a - z) / z) = a - z) by now field.
    repeat split.
    + apply (Rmult_le_reg_l z); lra.
    + apply (Rmult_le_reg_l z); lra.
    + lra.
    + lra.
Qed.

(** Times z²·a·b, the polynomial inequality bounds the square of the right side, if a ≥ b. *)
Lemma key_squared_ordered k a b z : 0 <= b <= a -> a + b = 2 * z -> z <= 1/2 ->
  (a * b - s_upto k a * s_upto k b) ^ 2 <= (z + s_upto k z) ^ 2 * (delta_upto k a * delta_upto k b).
Proof.
  intros ordered midpoint small.
  destruct (around_midpoint a b z ordered midpoint) as (t & t_range & a_above & b_below).
  assert (factor_nonneg : 0 <= z * z * (a * b)) by (repeat apply Rmult_le_pos; lra).
  pose proof (key_for_quotients k z t a b ltac:(lra) t_range a_above b_below) as quotients.
  apply (Rmult_le_compat_l _ _ _ factor_nonneg) in quotients.
  unfold delta_upto.
  rewrite !s_upto_factored.
  subst a b.
  lra.
Qed.

(** The bound is symmetric in a and b, so their order does not matter. *)
Lemma key_squared k a b z : 0 <= a -> 0 <= b -> a + b = 2 * z -> z <= 1/2 ->
  (a * b - s_upto k a * s_upto k b) ^ 2 <= (z + s_upto k z) ^ 2 * (delta_upto k a * delta_upto k b).
Proof.
  intros a_nonneg b_nonneg midpoint small.
  destruct (Rle_dec b a) as [ordered | reversed].
  - apply key_squared_ordered; lra.
  - rewrite (Rmult_comm a), (Rmult_comm (s_upto k a)), (Rmult_comm (delta_upto k a)).
    apply key_squared_ordered; lra.
Qed.

(** ** Both sides together *)

(** A product of two numbers in [0, 1] is at most each of them. *)
Lemma unit_product_below y1 y2 : 0 <= y1 <= 1 -> 0 <= y2 <= 1 ->
  0 <= y1 * y2 /\ y1 * y2 <= y1 /\ y1 * y2 <= y2.
Proof.
  nra.
Qed.

(** δ is not negative, so it is the square of a number that is not negative. *)
Lemma delta_upto_root k y : 0 <= y <= 1 -> exists root, 0 <= root /\ delta_upto k y = root * root.
Proof.
  intros inside%(s_upto_below k).
  exists (sqrt (delta_upto k y)).
  split.
  - apply sqrt_pos.
  - rewrite sqrt_sqrt; unfold delta_upto; lra.
Qed.

(** The key inequality for partial sums, with one term more at y1 and y2. *)
Lemma key_inequality_upto k y1 y2 a b : 0 <= y1 <= 1 -> 0 <= y2 <= 1 ->
  0 <= a -> 0 <= b -> a + b = y1 * y2 ->
  a * b - s_upto k a * s_upto k b
  <= s_upto (S k) y1 * delta_upto k b + s_upto (S k) y2 * delta_upto k a.
Proof.
  intros y1_inside y2_inside a_nonneg b_nonneg total.
  pose proof (unit_product_below y1 y2 y1_inside y2_inside) as product_small.
  destruct (delta_upto_root k b ltac:(lra)) as (l & l_nonneg & l_squared).
  destruct (delta_upto_root k a ltac:(lra)) as (m & m_nonneg & m_squared).
  pose (z := y1 * y2 / 2).
  assert (midpoint : a + b = 2 * z) by (unfold z; lra).
  apply Rle_trans with (l * m * (z + s_upto k z)).
  - apply Rsqr_incr_0_var.
    + pose proof (key_squared k a b z a_nonneg b_nonneg midpoint ltac:(lra)) as squared.
      rewrite l_squared, m_squared in squared.
      unfold Rsqr.
      lra.
    + pose proof (s_upto_below k z ltac:(lra)) as s_nonneg.
      repeat apply Rmult_le_pos; lra.
  - pose proof (s_upto_means k l m y1 y2) as means.
    rewrite l_squared, m_squared.
    unfold z.
    lra.
Qed.

(** The key inequality. *)
Theorem key_inequality s : is_s s -> forall y1 y2 a b, 0 <= y1 <= 1 -> 0 <= y2 <= 1 ->
  0 <= a -> 0 <= b -> a + b = y1 * y2 ->
  a * b - s a * s b <= s y1 * (b - s b) + s y2 * (a - s a).
Proof.
  intros s_limit y1 y2 a b y1_inside y2_inside a_nonneg b_nonneg total.
  pose proof (unit_product_below y1 y2 y1_inside y2_inside) as product_small.
  pose proof (s_upto_converges s s_limit a ltac:(lra)) as at_a.
  pose proof (s_upto_converges s s_limit b ltac:(lra)) as at_b.
  pose proof (shifted_converges _ _ (s_upto_converges s s_limit y1 y1_inside)) as at_y1.
  pose proof (shifted_converges _ _ (s_upto_converges s s_limit y2 y2_inside)) as at_y2.
  eapply Rle_cv_lim.
  - intros k.
    exact (key_inequality_upto k y1 y2 a b y1_inside y2_inside a_nonneg b_nonneg total).
  - exact (CV_minus _ _ _ _ (constant_converges (a * b)) (CV_mult _ _ _ _ at_a at_b)).
  - apply CV_plus; apply CV_mult.
    + exact at_y1.
    + exact (CV_minus _ _ _ _ (constant_converges b) at_b).
    + exact at_y2.
    + exact (CV_minus _ _ _ _ (constant_converges a) at_a).
Qed.
