(** * The leaves of the proof

    `make proofs` writes this file from the Python code, and `certify verify` fails if the code
    no longer gives exactly this text. Do not edit it.

    It holds the product's rules, and then one module for each statement. A module has a lemma for
    each of the statement's obligations, and the values that Python computed for it. *)

Require Import Reals List NArith Lra.
Import ListNotations.
Open Scope R_scope.

(** ** How a witness is checked *)

(** A witness for [low <= high] is a sum that is at least 0 and equals [high - low]. *)
Lemma by_witness : forall witness low high, 0 <= witness -> high - low = witness -> low <= high.
Proof.
  intros witness low high not_negative identity.
  lra.
Qed.

(** A hypothesis enters a witness as the difference of its sides. *)
Lemma margin : forall low high, low <= high -> 0 <= high - low.
Proof.
  intros low high hypothesis.
  lra.
Qed.

(** A witness is at least 0 by its shape: a sum of products of such differences and of numbers. *)
Ltac by_shape :=
  lazymatch goal with
  | |- 0 <= _ + _ => apply Rplus_le_le_0_compat; by_shape
  | |- 0 <= _ * _ => apply Rmult_le_pos; by_shape
  | |- 0 <= _ - _ => apply margin; assumption
  | |- _ => clear; lra
  end.

(** ** The rules *)

Definition half_half_free (y1 y2 : R) : R :=
  1/2 * y1 * y2.

Definition next_u (u : R) : R :=
  1/2 * u * u.

Definition next_deficit (u t : R) : R :=
  u * u - 2 * t.

Definition unpaid (y1 d1 y2 d2 : R) : R :=
  d1 + d2 + y1 * y2 - y1 - y2.

Definition closed_value (s n eta : R) : R :=
  eta + n + s - 2 * eta * n.

Definition next_sum (s u : R) : R :=
  2 * s + 2 * u - u * u.

Definition half_half_gain (y1 y2 : R) : R :=
  y1 + y2 - y1 * y2.

Definition dual_gain (beta old_alphas new_alphas : R) : R :=
  beta + new_alphas - old_alphas.

Definition edge_cover (alpha beta : R) : R :=
  alpha + beta.

Definition score (size free w : R) : R :=
  size + free * w.

Definition tilt (w f : R) : R :=
  1 + 1/2 * f * w - f.

Definition next_size (g u : R) : R :=
  2 * g + 2 * u - u * u.

Definition water_level_free (y1 y2 : R) : R :=
  1/2 * y1 + 1/2 * y2 - 1/2.

Definition high_alpha (x : R) : R :=
  x - 1/4.

Definition low_alpha (x : R) : R :=
  1/2 * x.

Definition low_beta (x : R) : R :=
  1/4 - 1/2 * x.

Definition piece (s q i x : R) : R :=
  q * s + s * x + i * q * s - i * s.

Definition corner (q i : R) : R :=
  i - i * q.

Definition rise_bound (g below s poured : R) : R :=
  g + poured * s - below.

Definition water_beta (poured rise : R) : R :=
  poured - rise.

Definition water_alpha (g p : R) : R :=
  g - p.

Definition arrival_value (w f h : R) : R :=
  1 + f * w + h * w - h - w.

Definition dealt_column (d w s h f : R) : R :=
  d + f * h + f * w + d * h * w + d * s * w - d * h - d * w - f * h * w.

Definition all_deals (d mean : R) : R :=
  d * mean.

Definition first_row_value (d q w : R) : R :=
  1 + d * q * w - q * w.

Definition later_gain (q p w : R) : R :=
  1 + p * q * w - w - p * w.

Definition one_more_phase (q w later : R) : R :=
  1 + later * q + q * w - q - w.

Definition phase_share (q k w h : R) : R :=
  1 + h * q * q + h * q * w + k * q * q * w - h * q - k * q * w - h * q * q * w.

Definition first_two_phases (q w column later : R) : R :=
  1 + column * q + later * q * q + q * q * w - q - column * q * q.

Definition block_loss (q w h : R) : R :=
  h * q + h * q * q * w - h * q * q - h * q * w.

(** ** The statements' obligations and values *)

Module Claim4.

Lemma edge : forall alpha beta r z,
  0 <= z ->
  r <= alpha + beta ->
  r * z <= alpha * z + beta * z.
Proof.
  intros.
  apply (by_witness (1 * (z - 0) * ((alpha + beta) - r))).
  - by_shape.
  - field.
Qed.

Lemma vertex : forall alpha load,
  0 <= alpha ->
  load <= 1 ->
  alpha * load <= alpha.
Proof.
  intros.
  apply (by_witness (1 * (alpha - 0) * (1 - load))).
  - by_shape.
  - field.
Qed.

End Claim4.

Module Claim7.

Lemma s_holds_one : forall f r y1 y2,
  f <= r * y1 * y2 ->
  1/2 * f <= 1/2 * r * y1 * y2.
Proof.
  intros.
  apply (by_witness (1/2 * ((r * y1 * y2) - f))).
  - by_shape.
  - field.
Qed.

Lemma s_holds_both : forall r y,
  0 <= r ->
  0 <= y ->
  0 <= r * y * y.
Proof.
  intros.
  apply (by_witness (1 * (r - 0) * (y - 0) * (y - 0))).
  - by_shape.
  - field.
Qed.

Lemma new_y : forall y1 y2,
  0 <= y1 ->
  0 <= y2 ->
  0 <= half_half_free y1 y2.
Proof.
  intros.
  apply (by_witness (1/2 * (y1 - 0) * (y2 - 0))).
  - by_shape.
  - cbv [half_half_free]; field.
Qed.

(** (G, v): Half-Half's P on the instance G is v. *)
Definition primal_values := [
  ([[0; 1]], (1)%R);
  ([[0; 1]; [0]], (3/2)%R);
  ([[0]; []; [0; 1]; [1; 2]], (3)%R);
  ([[0; 1]; [1; 2]; [2; 3]], (3)%R);
  ([[0; 1]; [0; 1]; [0; 1]], (127/64)%R);
  ([[0; 1]; [2; 3]; [0; 2]; [0]], (23/8)%R);
  ([[0; 1]; [0; 2]; [0; 1]; [0; 2]], (187/64)%R);
  ([[0; 1]; [0; 2]; [1; 2]; [0; 3]; [1; 3]], (487/128)%R);
  ([[0; 1]; [2; 3]; [4; 5]; [2; 4]; [0; 2]], (69/16)%R)
]%nat.

End Claim7.

Module Definition8.

Lemma series_u_ge_0 : forall w,
  0 <= w ->
  w <= 1 ->
  0 <= next_u w.
Proof.
  intros.
  apply (by_witness (1/2 * (w - 0) * (w - 0))).
  - by_shape.
  - cbv [next_u]; field.
Qed.

Lemma series_u_falls : forall w,
  0 <= w ->
  w <= 1 ->
  next_u w <= w.
Proof.
  intros.
  apply (by_witness (1/2 * (w - 0)
    + 1/2 * (w - 0) * (1 - w))).
  - by_shape.
  - cbv [next_u]; field.
Qed.

Lemma series_t_ge_u_2_4 : forall s w,
  0 <= w ->
  w <= 1 ->
  0 <= s ->
  s <= next_u w ->
  1/2 * w <= 1/2 * s + 1/2 * w.
Proof.
  intros.
  apply (by_witness (1/2 * (s - 0))).
  - by_shape.
  - cbv [next_u]; field.
Qed.

Lemma series_t_le_u_2_2 : forall s w,
  0 <= w ->
  w <= 1 ->
  0 <= s ->
  s <= next_u w ->
  1/2 * s + 1/2 * w <= w.
Proof.
  intros.
  apply (by_witness (1/4 * (w - 0)
    + 1/2 * ((next_u w) - s)
    + 1/4 * (w - 0) * (1 - w))).
  - by_shape.
  - cbv [next_u]; field.
Qed.

Lemma kind_0_d_ge_0 : forall eta,
  11/16 <= eta ->
  eta <= 23/32 ->
  0 <= eta.
Proof.
  intros.
  apply (by_witness (11/16
    + 1 * (eta - (11/16)))).
  - by_shape.
  - field.
Qed.

Lemma kind_0_d_le_y : forall eta,
  11/16 <= eta ->
  eta <= 23/32 ->
  eta <= 1.
Proof.
  intros.
  apply (by_witness (9/32
    + 1 * ((23/32) - eta))).
  - by_shape.
  - field.
Qed.

Lemma kind_0 : forall eta,
  11/16 <= eta ->
  eta <= 23/32 ->
  0 <= eta /\
  eta <= 1.
Proof.
  intros.
  repeat apply conj.
  - apply (kind_0_d_ge_0 eta); assumption.
  - apply (kind_0_d_le_y eta); assumption.
Qed.

Lemma kind_1_d_ge_0 : forall eta,
  11/16 <= eta ->
  eta <= 23/32 ->
  0 <= 2 * eta - 1.
Proof.
  intros.
  apply (by_witness (3/8
    + 2 * (eta - (11/16)))).
  - by_shape.
  - field.
Qed.

Lemma kind_1_d_le_y : forall eta,
  11/16 <= eta ->
  eta <= 23/32 ->
  2 * eta - 1 <= 1/2.
Proof.
  intros.
  apply (by_witness (1/16
    + 2 * ((23/32) - eta))).
  - by_shape.
  - field.
Qed.

Lemma kind_1 : forall eta,
  11/16 <= eta ->
  eta <= 23/32 ->
  0 <= 2 * eta - 1 /\
  2 * eta - 1 <= 1/2.
Proof.
  intros.
  repeat apply conj.
  - apply (kind_1_d_ge_0 eta); assumption.
  - apply (kind_1_d_le_y eta); assumption.
Qed.

Lemma kind_2_d_ge_0 : forall eta,
  11/16 <= eta ->
  eta <= 23/32 ->
  0 <= 3 * eta - 2.
Proof.
  intros.
  apply (by_witness (1/16
    + 3 * (eta - (11/16)))).
  - by_shape.
  - field.
Qed.

Lemma kind_2_d_le_y : forall eta,
  11/16 <= eta ->
  eta <= 23/32 ->
  3 * eta - 2 <= 1/4.
Proof.
  intros.
  apply (by_witness (3/32
    + 3 * ((23/32) - eta))).
  - by_shape.
  - field.
Qed.

Lemma kind_2 : forall eta,
  11/16 <= eta ->
  eta <= 23/32 ->
  0 <= 3 * eta - 2 /\
  3 * eta - 2 <= 1/4.
Proof.
  intros.
  repeat apply conj.
  - apply (kind_2_d_ge_0 eta); assumption.
  - apply (kind_2_d_le_y eta); assumption.
Qed.

Lemma kind_spine_d_ge_0 : forall t1 u1,
  0 <= u1 ->
  u1 <= 1/8 ->
  1/4 * u1 * u1 <= t1 ->
  t1 <= 1/2 * u1 * u1 ->
  0 <= u1 - t1.
Proof.
  intros.
  apply (by_witness (15/16 * (u1 - 0)
    + 1 * ((1/2 * u1 * u1) - t1)
    + 1/2 * (u1 - 0) * ((1/8) - u1))).
  - by_shape.
  - field.
Qed.

Lemma kind_spine_d_le_y : forall t1 u1,
  0 <= u1 ->
  u1 <= 1/8 ->
  1/4 * u1 * u1 <= t1 ->
  t1 <= 1/2 * u1 * u1 ->
  u1 - t1 <= u1.
Proof.
  intros.
  apply (by_witness (2 * (t1 - (1/4 * u1 * u1))
    + 1 * ((1/2 * u1 * u1) - t1))).
  - by_shape.
  - field.
Qed.

Lemma kind_spine : forall t1 u1,
  0 <= u1 ->
  u1 <= 1/8 ->
  1/4 * u1 * u1 <= t1 ->
  t1 <= 1/2 * u1 * u1 ->
  0 <= u1 - t1 /\
  u1 - t1 <= u1.
Proof.
  intros.
  repeat apply conj.
  - apply (kind_spine_d_ge_0 t1 u1); assumption.
  - apply (kind_spine_d_le_y t1 u1); assumption.
Qed.

Lemma kind_other_d_ge_0 : forall y1,
  0 <= y1 ->
  y1 <= 1 ->
  0 <= 0.
Proof.
  intros.
  apply (by_witness (0)).
  - by_shape.
  - field.
Qed.

Lemma kind_other_d_le_y : forall y1,
  0 <= y1 ->
  y1 <= 1 ->
  0 <= y1.
Proof.
  intros.
  apply (by_witness (1 * (y1 - 0))).
  - by_shape.
  - field.
Qed.

Lemma kind_other : forall y1,
  0 <= y1 ->
  y1 <= 1 ->
  0 <= 0 /\
  0 <= y1.
Proof.
  intros.
  repeat apply conj.
  - apply (kind_other_d_ge_0 y1); assumption.
  - apply (kind_other_d_le_y y1); assumption.
Qed.

Lemma pair_0_0_level_at_least :
  next_u 1 <= half_half_free 1 1.
Proof.
  intros.
  apply (by_witness (0)).
  - by_shape.
  - cbv [half_half_free next_u]; field.
Qed.

Lemma pair_0_0_level_at_most :
  half_half_free 1 1 <= next_u 1.
Proof.
  intros.
  apply (by_witness (0)).
  - by_shape.
  - cbv [next_u half_half_free]; field.
Qed.

Lemma pair_0_0_deficit_at_least : forall eta,
  unpaid 1 eta 1 eta <= next_deficit 1 (1 - eta).
Proof.
  intros.
  apply (by_witness (0)).
  - by_shape.
  - cbv [next_deficit unpaid]; field.
Qed.

Lemma pair_0_0_deficit_at_most : forall eta,
  next_deficit 1 (1 - eta) <= unpaid 1 eta 1 eta.
Proof.
  intros.
  apply (by_witness (0)).
  - by_shape.
  - cbv [unpaid next_deficit]; field.
Qed.

Lemma pair_0_0 : forall eta,
  next_u 1 <= half_half_free 1 1 /\
  half_half_free 1 1 <= next_u 1 /\
  unpaid 1 eta 1 eta <= next_deficit 1 (1 - eta) /\
  next_deficit 1 (1 - eta) <= unpaid 1 eta 1 eta.
Proof.
  intros.
  repeat apply conj.
  - apply (pair_0_0_level_at_least); assumption.
  - apply (pair_0_0_level_at_most); assumption.
  - apply (pair_0_0_deficit_at_least eta); assumption.
  - apply (pair_0_0_deficit_at_most eta); assumption.
Qed.

Lemma pair_0_1_level_at_least :
  1/4 <= half_half_free 1 (1/2).
Proof.
  intros.
  apply (by_witness (0)).
  - by_shape.
  - cbv [half_half_free]; field.
Qed.

Lemma pair_0_1_level_at_most :
  half_half_free 1 (1/2) <= 1/4.
Proof.
  intros.
  apply (by_witness (0)).
  - by_shape.
  - cbv [half_half_free]; field.
Qed.

Lemma pair_0_1_deficit_at_least : forall eta,
  unpaid 1 eta (1/2) (2 * eta - 1) <= 3 * eta - 2.
Proof.
  intros.
  apply (by_witness (0)).
  - by_shape.
  - cbv [unpaid]; field.
Qed.

Lemma pair_0_1_deficit_at_most : forall eta,
  3 * eta - 2 <= unpaid 1 eta (1/2) (2 * eta - 1).
Proof.
  intros.
  apply (by_witness (0)).
  - by_shape.
  - cbv [unpaid]; field.
Qed.

Lemma pair_0_1 : forall eta,
  1/4 <= half_half_free 1 (1/2) /\
  half_half_free 1 (1/2) <= 1/4 /\
  unpaid 1 eta (1/2) (2 * eta - 1) <= 3 * eta - 2 /\
  3 * eta - 2 <= unpaid 1 eta (1/2) (2 * eta - 1).
Proof.
  intros.
  repeat apply conj.
  - apply (pair_0_1_level_at_least); assumption.
  - apply (pair_0_1_level_at_most); assumption.
  - apply (pair_0_1_deficit_at_least eta); assumption.
  - apply (pair_0_1_deficit_at_most eta); assumption.
Qed.

Lemma pair_0_2 : forall eta,
  11/16 <= eta ->
  eta <= 23/32 ->
  unpaid 1 eta (1/4) (3 * eta - 2) <= 0.
Proof.
  intros.
  apply (by_witness (1/8
    + 4 * ((23/32) - eta))).
  - by_shape.
  - cbv [unpaid]; field.
Qed.

Lemma pair_1_1_level_at_least :
  next_u (1/2) <= half_half_free (1/2) (1/2).
Proof.
  intros.
  apply (by_witness (0)).
  - by_shape.
  - cbv [half_half_free next_u]; field.
Qed.

Lemma pair_1_1_level_at_most :
  half_half_free (1/2) (1/2) <= next_u (1/2).
Proof.
  intros.
  apply (by_witness (0)).
  - by_shape.
  - cbv [next_u half_half_free]; field.
Qed.

Lemma pair_1_1_deficit_at_least : forall eta,
  unpaid (1/2) (2 * eta - 1) (1/2) (2 * eta - 1) <= next_deficit (1/2) (3/2 - 2 * eta).
Proof.
  intros.
  apply (by_witness (0)).
  - by_shape.
  - cbv [next_deficit unpaid]; field.
Qed.

Lemma pair_1_1_deficit_at_most : forall eta,
  next_deficit (1/2) (3/2 - 2 * eta) <= unpaid (1/2) (2 * eta - 1) (1/2) (2 * eta - 1).
Proof.
  intros.
  apply (by_witness (0)).
  - by_shape.
  - cbv [unpaid next_deficit]; field.
Qed.

Lemma pair_1_1 : forall eta,
  next_u (1/2) <= half_half_free (1/2) (1/2) /\
  half_half_free (1/2) (1/2) <= next_u (1/2) /\
  unpaid (1/2) (2 * eta - 1) (1/2) (2 * eta - 1) <= next_deficit (1/2) (3/2 - 2 * eta) /\
  next_deficit (1/2) (3/2 - 2 * eta) <= unpaid (1/2) (2 * eta - 1) (1/2) (2 * eta - 1).
Proof.
  intros.
  repeat apply conj.
  - apply (pair_1_1_level_at_least); assumption.
  - apply (pair_1_1_level_at_most); assumption.
  - apply (pair_1_1_deficit_at_least eta); assumption.
  - apply (pair_1_1_deficit_at_most eta); assumption.
Qed.

(** (bits, places): with s the sum of 2^-e over the e in places, 1 - s - 2^-bits < η < 1 - s. These
    are the binary digits of η by which the kernel decides every sign. *)
Definition eta_enclosures := [
  (64, [2; 5; 10; 19; 36]);
  (256, [2; 5; 10; 19; 36; 69; 134]);
  (4096, [2; 5; 10; 19; 36; 69; 134; 263; 520; 1033; 2058]);
  (65536, [2; 5; 10; 19; 36; 69; 134; 263; 520; 1033; 2058; 4107; 8204; 16397; 32782]);
  (1048576, [2; 5; 10; 19; 36; 69; 134; 263; 520; 1033; 2058; 4107; 8204; 16397; 32782; 65551;
    131088; 262161; 524306])
]%N.

End Definition8.

Module Claim10.

Lemma closed_form_start_value_at_least : forall eta,
  1 - eta <= closed_value 0 1 eta.
Proof.
  intros.
  apply (by_witness (0)).
  - by_shape.
  - cbv [closed_value]; field.
Qed.

Lemma closed_form_start_value_at_most : forall eta,
  closed_value 0 1 eta <= 1 - eta.
Proof.
  intros.
  apply (by_witness (0)).
  - by_shape.
  - cbv [closed_value]; field.
Qed.

Lemma closed_form_start : forall eta,
  1 - eta <= closed_value 0 1 eta /\
  closed_value 0 1 eta <= 1 - eta.
Proof.
  intros.
  repeat apply conj.
  - apply (closed_form_start_value_at_least eta); assumption.
  - apply (closed_form_start_value_at_most eta); assumption.
Qed.

Lemma closed_form_step_value_at_least : forall eta n s t u,
  eta + t - u <= closed_value s n eta ->
  closed_value s n eta <= eta + t - u ->
  eta + 2 * t - u * u <= closed_value (next_sum s u) (2 * n) eta.
Proof.
  intros.
  apply (by_witness (2 * ((closed_value s n eta) - (eta + t - u)))).
  - by_shape.
  - cbv [closed_value next_sum]; field.
Qed.

Lemma closed_form_step_value_at_most : forall eta n s t u,
  eta + t - u <= closed_value s n eta ->
  closed_value s n eta <= eta + t - u ->
  closed_value (next_sum s u) (2 * n) eta <= eta + 2 * t - u * u.
Proof.
  intros.
  apply (by_witness (2 * ((eta + t - u) - (closed_value s n eta)))).
  - by_shape.
  - cbv [closed_value next_sum]; field.
Qed.

Lemma closed_form_step : forall eta n s t u,
  eta + t - u <= closed_value s n eta ->
  closed_value s n eta <= eta + t - u ->
  eta + 2 * t - u * u <= closed_value (next_sum s u) (2 * n) eta /\
  closed_value (next_sum s u) (2 * n) eta <= eta + 2 * t - u * u.
Proof.
  intros.
  repeat apply conj.
  - apply (closed_form_step_value_at_least eta n s t u); assumption.
  - apply (closed_form_step_value_at_most eta n s t u); assumption.
Qed.

Lemma beta_value_at_least : forall u,
  2 * u - u * u <= half_half_gain u u.
Proof.
  intros.
  apply (by_witness (0)).
  - by_shape.
  - cbv [half_half_gain]; field.
Qed.

Lemma beta_value_at_most : forall u,
  half_half_gain u u <= 2 * u - u * u.
Proof.
  intros.
  apply (by_witness (0)).
  - by_shape.
  - cbv [half_half_gain]; field.
Qed.

Lemma beta : forall u,
  2 * u - u * u <= half_half_gain u u /\
  half_half_gain u u <= 2 * u - u * u.
Proof.
  intros.
  repeat apply conj.
  - apply (beta_value_at_least u); assumption.
  - apply (beta_value_at_most u); assumption.
Qed.

Lemma beta_ge_0 : forall t u,
  0 <= u ->
  u <= 1 ->
  t <= 1/2 * u * u ->
  0 <= u - t.
Proof.
  intros.
  apply (by_witness (1/2 * (u - 0)
    + 1 * ((1/2 * u * u) - t)
    + 1/2 * (u - 0) * (1 - u))).
  - by_shape.
  - field.
Qed.

End Claim10.

Module Claim11.

Lemma pair_spine_lower_spine : forall t1 t2 u1 u2,
  0 <= u1 ->
  u1 <= 1/8 ->
  1/4 * u1 * u1 <= t1 ->
  t1 <= 1/2 * u1 * u1 ->
  0 <= u2 ->
  u2 <= 1/8 ->
  1/4 * u2 * u2 <= t2 ->
  t2 <= 1/2 * u2 * u2 ->
  u1 <= next_u u2 ->
  unpaid u1 (u1 - t1) u2 (u2 - t2) <= 0.
Proof.
  intros.
  apply (by_witness (2 * (t1 - (1/4 * u1 * u1))
    + 1 * ((1/2 * u1 * u1) - t1)
    + 7/4 * (t2 - (1/4 * u2 * u2))
    + 3/4 * ((1/2 * u2 * u2) - t2)
    + 1/8 * ((next_u u2) - u1)
    + 1 * (u1 - 0) * ((1/8) - u2))).
  - by_shape.
  - cbv [next_u unpaid]; field.
Qed.

Lemma pair_1_spine : forall eta t2 u2,
  11/16 <= eta ->
  eta <= 23/32 ->
  0 <= u2 ->
  u2 <= 1/8 ->
  1/4 * u2 * u2 <= t2 ->
  t2 <= 1/2 * u2 * u2 ->
  unpaid (1/2) (2 * eta - 1) u2 (u2 - t2) <= 0.
Proof.
  intros.
  apply (by_witness (2 * ((23/32) - eta)
    + 1/2 * ((1/8) - u2)
    + 2 * (t2 - (1/4 * u2 * u2))
    + 1 * ((1/2 * u2 * u2) - t2))).
  - by_shape.
  - cbv [unpaid]; field.
Qed.

Lemma pair_0_spine : forall eta t2 u2,
  11/16 <= eta ->
  eta <= 23/32 ->
  0 <= u2 ->
  u2 <= 1/8 ->
  1/4 * u2 * u2 <= t2 ->
  t2 <= 1/2 * u2 * u2 ->
  unpaid 1 eta u2 (u2 - t2) <= 0.
Proof.
  intros.
  apply (by_witness (5/32
    + 1 * ((23/32) - eta)
    + 1 * ((1/8) - u2)
    + 2 * (t2 - (1/4 * u2 * u2))
    + 1 * ((1/2 * u2 * u2) - t2))).
  - by_shape.
  - cbv [unpaid]; field.
Qed.

End Claim11.

Module Lemma9.

Lemma pair_spine_spine_level_at_least : forall u1,
  next_u u1 <= half_half_free u1 u1.
Proof.
  intros.
  apply (by_witness (0)).
  - by_shape.
  - cbv [half_half_free next_u]; field.
Qed.

Lemma pair_spine_spine_level_at_most : forall u1,
  half_half_free u1 u1 <= next_u u1.
Proof.
  intros.
  apply (by_witness (0)).
  - by_shape.
  - cbv [next_u half_half_free]; field.
Qed.

Lemma pair_spine_spine_deficit_at_least : forall t1 u1,
  unpaid u1 (u1 - t1) u1 (u1 - t1) <= next_deficit u1 t1.
Proof.
  intros.
  apply (by_witness (0)).
  - by_shape.
  - cbv [next_deficit unpaid]; field.
Qed.

Lemma pair_spine_spine_deficit_at_most : forall t1 u1,
  next_deficit u1 t1 <= unpaid u1 (u1 - t1) u1 (u1 - t1).
Proof.
  intros.
  apply (by_witness (0)).
  - by_shape.
  - cbv [unpaid next_deficit]; field.
Qed.

Lemma pair_spine_spine : forall t1 u1,
  next_u u1 <= half_half_free u1 u1 /\
  half_half_free u1 u1 <= next_u u1 /\
  unpaid u1 (u1 - t1) u1 (u1 - t1) <= next_deficit u1 t1 /\
  next_deficit u1 t1 <= unpaid u1 (u1 - t1) u1 (u1 - t1).
Proof.
  intros.
  repeat apply conj.
  - apply (pair_spine_spine_level_at_least u1); assumption.
  - apply (pair_spine_spine_level_at_most u1); assumption.
  - apply (pair_spine_spine_deficit_at_least t1 u1); assumption.
  - apply (pair_spine_spine_deficit_at_most t1 u1); assumption.
Qed.

Lemma pair_2_spine : forall eta t2 u2,
  11/16 <= eta ->
  eta <= 23/32 ->
  0 <= u2 ->
  u2 <= 1/8 ->
  1/4 * u2 * u2 <= t2 ->
  t2 <= 1/2 * u2 * u2 ->
  unpaid (1/4) (3 * eta - 2) u2 (u2 - t2) <= 0.
Proof.
  intros.
  apply (by_witness (1/16
    + 3 * ((23/32) - eta)
    + 1/4 * ((1/8) - u2)
    + 2 * (t2 - (1/4 * u2 * u2))
    + 1 * ((1/2 * u2 * u2) - t2))).
  - by_shape.
  - cbv [unpaid]; field.
Qed.

Lemma pair_0_other : forall eta y2,
  11/16 <= eta ->
  eta <= 23/32 ->
  0 <= y2 ->
  y2 <= 1 ->
  unpaid 1 eta y2 0 <= 0.
Proof.
  intros.
  apply (by_witness (9/32
    + 1 * ((23/32) - eta))).
  - by_shape.
  - cbv [unpaid]; field.
Qed.

Lemma pair_1_other : forall eta y2,
  11/16 <= eta ->
  eta <= 23/32 ->
  0 <= y2 ->
  y2 <= 1 ->
  unpaid (1/2) (2 * eta - 1) y2 0 <= 0.
Proof.
  intros.
  apply (by_witness (1/16
    + 2 * ((23/32) - eta)
    + 1/2 * (y2 - 0))).
  - by_shape.
  - cbv [unpaid]; field.
Qed.

Lemma pair_2_other : forall eta y2,
  11/16 <= eta ->
  eta <= 23/32 ->
  0 <= y2 ->
  y2 <= 1 ->
  unpaid (1/4) (3 * eta - 2) y2 0 <= 0.
Proof.
  intros.
  apply (by_witness (3/32
    + 3 * ((23/32) - eta)
    + 3/4 * (y2 - 0))).
  - by_shape.
  - cbv [unpaid]; field.
Qed.

Lemma pair_spine_other : forall t1 u1 y2,
  0 <= u1 ->
  u1 <= 1/8 ->
  1/4 * u1 * u1 <= t1 ->
  t1 <= 1/2 * u1 * u1 ->
  0 <= y2 ->
  y2 <= 1 ->
  unpaid u1 (u1 - t1) y2 0 <= 0.
Proof.
  intros.
  apply (by_witness (2 * (t1 - (1/4 * u1 * u1))
    + 1 * ((1/2 * u1 * u1) - t1)
    + 7/8 * (y2 - 0)
    + 1 * ((1/8) - u1) * (y2 - 0))).
  - by_shape.
  - cbv [unpaid]; field.
Qed.

Lemma pair_other_other : forall y1 y2,
  0 <= y1 ->
  y1 <= 1 ->
  0 <= y2 ->
  y2 <= 1 ->
  unpaid y1 0 y2 0 <= 0.
Proof.
  intros.
  apply (by_witness (1 * (y2 - 0)
    + 1 * (y1 - 0) * (1 - y2))).
  - by_shape.
  - cbv [unpaid]; field.
Qed.

Lemma pair_1_2 : forall eta,
  11/16 <= eta ->
  eta <= 23/32 ->
  unpaid (1/2) (2 * eta - 1) (1/4) (3 * eta - 2) <= 0.
Proof.
  intros.
  apply (by_witness (1/32
    + 5 * ((23/32) - eta))).
  - by_shape.
  - cbv [unpaid]; field.
Qed.

Lemma pair_2_2 : forall eta,
  11/16 <= eta ->
  eta <= 23/32 ->
  unpaid (1/4) (3 * eta - 2) (1/4) (3 * eta - 2) <= 0.
Proof.
  intros.
  apply (by_witness (1/8
    + 6 * ((23/32) - eta))).
  - by_shape.
  - cbv [unpaid]; field.
Qed.

Lemma floor_0 : forall eta,
  11/16 <= eta ->
  eta <= 23/32 ->
  eta <= eta.
Proof.
  intros.
  apply (by_witness (0)).
  - by_shape.
  - field.
Qed.

Lemma floor_1 : forall eta,
  11/16 <= eta ->
  eta <= 23/32 ->
  2 * eta - 1 <= eta.
Proof.
  intros.
  apply (by_witness (9/32
    + 1 * ((23/32) - eta))).
  - by_shape.
  - field.
Qed.

Lemma floor_2 : forall eta,
  11/16 <= eta ->
  eta <= 23/32 ->
  3 * eta - 2 <= eta.
Proof.
  intros.
  apply (by_witness (9/16
    + 2 * ((23/32) - eta))).
  - by_shape.
  - field.
Qed.

Lemma floor_spine : forall eta t u,
  0 <= u ->
  u <= 1/8 ->
  1/4 * u * u <= t ->
  t <= 1/2 * u * u ->
  11/16 <= eta ->
  eta <= 23/32 ->
  u - t <= eta.
Proof.
  intros.
  apply (by_witness (9/16
    + 1 * ((1/8) - u)
    + 2 * (t - (1/4 * u * u))
    + 1 * ((1/2 * u * u) - t)
    + 1 * (eta - (11/16)))).
  - by_shape.
  - field.
Qed.

Lemma floor_other : forall eta y,
  0 <= y ->
  y <= 1 ->
  11/16 <= eta ->
  eta <= 23/32 ->
  0 <= eta.
Proof.
  intros.
  apply (by_witness (11/16
    + 1 * (eta - (11/16)))).
  - by_shape.
  - field.
Qed.

Lemma step_short_beta_ge_0 : forall d1 d2 y1 y2,
  0 <= y1 ->
  y1 <= 1 ->
  0 <= d1 ->
  d1 <= y1 ->
  0 <= y2 ->
  y2 <= 1 ->
  0 <= d2 ->
  d2 <= y2 ->
  0 <= unpaid y1 d1 y2 d2 ->
  0 <= unpaid y1 d1 y2 d2.
Proof.
  intros.
  apply (by_witness (1 * ((unpaid y1 d1 y2 d2) - 0))).
  - by_shape.
  - cbv [unpaid]; field.
Qed.

Lemma step_short_alpha_does_not_fall_1 : forall d1 d2 eta y1 y2,
  0 <= y1 ->
  y1 <= 1 ->
  0 <= d1 ->
  d1 <= y1 ->
  0 <= y2 ->
  y2 <= 1 ->
  0 <= d2 ->
  d2 <= y2 ->
  0 <= unpaid y1 d1 y2 d2 ->
  eta - d1 <= eta + y1 + y2 - d1 - d2 - y1 * y2.
Proof.
  intros.
  apply (by_witness (1 * (y2 - d2)
    + 1 * (y1 - 0) * (1 - y2))).
  - by_shape.
  - cbv [unpaid]; field.
Qed.

Lemma step_short_alpha_does_not_fall_2 : forall d1 d2 eta y1 y2,
  0 <= y1 ->
  y1 <= 1 ->
  0 <= d1 ->
  d1 <= y1 ->
  0 <= y2 ->
  y2 <= 1 ->
  0 <= d2 ->
  d2 <= y2 ->
  0 <= unpaid y1 d1 y2 d2 ->
  eta - d2 <= eta + y1 + y2 - d1 - d2 - y1 * y2.
Proof.
  intros.
  apply (by_witness (1 * (y1 - d1)
    + 1 * (1 - y1) * (y2 - 0))).
  - by_shape.
  - cbv [unpaid]; field.
Qed.

Lemma step_short_delta_p_ge_delta_d : forall d1 d2 eta y1 y2,
  0 <= y1 ->
  y1 <= 1 ->
  0 <= d1 ->
  d1 <= y1 ->
  0 <= y2 ->
  y2 <= 1 ->
  0 <= d2 ->
  d2 <= y2 ->
  0 <= unpaid y1 d1 y2 d2 ->
  dual_gain (unpaid y1 d1 y2 d2) (2 * eta - d1 - d2) (2 * eta + 2 * y1 + 2 * y2 - 2 * d1 - 2 * d2 - 2 * y1 * y2) <= half_half_gain y1 y2.
Proof.
  intros.
  apply (by_witness (0)).
  - by_shape.
  - cbv [unpaid half_half_gain dual_gain]; field.
Qed.

Lemma step_short_alpha_beta_ge_ratio_1 : forall d1 d2 eta y1 y2,
  0 <= y1 ->
  y1 <= 1 ->
  0 <= d1 ->
  d1 <= y1 ->
  0 <= y2 ->
  y2 <= 1 ->
  0 <= d2 ->
  d2 <= y2 ->
  0 <= unpaid y1 d1 y2 d2 ->
  eta <= edge_cover (eta + y1 + y2 - d1 - d2 - y1 * y2) (unpaid y1 d1 y2 d2).
Proof.
  intros.
  apply (by_witness (0)).
  - by_shape.
  - cbv [unpaid edge_cover]; field.
Qed.

Lemma step_short_alpha_beta_ge_ratio_2 : forall d1 d2 eta y1 y2,
  0 <= y1 ->
  y1 <= 1 ->
  0 <= d1 ->
  d1 <= y1 ->
  0 <= y2 ->
  y2 <= 1 ->
  0 <= d2 ->
  d2 <= y2 ->
  0 <= unpaid y1 d1 y2 d2 ->
  eta <= edge_cover (eta + y1 + y2 - d1 - d2 - y1 * y2) (unpaid y1 d1 y2 d2).
Proof.
  intros.
  apply (by_witness (0)).
  - by_shape.
  - cbv [unpaid edge_cover]; field.
Qed.

Lemma step_short_beta_le_1 : forall d1 d2 y1 y2,
  0 <= y1 ->
  y1 <= 1 ->
  0 <= d1 ->
  d1 <= y1 ->
  0 <= y2 ->
  y2 <= 1 ->
  0 <= d2 ->
  d2 <= y2 ->
  0 <= unpaid y1 d1 y2 d2 ->
  unpaid y1 d1 y2 d2 <= 1.
Proof.
  intros.
  apply (by_witness (1 * (1 - y1)
    + 1 * (y1 - d1)
    + 1 * (y2 - d2)
    + 1 * (y1 - 0) * (1 - y2))).
  - by_shape.
  - cbv [unpaid]; field.
Qed.

Lemma step_short : forall d1 d2 eta y1 y2,
  0 <= y1 ->
  y1 <= 1 ->
  0 <= d1 ->
  d1 <= y1 ->
  0 <= y2 ->
  y2 <= 1 ->
  0 <= d2 ->
  d2 <= y2 ->
  0 <= unpaid y1 d1 y2 d2 ->
  0 <= unpaid y1 d1 y2 d2 /\
  eta - d1 <= eta + y1 + y2 - d1 - d2 - y1 * y2 /\
  eta - d2 <= eta + y1 + y2 - d1 - d2 - y1 * y2 /\
  dual_gain (unpaid y1 d1 y2 d2) (2 * eta - d1 - d2) (2 * eta + 2 * y1 + 2 * y2 - 2 * d1 - 2 * d2 - 2 * y1 * y2) <= half_half_gain y1 y2 /\
  eta <= edge_cover (eta + y1 + y2 - d1 - d2 - y1 * y2) (unpaid y1 d1 y2 d2) /\
  eta <= edge_cover (eta + y1 + y2 - d1 - d2 - y1 * y2) (unpaid y1 d1 y2 d2) /\
  unpaid y1 d1 y2 d2 <= 1.
Proof.
  intros.
  repeat apply conj.
  - apply (step_short_beta_ge_0 d1 d2 y1 y2); assumption.
  - apply (step_short_alpha_does_not_fall_1 d1 d2 eta y1 y2); assumption.
  - apply (step_short_alpha_does_not_fall_2 d1 d2 eta y1 y2); assumption.
  - apply (step_short_delta_p_ge_delta_d d1 d2 eta y1 y2); assumption.
  - apply (step_short_alpha_beta_ge_ratio_1 d1 d2 eta y1 y2); assumption.
  - apply (step_short_alpha_beta_ge_ratio_2 d1 d2 eta y1 y2); assumption.
  - apply (step_short_beta_le_1 d1 d2 y1 y2); assumption.
Qed.

Lemma step_paid_beta_ge_0 : forall d1 d2 y1 y2,
  0 <= y1 ->
  y1 <= 1 ->
  0 <= d1 ->
  d1 <= y1 ->
  0 <= y2 ->
  y2 <= 1 ->
  0 <= d2 ->
  d2 <= y2 ->
  unpaid y1 d1 y2 d2 <= 0 ->
  0 <= 0.
Proof.
  intros.
  apply (by_witness (0)).
  - by_shape.
  - cbv [unpaid]; field.
Qed.

Lemma step_paid_alpha_does_not_fall_1 : forall d1 d2 eta y1 y2,
  0 <= y1 ->
  y1 <= 1 ->
  0 <= d1 ->
  d1 <= y1 ->
  0 <= y2 ->
  y2 <= 1 ->
  0 <= d2 ->
  d2 <= y2 ->
  unpaid y1 d1 y2 d2 <= 0 ->
  eta - d1 <= eta.
Proof.
  intros.
  apply (by_witness (1 * (d1 - 0))).
  - by_shape.
  - cbv [unpaid]; field.
Qed.

Lemma step_paid_alpha_does_not_fall_2 : forall d1 d2 eta y1 y2,
  0 <= y1 ->
  y1 <= 1 ->
  0 <= d1 ->
  d1 <= y1 ->
  0 <= y2 ->
  y2 <= 1 ->
  0 <= d2 ->
  d2 <= y2 ->
  unpaid y1 d1 y2 d2 <= 0 ->
  eta - d2 <= eta.
Proof.
  intros.
  apply (by_witness (1 * (d2 - 0))).
  - by_shape.
  - cbv [unpaid]; field.
Qed.

Lemma step_paid_delta_p_ge_delta_d : forall d1 d2 eta y1 y2,
  0 <= y1 ->
  y1 <= 1 ->
  0 <= d1 ->
  d1 <= y1 ->
  0 <= y2 ->
  y2 <= 1 ->
  0 <= d2 ->
  d2 <= y2 ->
  unpaid y1 d1 y2 d2 <= 0 ->
  dual_gain 0 (2 * eta - d1 - d2) (2 * eta) <= half_half_gain y1 y2.
Proof.
  intros.
  apply (by_witness (1 * (0 - (unpaid y1 d1 y2 d2)))).
  - by_shape.
  - cbv [unpaid half_half_gain dual_gain]; field.
Qed.

Lemma step_paid_alpha_beta_ge_ratio_1 : forall d1 d2 eta y1 y2,
  0 <= y1 ->
  y1 <= 1 ->
  0 <= d1 ->
  d1 <= y1 ->
  0 <= y2 ->
  y2 <= 1 ->
  0 <= d2 ->
  d2 <= y2 ->
  unpaid y1 d1 y2 d2 <= 0 ->
  eta <= edge_cover eta 0.
Proof.
  intros.
  apply (by_witness (0)).
  - by_shape.
  - cbv [unpaid edge_cover]; field.
Qed.

Lemma step_paid_alpha_beta_ge_ratio_2 : forall d1 d2 eta y1 y2,
  0 <= y1 ->
  y1 <= 1 ->
  0 <= d1 ->
  d1 <= y1 ->
  0 <= y2 ->
  y2 <= 1 ->
  0 <= d2 ->
  d2 <= y2 ->
  unpaid y1 d1 y2 d2 <= 0 ->
  eta <= edge_cover eta 0.
Proof.
  intros.
  apply (by_witness (0)).
  - by_shape.
  - cbv [unpaid edge_cover]; field.
Qed.

Lemma step_paid_beta_le_1 : forall d1 d2 y1 y2,
  0 <= y1 ->
  y1 <= 1 ->
  0 <= d1 ->
  d1 <= y1 ->
  0 <= y2 ->
  y2 <= 1 ->
  0 <= d2 ->
  d2 <= y2 ->
  unpaid y1 d1 y2 d2 <= 0 ->
  0 <= 1.
Proof.
  intros.
  apply (by_witness (1)).
  - by_shape.
  - cbv [unpaid]; field.
Qed.

Lemma step_paid : forall d1 d2 eta y1 y2,
  0 <= y1 ->
  y1 <= 1 ->
  0 <= d1 ->
  d1 <= y1 ->
  0 <= y2 ->
  y2 <= 1 ->
  0 <= d2 ->
  d2 <= y2 ->
  unpaid y1 d1 y2 d2 <= 0 ->
  0 <= 0 /\
  eta - d1 <= eta /\
  eta - d2 <= eta /\
  dual_gain 0 (2 * eta - d1 - d2) (2 * eta) <= half_half_gain y1 y2 /\
  eta <= edge_cover eta 0 /\
  eta <= edge_cover eta 0 /\
  0 <= 1.
Proof.
  intros.
  repeat apply conj.
  - apply (step_paid_beta_ge_0 d1 d2 y1 y2); assumption.
  - apply (step_paid_alpha_does_not_fall_1 d1 d2 eta y1 y2); assumption.
  - apply (step_paid_alpha_does_not_fall_2 d1 d2 eta y1 y2); assumption.
  - apply (step_paid_delta_p_ge_delta_d d1 d2 eta y1 y2); assumption.
  - apply (step_paid_alpha_beta_ge_ratio_1 d1 d2 eta y1 y2); assumption.
  - apply (step_paid_alpha_beta_ge_ratio_2 d1 d2 eta y1 y2); assumption.
  - apply (step_paid_beta_le_1 d1 d2 y1 y2); assumption.
Qed.

Lemma step_delta_p_ge_d : forall d1 d2 y1 y2,
  0 <= y1 ->
  y1 <= 1 ->
  0 <= d1 ->
  d1 <= y1 ->
  0 <= y2 ->
  y2 <= 1 ->
  0 <= d2 ->
  d2 <= y2 ->
  d1 <= half_half_gain y1 y2.
Proof.
  intros.
  apply (by_witness (1 * (y1 - d1)
    + 1 * (1 - y1) * (y2 - 0))).
  - by_shape.
  - cbv [half_half_gain]; field.
Qed.

(** (k, v): α(k) = v, as `certify table` prints it. *)
Definition alpha_values (eta : R) := [
  (0, (0)%R);
  (1, (1 - eta)%R);
  (2, (2 - 2 * eta)%R);
  (3, (11/4 - 3 * eta)%R);
  (4, (eta)%R);
  (5, (eta)%R);
  (6, (eta)%R);
  (7, (367/64 - 7 * eta)%R);
  (8, (eta)%R);
  (9, (eta)%R);
  (10, (eta)%R);
  (11, (eta)%R);
  (12, (eta)%R);
  (13, (eta)%R);
  (14, (eta)%R);
  (15, (188159/16384 - 15 * eta)%R)
]%nat.

End Lemma9.

Module Theorem6.

Lemma step_degree_1_beta_ge_0 : forall d1 y1,
  0 <= y1 ->
  y1 <= 1 ->
  0 <= d1 ->
  d1 <= y1 ->
  0 <= 0.
Proof.
  intros.
  apply (by_witness (0)).
  - by_shape.
  - field.
Qed.

Lemma step_degree_1_alpha_does_not_fall_1 : forall d1 eta y1,
  0 <= y1 ->
  y1 <= 1 ->
  0 <= d1 ->
  d1 <= y1 ->
  eta - d1 <= eta.
Proof.
  intros.
  apply (by_witness (1 * (d1 - 0))).
  - by_shape.
  - field.
Qed.

Lemma step_degree_1_delta_p_ge_delta_d : forall d1 eta y1,
  0 <= y1 ->
  y1 <= 1 ->
  0 <= d1 ->
  d1 <= y1 ->
  dual_gain 0 (eta - d1) eta <= y1.
Proof.
  intros.
  apply (by_witness (1 * (y1 - d1))).
  - by_shape.
  - cbv [dual_gain]; field.
Qed.

Lemma step_degree_1_alpha_beta_ge_ratio_1 : forall d1 eta y1,
  0 <= y1 ->
  y1 <= 1 ->
  0 <= d1 ->
  d1 <= y1 ->
  eta <= edge_cover eta 0.
Proof.
  intros.
  apply (by_witness (0)).
  - by_shape.
  - cbv [edge_cover]; field.
Qed.

Lemma step_degree_1_beta_le_1 : forall d1 y1,
  0 <= y1 ->
  y1 <= 1 ->
  0 <= d1 ->
  d1 <= y1 ->
  0 <= 1.
Proof.
  intros.
  apply (by_witness (1)).
  - by_shape.
  - field.
Qed.

Lemma step_degree_1 : forall d1 eta y1,
  0 <= y1 ->
  y1 <= 1 ->
  0 <= d1 ->
  d1 <= y1 ->
  0 <= 0 /\
  eta - d1 <= eta /\
  dual_gain 0 (eta - d1) eta <= y1 /\
  eta <= edge_cover eta 0 /\
  0 <= 1.
Proof.
  intros.
  repeat apply conj.
  - apply (step_degree_1_beta_ge_0 d1 y1); assumption.
  - apply (step_degree_1_alpha_does_not_fall_1 d1 eta y1); assumption.
  - apply (step_degree_1_delta_p_ge_delta_d d1 eta y1); assumption.
  - apply (step_degree_1_alpha_beta_ge_ratio_1 d1 eta y1); assumption.
  - apply (step_degree_1_beta_le_1 d1 y1); assumption.
Qed.

(** (G, v): Half-Half's E|M| on the instance G is v. *)
Definition expected_sizes := [
  ([[0; 1]], (1)%R);
  ([[0; 1]; [0]], (3/2)%R);
  ([[0]; []; [0; 1]; [1; 2]], (3)%R);
  ([[0; 1]; [1; 2]; [2; 3]], (3)%R);
  ([[0; 1]; [0; 1]; [0; 1]], (2)%R);
  ([[0; 1]; [2; 3]; [0; 2]; [0]], (23/8)%R);
  ([[0; 1]; [0; 2]; [0; 1]; [0; 2]], (3)%R);
  ([[0; 1]; [0; 2]; [1; 2]; [0; 3]; [1; 3]], (31/8)%R);
  ([[0; 1]; [2; 3]; [4; 5]; [2; 4]; [0; 2]], (69/16)%R)
]%nat.

End Theorem6.

Module Theorem5.

Lemma root : forall a b c w,
  0 <= w ->
  w <= 1 ->
  c <= a + b - a * b ->
  score c (1/2 * a + 1/2 * b - 1/2 * c) w <= score a b (tilt w a).
Proof.
  intros.
  apply (by_witness (1/2 * ((a + b - a * b) - c)
    + 1/2 * (1 - w) * ((a + b - a * b) - c))).
  - by_shape.
  - cbv [score tilt]; field.
Qed.

Lemma earlier_state : forall a b f w,
  0 <= w ->
  w <= 1 ->
  0 <= b ->
  b <= 1 ->
  a <= f ->
  score a b (tilt w a) <= score f b (tilt w f).
Proof.
  intros.
  apply (by_witness (1 * (1 - b) * (f - a)
    + 1/2 * (w - 0) * (b - 0) * (f - a))).
  - by_shape.
  - cbv [score tilt]; field.
Qed.

Lemma depth_0 : forall f w,
  0 <= w ->
  w <= 1 ->
  0 <= f ->
  f <= 1 ->
  f * w <= w.
Proof.
  intros.
  apply (by_witness (1 * (w - 0) * (1 - f))).
  - by_shape.
  - field.
Qed.

Lemma new_weight_at_least_0 : forall f w,
  0 <= w ->
  w <= 1 ->
  0 <= f ->
  f <= 1 ->
  0 <= tilt w f.
Proof.
  intros.
  apply (by_witness (1 * (1 - f)
    + 1/2 * (w - 0) * (f - 0))).
  - by_shape.
  - cbv [tilt]; field.
Qed.

Lemma new_weight_at_most_1 : forall f w,
  0 <= w ->
  w <= 1 ->
  0 <= f ->
  f <= 1 ->
  tilt w f <= 1.
Proof.
  intros.
  apply (by_witness (1/2 * (f - 0)
    + 1/2 * (1 - w) * (f - 0))).
  - by_shape.
  - cbv [tilt]; field.
Qed.

Lemma new_weight : forall f w,
  0 <= w ->
  w <= 1 ->
  0 <= f ->
  f <= 1 ->
  0 <= tilt w f /\
  tilt w f <= 1.
Proof.
  intros.
  repeat apply conj.
  - apply (new_weight_at_least_0 f w); assumption.
  - apply (new_weight_at_most_1 f w); assumption.
Qed.

Lemma new_u_at_least_0 : forall u,
  0 <= u ->
  u <= 1 ->
  0 <= next_u u.
Proof.
  intros.
  apply (by_witness (1/2 * (u - 0) * (u - 0))).
  - by_shape.
  - cbv [next_u]; field.
Qed.

Lemma new_u_at_most_1 : forall u,
  0 <= u ->
  u <= 1 ->
  next_u u <= 1.
Proof.
  intros.
  apply (by_witness (1/2
    + 1/2 * (1 - u)
    + 1/2 * (u - 0) * (1 - u))).
  - by_shape.
  - cbv [next_u]; field.
Qed.

Lemma new_u : forall u,
  0 <= u ->
  u <= 1 ->
  0 <= next_u u /\
  next_u u <= 1.
Proof.
  intros.
  repeat apply conj.
  - apply (new_u_at_least_0 u); assumption.
  - apply (new_u_at_most_1 u); assumption.
Qed.

Lemma exchange_value_at_least : forall f u w,
  score u f (tilt w u) <= score f u (tilt w f).
Proof.
  intros.
  apply (by_witness (0)).
  - by_shape.
  - cbv [score tilt]; field.
Qed.

Lemma exchange_value_at_most : forall f u w,
  score f u (tilt w f) <= score u f (tilt w u).
Proof.
  intros.
  apply (by_witness (0)).
  - by_shape.
  - cbv [score tilt]; field.
Qed.

Lemma exchange : forall f u w,
  score u f (tilt w u) <= score f u (tilt w f) /\
  score f u (tilt w f) <= score u f (tilt w u).
Proof.
  intros.
  repeat apply conj.
  - apply (exchange_value_at_least f u w); assumption.
  - apply (exchange_value_at_most f u w); assumption.
Qed.

Lemma next_depth : forall g u w,
  score (2 * g + u) u (tilt w u) <= score (next_size g u) (next_u u) w.
Proof.
  intros.
  apply (by_witness (0)).
  - by_shape.
  - cbv [score next_size next_u tilt]; field.
Qed.

Lemma count_value_at_least : forall g u,
  2 * g + 2 * u - 1/2 * u * u <= score (next_size g u) (next_u u) 1.
Proof.
  intros.
  apply (by_witness (0)).
  - by_shape.
  - cbv [score next_size next_u]; field.
Qed.

Lemma count_value_at_most : forall g u,
  score (next_size g u) (next_u u) 1 <= 2 * g + 2 * u - 1/2 * u * u.
Proof.
  intros.
  apply (by_witness (0)).
  - by_shape.
  - cbv [score next_size next_u]; field.
Qed.

Lemma count : forall g u,
  2 * g + 2 * u - 1/2 * u * u <= score (next_size g u) (next_u u) 1 /\
  score (next_size g u) (next_u u) 1 <= 2 * g + 2 * u - 1/2 * u * u.
Proof.
  intros.
  repeat apply conj.
  - apply (count_value_at_least g u); assumption.
  - apply (count_value_at_most g u); assumption.
Qed.

End Theorem5.

Module Theorem1.

Lemma separation : forall eta,
  11/16 <= eta ->
  eta <= 23/32 ->
  1/32 <= 3/4 - eta.
Proof.
  intros.
  apply (by_witness (1 * ((23/32) - eta))).
  - by_shape.
  - field.
Qed.

End Theorem1.

Module Theorem12.

Lemma two_arrivals : forall x1 x2 z,
  x1 + x2 <= 1 ->
  x2 <= x1 ->
  x1 + z <= 1 ->
  x1 + x2 + z <= 3/2.
Proof.
  intros.
  apply (by_witness (1/2 * (1 - (x1 + x2))
    + 1/2 * (x1 - x2)
    + 1 * (1 - (x1 + z)))).
  - by_shape.
  - field.
Qed.

End Theorem12.

Module Theorem13.

Lemma low_low_poured_x_ge_1_2 : forall x1 x2,
  0 <= x1 ->
  x1 <= 1/2 ->
  0 <= x2 ->
  x2 <= 1/2 ->
  0 <= water_level_free (1 - x1) (1 - x2) ->
  1/2 <= 1/2 + 1/2 * x1 + 1/2 * x2.
Proof.
  intros.
  apply (by_witness (1/2 * (x1 - 0)
    + 1/2 * (x2 - 0))).
  - by_shape.
  - cbv [water_level_free]; field.
Qed.

Lemma low_low_poured_beta_ge_0 : forall x1 x2,
  0 <= x1 ->
  x1 <= 1/2 ->
  0 <= x2 ->
  x2 <= 1/2 ->
  0 <= water_level_free (1 - x1) (1 - x2) ->
  0 <= 1/2 - 1/2 * x1 - 1/2 * x2.
Proof.
  intros.
  apply (by_witness (1/2 * ((1/2) - x1)
    + 1/2 * ((1/2) - x2))).
  - by_shape.
  - cbv [water_level_free]; field.
Qed.

Lemma low_low_poured_alpha_does_not_fall_1 : forall x1 x2,
  0 <= x1 ->
  x1 <= 1/2 ->
  0 <= x2 ->
  x2 <= 1/2 ->
  0 <= water_level_free (1 - x1) (1 - x2) ->
  low_alpha x1 <= high_alpha (1/2 + 1/2 * x1 + 1/2 * x2).
Proof.
  intros.
  apply (by_witness (1/4
    + 1/2 * (x2 - 0))).
  - by_shape.
  - cbv [water_level_free high_alpha low_alpha]; field.
Qed.

Lemma low_low_poured_alpha_does_not_fall_2 : forall x1 x2,
  0 <= x1 ->
  x1 <= 1/2 ->
  0 <= x2 ->
  x2 <= 1/2 ->
  0 <= water_level_free (1 - x1) (1 - x2) ->
  low_alpha x2 <= high_alpha (1/2 + 1/2 * x1 + 1/2 * x2).
Proof.
  intros.
  apply (by_witness (1/4
    + 1/2 * (x1 - 0))).
  - by_shape.
  - cbv [water_level_free high_alpha low_alpha]; field.
Qed.

Lemma low_low_poured_delta_p_ge_delta_d : forall x1 x2,
  0 <= x1 ->
  x1 <= 1/2 ->
  0 <= x2 ->
  x2 <= 1/2 ->
  0 <= water_level_free (1 - x1) (1 - x2) ->
  dual_gain (1/2 - 1/2 * x1 - 1/2 * x2) (1/2 * x1 + 1/2 * x2) (1/2 + x1 + x2) <= 1.
Proof.
  intros.
  apply (by_witness (0)).
  - by_shape.
  - cbv [water_level_free dual_gain]; field.
Qed.

Lemma low_low_poured_alpha_beta_ge_ratio_1 : forall x1 x2,
  0 <= x1 ->
  x1 <= 1/2 ->
  0 <= x2 ->
  x2 <= 1/2 ->
  0 <= water_level_free (1 - x1) (1 - x2) ->
  3/4 <= edge_cover (high_alpha (1/2 + 1/2 * x1 + 1/2 * x2)) (1/2 - 1/2 * x1 - 1/2 * x2).
Proof.
  intros.
  apply (by_witness (0)).
  - by_shape.
  - cbv [water_level_free edge_cover high_alpha]; field.
Qed.

Lemma low_low_poured_alpha_beta_ge_ratio_2 : forall x1 x2,
  0 <= x1 ->
  x1 <= 1/2 ->
  0 <= x2 ->
  x2 <= 1/2 ->
  0 <= water_level_free (1 - x1) (1 - x2) ->
  3/4 <= edge_cover (high_alpha (1/2 + 1/2 * x1 + 1/2 * x2)) (1/2 - 1/2 * x1 - 1/2 * x2).
Proof.
  intros.
  apply (by_witness (0)).
  - by_shape.
  - cbv [water_level_free edge_cover high_alpha]; field.
Qed.

Lemma low_low_poured_beta_le_1 : forall x1 x2,
  0 <= x1 ->
  x1 <= 1/2 ->
  0 <= x2 ->
  x2 <= 1/2 ->
  0 <= water_level_free (1 - x1) (1 - x2) ->
  1/2 - 1/2 * x1 - 1/2 * x2 <= 1.
Proof.
  intros.
  apply (by_witness (1/2
    + 1/2 * (x1 - 0)
    + 1/2 * (x2 - 0))).
  - by_shape.
  - cbv [water_level_free]; field.
Qed.

Lemma low_low_poured : forall x1 x2,
  0 <= x1 ->
  x1 <= 1/2 ->
  0 <= x2 ->
  x2 <= 1/2 ->
  0 <= water_level_free (1 - x1) (1 - x2) ->
  1/2 <= 1/2 + 1/2 * x1 + 1/2 * x2 /\
  0 <= 1/2 - 1/2 * x1 - 1/2 * x2 /\
  low_alpha x1 <= high_alpha (1/2 + 1/2 * x1 + 1/2 * x2) /\
  low_alpha x2 <= high_alpha (1/2 + 1/2 * x1 + 1/2 * x2) /\
  dual_gain (1/2 - 1/2 * x1 - 1/2 * x2) (1/2 * x1 + 1/2 * x2) (1/2 + x1 + x2) <= 1 /\
  3/4 <= edge_cover (high_alpha (1/2 + 1/2 * x1 + 1/2 * x2)) (1/2 - 1/2 * x1 - 1/2 * x2) /\
  3/4 <= edge_cover (high_alpha (1/2 + 1/2 * x1 + 1/2 * x2)) (1/2 - 1/2 * x1 - 1/2 * x2) /\
  1/2 - 1/2 * x1 - 1/2 * x2 <= 1.
Proof.
  intros.
  repeat apply conj.
  - apply (low_low_poured_x_ge_1_2 x1 x2); assumption.
  - apply (low_low_poured_beta_ge_0 x1 x2); assumption.
  - apply (low_low_poured_alpha_does_not_fall_1 x1 x2); assumption.
  - apply (low_low_poured_alpha_does_not_fall_2 x1 x2); assumption.
  - apply (low_low_poured_delta_p_ge_delta_d x1 x2); assumption.
  - apply (low_low_poured_alpha_beta_ge_ratio_1 x1 x2); assumption.
  - apply (low_low_poured_alpha_beta_ge_ratio_2 x1 x2); assumption.
  - apply (low_low_poured_beta_le_1 x1 x2); assumption.
Qed.

Lemma low_high_poured_x_ge_1_2 : forall x1 x2,
  0 <= x1 ->
  x1 <= 1/2 ->
  1/2 <= x2 ->
  x2 <= 1 ->
  0 <= water_level_free (1 - x1) (1 - x2) ->
  1/2 <= 1/2 + 1/2 * x1 + 1/2 * x2.
Proof.
  intros.
  apply (by_witness (1/4
    + 1/2 * (x1 - 0)
    + 1/2 * (x2 - (1/2)))).
  - by_shape.
  - cbv [water_level_free]; field.
Qed.

Lemma low_high_poured_beta_ge_0 : forall x1 x2,
  0 <= x1 ->
  x1 <= 1/2 ->
  1/2 <= x2 ->
  x2 <= 1 ->
  0 <= water_level_free (1 - x1) (1 - x2) ->
  0 <= low_beta x1.
Proof.
  intros.
  apply (by_witness (1/2 * ((1/2) - x1))).
  - by_shape.
  - cbv [water_level_free low_beta]; field.
Qed.

Lemma low_high_poured_alpha_does_not_fall_1 : forall x1 x2,
  0 <= x1 ->
  x1 <= 1/2 ->
  1/2 <= x2 ->
  x2 <= 1 ->
  0 <= water_level_free (1 - x1) (1 - x2) ->
  low_alpha x1 <= high_alpha (1/2 + 1/2 * x1 + 1/2 * x2).
Proof.
  intros.
  apply (by_witness (1/2
    + 1/2 * (x2 - (1/2)))).
  - by_shape.
  - cbv [water_level_free high_alpha low_alpha]; field.
Qed.

Lemma low_high_poured_alpha_does_not_fall_2 : forall x1 x2,
  0 <= x1 ->
  x1 <= 1/2 ->
  1/2 <= x2 ->
  x2 <= 1 ->
  0 <= water_level_free (1 - x1) (1 - x2) ->
  high_alpha x2 <= high_alpha (1/2 + 1/2 * x1 + 1/2 * x2).
Proof.
  intros.
  apply (by_witness (1/2 * (x1 - 0)
    + 1/2 * (1 - x2))).
  - by_shape.
  - cbv [water_level_free high_alpha]; field.
Qed.

Lemma low_high_poured_delta_p_ge_delta_d : forall x1 x2,
  0 <= x1 ->
  x1 <= 1/2 ->
  1/2 <= x2 ->
  x2 <= 1 ->
  0 <= water_level_free (1 - x1) (1 - x2) ->
  dual_gain (low_beta x1) (1/2 * x1 + x2 - 1/4) (1/2 + x1 + x2) <= 1.
Proof.
  intros.
  apply (by_witness (0)).
  - by_shape.
  - cbv [water_level_free dual_gain low_beta]; field.
Qed.

Lemma low_high_poured_alpha_beta_ge_ratio_1 : forall x1 x2,
  0 <= x1 ->
  x1 <= 1/2 ->
  1/2 <= x2 ->
  x2 <= 1 ->
  0 <= water_level_free (1 - x1) (1 - x2) ->
  3/4 <= edge_cover (high_alpha (1/2 + 1/2 * x1 + 1/2 * x2)) (low_beta x1).
Proof.
  intros.
  apply (by_witness (1/2 * (x2 - (1/2)))).
  - by_shape.
  - cbv [water_level_free edge_cover high_alpha low_beta]; field.
Qed.

Lemma low_high_poured_alpha_beta_ge_ratio_2 : forall x1 x2,
  0 <= x1 ->
  x1 <= 1/2 ->
  1/2 <= x2 ->
  x2 <= 1 ->
  0 <= water_level_free (1 - x1) (1 - x2) ->
  3/4 <= edge_cover (high_alpha (1/2 + 1/2 * x1 + 1/2 * x2)) (low_beta x1).
Proof.
  intros.
  apply (by_witness (1/2 * (x2 - (1/2)))).
  - by_shape.
  - cbv [water_level_free edge_cover high_alpha low_beta]; field.
Qed.

Lemma low_high_poured_beta_le_1 : forall x1 x2,
  0 <= x1 ->
  x1 <= 1/2 ->
  1/2 <= x2 ->
  x2 <= 1 ->
  0 <= water_level_free (1 - x1) (1 - x2) ->
  low_beta x1 <= 1.
Proof.
  intros.
  apply (by_witness (3/4
    + 1/2 * (x1 - 0))).
  - by_shape.
  - cbv [water_level_free low_beta]; field.
Qed.

Lemma low_high_poured : forall x1 x2,
  0 <= x1 ->
  x1 <= 1/2 ->
  1/2 <= x2 ->
  x2 <= 1 ->
  0 <= water_level_free (1 - x1) (1 - x2) ->
  1/2 <= 1/2 + 1/2 * x1 + 1/2 * x2 /\
  0 <= low_beta x1 /\
  low_alpha x1 <= high_alpha (1/2 + 1/2 * x1 + 1/2 * x2) /\
  high_alpha x2 <= high_alpha (1/2 + 1/2 * x1 + 1/2 * x2) /\
  dual_gain (low_beta x1) (1/2 * x1 + x2 - 1/4) (1/2 + x1 + x2) <= 1 /\
  3/4 <= edge_cover (high_alpha (1/2 + 1/2 * x1 + 1/2 * x2)) (low_beta x1) /\
  3/4 <= edge_cover (high_alpha (1/2 + 1/2 * x1 + 1/2 * x2)) (low_beta x1) /\
  low_beta x1 <= 1.
Proof.
  intros.
  repeat apply conj.
  - apply (low_high_poured_x_ge_1_2 x1 x2); assumption.
  - apply (low_high_poured_beta_ge_0 x1 x2); assumption.
  - apply (low_high_poured_alpha_does_not_fall_1 x1 x2); assumption.
  - apply (low_high_poured_alpha_does_not_fall_2 x1 x2); assumption.
  - apply (low_high_poured_delta_p_ge_delta_d x1 x2); assumption.
  - apply (low_high_poured_alpha_beta_ge_ratio_1 x1 x2); assumption.
  - apply (low_high_poured_alpha_beta_ge_ratio_2 x1 x2); assumption.
  - apply (low_high_poured_beta_le_1 x1 x2); assumption.
Qed.

Lemma high_high_poured_x_ge_1_2 : forall x1 x2,
  1/2 <= x1 ->
  x1 <= 1 ->
  1/2 <= x2 ->
  x2 <= 1 ->
  0 <= water_level_free (1 - x1) (1 - x2) ->
  1/2 <= 1/2 + 1/2 * x1 + 1/2 * x2.
Proof.
  intros.
  apply (by_witness (1/2
    + 1/2 * (x1 - (1/2))
    + 1/2 * (x2 - (1/2)))).
  - by_shape.
  - cbv [water_level_free]; field.
Qed.

Lemma high_high_poured_beta_ge_0 : forall x1 x2,
  1/2 <= x1 ->
  x1 <= 1 ->
  1/2 <= x2 ->
  x2 <= 1 ->
  0 <= water_level_free (1 - x1) (1 - x2) ->
  0 <= 0.
Proof.
  intros.
  apply (by_witness (0)).
  - by_shape.
  - cbv [water_level_free]; field.
Qed.

Lemma high_high_poured_alpha_does_not_fall_1 : forall x1 x2,
  1/2 <= x1 ->
  x1 <= 1 ->
  1/2 <= x2 ->
  x2 <= 1 ->
  0 <= water_level_free (1 - x1) (1 - x2) ->
  high_alpha x1 <= high_alpha (1/2 + 1/2 * x1 + 1/2 * x2).
Proof.
  intros.
  apply (by_witness (1/4
    + 1/2 * (1 - x1)
    + 1/2 * (x2 - (1/2)))).
  - by_shape.
  - cbv [water_level_free high_alpha]; field.
Qed.

Lemma high_high_poured_alpha_does_not_fall_2 : forall x1 x2,
  1/2 <= x1 ->
  x1 <= 1 ->
  1/2 <= x2 ->
  x2 <= 1 ->
  0 <= water_level_free (1 - x1) (1 - x2) ->
  high_alpha x2 <= high_alpha (1/2 + 1/2 * x1 + 1/2 * x2).
Proof.
  intros.
  apply (by_witness (1/4
    + 1/2 * (x1 - (1/2))
    + 1/2 * (1 - x2))).
  - by_shape.
  - cbv [water_level_free high_alpha]; field.
Qed.

Lemma high_high_poured_delta_p_ge_delta_d : forall x1 x2,
  1/2 <= x1 ->
  x1 <= 1 ->
  1/2 <= x2 ->
  x2 <= 1 ->
  0 <= water_level_free (1 - x1) (1 - x2) ->
  dual_gain 0 (x1 + x2 - 1/2) (1/2 + x1 + x2) <= 1.
Proof.
  intros.
  apply (by_witness (0)).
  - by_shape.
  - cbv [water_level_free dual_gain]; field.
Qed.

Lemma high_high_poured_alpha_beta_ge_ratio_1 : forall x1 x2,
  1/2 <= x1 ->
  x1 <= 1 ->
  1/2 <= x2 ->
  x2 <= 1 ->
  0 <= water_level_free (1 - x1) (1 - x2) ->
  3/4 <= edge_cover (high_alpha (1/2 + 1/2 * x1 + 1/2 * x2)) 0.
Proof.
  intros.
  apply (by_witness (1/2 * (x1 - (1/2))
    + 1/2 * (x2 - (1/2)))).
  - by_shape.
  - cbv [water_level_free edge_cover high_alpha]; field.
Qed.

Lemma high_high_poured_alpha_beta_ge_ratio_2 : forall x1 x2,
  1/2 <= x1 ->
  x1 <= 1 ->
  1/2 <= x2 ->
  x2 <= 1 ->
  0 <= water_level_free (1 - x1) (1 - x2) ->
  3/4 <= edge_cover (high_alpha (1/2 + 1/2 * x1 + 1/2 * x2)) 0.
Proof.
  intros.
  apply (by_witness (1/2 * (x1 - (1/2))
    + 1/2 * (x2 - (1/2)))).
  - by_shape.
  - cbv [water_level_free edge_cover high_alpha]; field.
Qed.

Lemma high_high_poured_beta_le_1 : forall x1 x2,
  1/2 <= x1 ->
  x1 <= 1 ->
  1/2 <= x2 ->
  x2 <= 1 ->
  0 <= water_level_free (1 - x1) (1 - x2) ->
  0 <= 1.
Proof.
  intros.
  apply (by_witness (1)).
  - by_shape.
  - cbv [water_level_free]; field.
Qed.

Lemma high_high_poured : forall x1 x2,
  1/2 <= x1 ->
  x1 <= 1 ->
  1/2 <= x2 ->
  x2 <= 1 ->
  0 <= water_level_free (1 - x1) (1 - x2) ->
  1/2 <= 1/2 + 1/2 * x1 + 1/2 * x2 /\
  0 <= 0 /\
  high_alpha x1 <= high_alpha (1/2 + 1/2 * x1 + 1/2 * x2) /\
  high_alpha x2 <= high_alpha (1/2 + 1/2 * x1 + 1/2 * x2) /\
  dual_gain 0 (x1 + x2 - 1/2) (1/2 + x1 + x2) <= 1 /\
  3/4 <= edge_cover (high_alpha (1/2 + 1/2 * x1 + 1/2 * x2)) 0 /\
  3/4 <= edge_cover (high_alpha (1/2 + 1/2 * x1 + 1/2 * x2)) 0 /\
  0 <= 1.
Proof.
  intros.
  repeat apply conj.
  - apply (high_high_poured_x_ge_1_2 x1 x2); assumption.
  - apply (high_high_poured_beta_ge_0 x1 x2); assumption.
  - apply (high_high_poured_alpha_does_not_fall_1 x1 x2); assumption.
  - apply (high_high_poured_alpha_does_not_fall_2 x1 x2); assumption.
  - apply (high_high_poured_delta_p_ge_delta_d x1 x2); assumption.
  - apply (high_high_poured_alpha_beta_ge_ratio_1 x1 x2); assumption.
  - apply (high_high_poured_alpha_beta_ge_ratio_2 x1 x2); assumption.
  - apply (high_high_poured_beta_le_1 x1 x2); assumption.
Qed.

Lemma low_low_filled_x_ge_1_2 : forall x1 x2,
  0 <= x1 ->
  x1 <= 1/2 ->
  0 <= x2 ->
  x2 <= 1/2 ->
  water_level_free (1 - x1) (1 - x2) <= 0 ->
  1/2 <= 1.
Proof.
  intros.
  apply (by_witness (1/2)).
  - by_shape.
  - cbv [water_level_free]; field.
Qed.

Lemma low_low_filled_beta_ge_0 : forall x1 x2,
  0 <= x1 ->
  x1 <= 1/2 ->
  0 <= x2 ->
  x2 <= 1/2 ->
  water_level_free (1 - x1) (1 - x2) <= 0 ->
  0 <= 1/2 - 1/2 * x1 - 1/2 * x2.
Proof.
  intros.
  apply (by_witness (1/2 * ((1/2) - x1)
    + 1/2 * ((1/2) - x2))).
  - by_shape.
  - cbv [water_level_free]; field.
Qed.

Lemma low_low_filled_alpha_does_not_fall_1 : forall x1 x2,
  0 <= x1 ->
  x1 <= 1/2 ->
  0 <= x2 ->
  x2 <= 1/2 ->
  water_level_free (1 - x1) (1 - x2) <= 0 ->
  low_alpha x1 <= high_alpha 1.
Proof.
  intros.
  apply (by_witness (1/2
    + 1/2 * ((1/2) - x1))).
  - by_shape.
  - cbv [water_level_free high_alpha low_alpha]; field.
Qed.

Lemma low_low_filled_alpha_does_not_fall_2 : forall x1 x2,
  0 <= x1 ->
  x1 <= 1/2 ->
  0 <= x2 ->
  x2 <= 1/2 ->
  water_level_free (1 - x1) (1 - x2) <= 0 ->
  low_alpha x2 <= high_alpha 1.
Proof.
  intros.
  apply (by_witness (1/2
    + 1/2 * ((1/2) - x2))).
  - by_shape.
  - cbv [water_level_free high_alpha low_alpha]; field.
Qed.

Lemma low_low_filled_delta_p_ge_delta_d : forall x1 x2,
  0 <= x1 ->
  x1 <= 1/2 ->
  0 <= x2 ->
  x2 <= 1/2 ->
  water_level_free (1 - x1) (1 - x2) <= 0 ->
  dual_gain (1/2 - 1/2 * x1 - 1/2 * x2) (1/2 * x1 + 1/2 * x2) (3/2) <= 2 - x1 - x2.
Proof.
  intros.
  apply (by_witness (0)).
  - by_shape.
  - cbv [water_level_free dual_gain]; field.
Qed.

Lemma low_low_filled_alpha_beta_ge_ratio_1 : forall x1 x2,
  0 <= x1 ->
  x1 <= 1/2 ->
  0 <= x2 ->
  x2 <= 1/2 ->
  water_level_free (1 - x1) (1 - x2) <= 0 ->
  3/4 <= edge_cover (high_alpha 1) (1/2 - 1/2 * x1 - 1/2 * x2).
Proof.
  intros.
  apply (by_witness (1/2 * ((1/2) - x1)
    + 1/2 * ((1/2) - x2))).
  - by_shape.
  - cbv [water_level_free edge_cover high_alpha]; field.
Qed.

Lemma low_low_filled_alpha_beta_ge_ratio_2 : forall x1 x2,
  0 <= x1 ->
  x1 <= 1/2 ->
  0 <= x2 ->
  x2 <= 1/2 ->
  water_level_free (1 - x1) (1 - x2) <= 0 ->
  3/4 <= edge_cover (high_alpha 1) (1/2 - 1/2 * x1 - 1/2 * x2).
Proof.
  intros.
  apply (by_witness (1/2 * ((1/2) - x1)
    + 1/2 * ((1/2) - x2))).
  - by_shape.
  - cbv [water_level_free edge_cover high_alpha]; field.
Qed.

Lemma low_low_filled_beta_le_1 : forall x1 x2,
  0 <= x1 ->
  x1 <= 1/2 ->
  0 <= x2 ->
  x2 <= 1/2 ->
  water_level_free (1 - x1) (1 - x2) <= 0 ->
  1/2 - 1/2 * x1 - 1/2 * x2 <= 1.
Proof.
  intros.
  apply (by_witness (1/2
    + 1/2 * (x1 - 0)
    + 1/2 * (x2 - 0))).
  - by_shape.
  - cbv [water_level_free]; field.
Qed.

Lemma low_low_filled : forall x1 x2,
  0 <= x1 ->
  x1 <= 1/2 ->
  0 <= x2 ->
  x2 <= 1/2 ->
  water_level_free (1 - x1) (1 - x2) <= 0 ->
  1/2 <= 1 /\
  0 <= 1/2 - 1/2 * x1 - 1/2 * x2 /\
  low_alpha x1 <= high_alpha 1 /\
  low_alpha x2 <= high_alpha 1 /\
  dual_gain (1/2 - 1/2 * x1 - 1/2 * x2) (1/2 * x1 + 1/2 * x2) (3/2) <= 2 - x1 - x2 /\
  3/4 <= edge_cover (high_alpha 1) (1/2 - 1/2 * x1 - 1/2 * x2) /\
  3/4 <= edge_cover (high_alpha 1) (1/2 - 1/2 * x1 - 1/2 * x2) /\
  1/2 - 1/2 * x1 - 1/2 * x2 <= 1.
Proof.
  intros.
  repeat apply conj.
  - apply (low_low_filled_x_ge_1_2 x1 x2); assumption.
  - apply (low_low_filled_beta_ge_0 x1 x2); assumption.
  - apply (low_low_filled_alpha_does_not_fall_1 x1 x2); assumption.
  - apply (low_low_filled_alpha_does_not_fall_2 x1 x2); assumption.
  - apply (low_low_filled_delta_p_ge_delta_d x1 x2); assumption.
  - apply (low_low_filled_alpha_beta_ge_ratio_1 x1 x2); assumption.
  - apply (low_low_filled_alpha_beta_ge_ratio_2 x1 x2); assumption.
  - apply (low_low_filled_beta_le_1 x1 x2); assumption.
Qed.

Lemma low_high_filled_x_ge_1_2 : forall x1 x2,
  0 <= x1 ->
  x1 <= 1/2 ->
  1/2 <= x2 ->
  x2 <= 1 ->
  water_level_free (1 - x1) (1 - x2) <= 0 ->
  1/2 <= 1.
Proof.
  intros.
  apply (by_witness (1/2)).
  - by_shape.
  - cbv [water_level_free]; field.
Qed.

Lemma low_high_filled_beta_ge_0 : forall x1 x2,
  0 <= x1 ->
  x1 <= 1/2 ->
  1/2 <= x2 ->
  x2 <= 1 ->
  water_level_free (1 - x1) (1 - x2) <= 0 ->
  0 <= low_beta x1.
Proof.
  intros.
  apply (by_witness (1/2 * ((1/2) - x1))).
  - by_shape.
  - cbv [water_level_free low_beta]; field.
Qed.

Lemma low_high_filled_alpha_does_not_fall_1 : forall x1 x2,
  0 <= x1 ->
  x1 <= 1/2 ->
  1/2 <= x2 ->
  x2 <= 1 ->
  water_level_free (1 - x1) (1 - x2) <= 0 ->
  low_alpha x1 <= high_alpha 1.
Proof.
  intros.
  apply (by_witness (1/2
    + 1/2 * ((1/2) - x1))).
  - by_shape.
  - cbv [water_level_free high_alpha low_alpha]; field.
Qed.

Lemma low_high_filled_alpha_does_not_fall_2 : forall x1 x2,
  0 <= x1 ->
  x1 <= 1/2 ->
  1/2 <= x2 ->
  x2 <= 1 ->
  water_level_free (1 - x1) (1 - x2) <= 0 ->
  high_alpha x2 <= high_alpha 1.
Proof.
  intros.
  apply (by_witness (1 * (1 - x2))).
  - by_shape.
  - cbv [water_level_free high_alpha]; field.
Qed.

Lemma low_high_filled_delta_p_ge_delta_d : forall x1 x2,
  0 <= x1 ->
  x1 <= 1/2 ->
  1/2 <= x2 ->
  x2 <= 1 ->
  water_level_free (1 - x1) (1 - x2) <= 0 ->
  dual_gain (low_beta x1) (1/2 * x1 + x2 - 1/4) (3/2) <= 2 - x1 - x2.
Proof.
  intros.
  apply (by_witness (0)).
  - by_shape.
  - cbv [water_level_free dual_gain low_beta]; field.
Qed.

Lemma low_high_filled_alpha_beta_ge_ratio_1 : forall x1 x2,
  0 <= x1 ->
  x1 <= 1/2 ->
  1/2 <= x2 ->
  x2 <= 1 ->
  water_level_free (1 - x1) (1 - x2) <= 0 ->
  3/4 <= edge_cover (high_alpha 1) (low_beta x1).
Proof.
  intros.
  apply (by_witness (1/2 * ((1/2) - x1))).
  - by_shape.
  - cbv [water_level_free edge_cover high_alpha low_beta]; field.
Qed.

Lemma low_high_filled_alpha_beta_ge_ratio_2 : forall x1 x2,
  0 <= x1 ->
  x1 <= 1/2 ->
  1/2 <= x2 ->
  x2 <= 1 ->
  water_level_free (1 - x1) (1 - x2) <= 0 ->
  3/4 <= edge_cover (high_alpha 1) (low_beta x1).
Proof.
  intros.
  apply (by_witness (1/2 * ((1/2) - x1))).
  - by_shape.
  - cbv [water_level_free edge_cover high_alpha low_beta]; field.
Qed.

Lemma low_high_filled_beta_le_1 : forall x1 x2,
  0 <= x1 ->
  x1 <= 1/2 ->
  1/2 <= x2 ->
  x2 <= 1 ->
  water_level_free (1 - x1) (1 - x2) <= 0 ->
  low_beta x1 <= 1.
Proof.
  intros.
  apply (by_witness (3/4
    + 1/2 * (x1 - 0))).
  - by_shape.
  - cbv [water_level_free low_beta]; field.
Qed.

Lemma low_high_filled : forall x1 x2,
  0 <= x1 ->
  x1 <= 1/2 ->
  1/2 <= x2 ->
  x2 <= 1 ->
  water_level_free (1 - x1) (1 - x2) <= 0 ->
  1/2 <= 1 /\
  0 <= low_beta x1 /\
  low_alpha x1 <= high_alpha 1 /\
  high_alpha x2 <= high_alpha 1 /\
  dual_gain (low_beta x1) (1/2 * x1 + x2 - 1/4) (3/2) <= 2 - x1 - x2 /\
  3/4 <= edge_cover (high_alpha 1) (low_beta x1) /\
  3/4 <= edge_cover (high_alpha 1) (low_beta x1) /\
  low_beta x1 <= 1.
Proof.
  intros.
  repeat apply conj.
  - apply (low_high_filled_x_ge_1_2 x1 x2); assumption.
  - apply (low_high_filled_beta_ge_0 x1 x2); assumption.
  - apply (low_high_filled_alpha_does_not_fall_1 x1 x2); assumption.
  - apply (low_high_filled_alpha_does_not_fall_2 x1 x2); assumption.
  - apply (low_high_filled_delta_p_ge_delta_d x1 x2); assumption.
  - apply (low_high_filled_alpha_beta_ge_ratio_1 x1 x2); assumption.
  - apply (low_high_filled_alpha_beta_ge_ratio_2 x1 x2); assumption.
  - apply (low_high_filled_beta_le_1 x1 x2); assumption.
Qed.

Lemma high_high_filled_x_ge_1_2 : forall x1 x2,
  1/2 <= x1 ->
  x1 <= 1 ->
  1/2 <= x2 ->
  x2 <= 1 ->
  water_level_free (1 - x1) (1 - x2) <= 0 ->
  1/2 <= 1.
Proof.
  intros.
  apply (by_witness (1/2)).
  - by_shape.
  - cbv [water_level_free]; field.
Qed.

Lemma high_high_filled_beta_ge_0 : forall x1 x2,
  1/2 <= x1 ->
  x1 <= 1 ->
  1/2 <= x2 ->
  x2 <= 1 ->
  water_level_free (1 - x1) (1 - x2) <= 0 ->
  0 <= 0.
Proof.
  intros.
  apply (by_witness (0)).
  - by_shape.
  - cbv [water_level_free]; field.
Qed.

Lemma high_high_filled_alpha_does_not_fall_1 : forall x1 x2,
  1/2 <= x1 ->
  x1 <= 1 ->
  1/2 <= x2 ->
  x2 <= 1 ->
  water_level_free (1 - x1) (1 - x2) <= 0 ->
  high_alpha x1 <= high_alpha 1.
Proof.
  intros.
  apply (by_witness (1 * (1 - x1))).
  - by_shape.
  - cbv [water_level_free high_alpha]; field.
Qed.

Lemma high_high_filled_alpha_does_not_fall_2 : forall x1 x2,
  1/2 <= x1 ->
  x1 <= 1 ->
  1/2 <= x2 ->
  x2 <= 1 ->
  water_level_free (1 - x1) (1 - x2) <= 0 ->
  high_alpha x2 <= high_alpha 1.
Proof.
  intros.
  apply (by_witness (1 * (1 - x2))).
  - by_shape.
  - cbv [water_level_free high_alpha]; field.
Qed.

Lemma high_high_filled_delta_p_ge_delta_d : forall x1 x2,
  1/2 <= x1 ->
  x1 <= 1 ->
  1/2 <= x2 ->
  x2 <= 1 ->
  water_level_free (1 - x1) (1 - x2) <= 0 ->
  dual_gain 0 (x1 + x2 - 1/2) (3/2) <= 2 - x1 - x2.
Proof.
  intros.
  apply (by_witness (0)).
  - by_shape.
  - cbv [water_level_free dual_gain]; field.
Qed.

Lemma high_high_filled_alpha_beta_ge_ratio_1 : forall x1 x2,
  1/2 <= x1 ->
  x1 <= 1 ->
  1/2 <= x2 ->
  x2 <= 1 ->
  water_level_free (1 - x1) (1 - x2) <= 0 ->
  3/4 <= edge_cover (high_alpha 1) 0.
Proof.
  intros.
  apply (by_witness (0)).
  - by_shape.
  - cbv [water_level_free edge_cover high_alpha]; field.
Qed.

Lemma high_high_filled_alpha_beta_ge_ratio_2 : forall x1 x2,
  1/2 <= x1 ->
  x1 <= 1 ->
  1/2 <= x2 ->
  x2 <= 1 ->
  water_level_free (1 - x1) (1 - x2) <= 0 ->
  3/4 <= edge_cover (high_alpha 1) 0.
Proof.
  intros.
  apply (by_witness (0)).
  - by_shape.
  - cbv [water_level_free edge_cover high_alpha]; field.
Qed.

Lemma high_high_filled_beta_le_1 : forall x1 x2,
  1/2 <= x1 ->
  x1 <= 1 ->
  1/2 <= x2 ->
  x2 <= 1 ->
  water_level_free (1 - x1) (1 - x2) <= 0 ->
  0 <= 1.
Proof.
  intros.
  apply (by_witness (1)).
  - by_shape.
  - cbv [water_level_free]; field.
Qed.

Lemma high_high_filled : forall x1 x2,
  1/2 <= x1 ->
  x1 <= 1 ->
  1/2 <= x2 ->
  x2 <= 1 ->
  water_level_free (1 - x1) (1 - x2) <= 0 ->
  1/2 <= 1 /\
  0 <= 0 /\
  high_alpha x1 <= high_alpha 1 /\
  high_alpha x2 <= high_alpha 1 /\
  dual_gain 0 (x1 + x2 - 1/2) (3/2) <= 2 - x1 - x2 /\
  3/4 <= edge_cover (high_alpha 1) 0 /\
  3/4 <= edge_cover (high_alpha 1) 0 /\
  0 <= 1.
Proof.
  intros.
  repeat apply conj.
  - apply (high_high_filled_x_ge_1_2 x1 x2); assumption.
  - apply (high_high_filled_beta_ge_0 x1 x2); assumption.
  - apply (high_high_filled_alpha_does_not_fall_1 x1 x2); assumption.
  - apply (high_high_filled_alpha_does_not_fall_2 x1 x2); assumption.
  - apply (high_high_filled_delta_p_ge_delta_d x1 x2); assumption.
  - apply (high_high_filled_alpha_beta_ge_ratio_1 x1 x2); assumption.
  - apply (high_high_filled_alpha_beta_ge_ratio_2 x1 x2); assumption.
  - apply (high_high_filled_beta_le_1 x1 x2); assumption.
Qed.

Lemma low_x_ge_1_2 : forall x1,
  0 <= x1 ->
  x1 <= 1/2 ->
  1/2 <= 1.
Proof.
  intros.
  apply (by_witness (1/2)).
  - by_shape.
  - field.
Qed.

Lemma low_beta_ge_0 : forall x1,
  0 <= x1 ->
  x1 <= 1/2 ->
  0 <= low_beta x1.
Proof.
  intros.
  apply (by_witness (1/2 * ((1/2) - x1))).
  - by_shape.
  - cbv [low_beta]; field.
Qed.

Lemma low_alpha_does_not_fall_1 : forall x1,
  0 <= x1 ->
  x1 <= 1/2 ->
  low_alpha x1 <= high_alpha 1.
Proof.
  intros.
  apply (by_witness (1/2
    + 1/2 * ((1/2) - x1))).
  - by_shape.
  - cbv [high_alpha low_alpha]; field.
Qed.

Lemma low_delta_p_ge_delta_d : forall x1,
  0 <= x1 ->
  x1 <= 1/2 ->
  dual_gain (low_beta x1) (1/2 * x1) (3/4) <= 1 - x1.
Proof.
  intros.
  apply (by_witness (0)).
  - by_shape.
  - cbv [dual_gain low_beta]; field.
Qed.

Lemma low_alpha_beta_ge_ratio_1 : forall x1,
  0 <= x1 ->
  x1 <= 1/2 ->
  3/4 <= edge_cover (high_alpha 1) (low_beta x1).
Proof.
  intros.
  apply (by_witness (1/2 * ((1/2) - x1))).
  - by_shape.
  - cbv [edge_cover high_alpha low_beta]; field.
Qed.

Lemma low_beta_le_1 : forall x1,
  0 <= x1 ->
  x1 <= 1/2 ->
  low_beta x1 <= 1.
Proof.
  intros.
  apply (by_witness (3/4
    + 1/2 * (x1 - 0))).
  - by_shape.
  - cbv [low_beta]; field.
Qed.

Lemma low : forall x1,
  0 <= x1 ->
  x1 <= 1/2 ->
  1/2 <= 1 /\
  0 <= low_beta x1 /\
  low_alpha x1 <= high_alpha 1 /\
  dual_gain (low_beta x1) (1/2 * x1) (3/4) <= 1 - x1 /\
  3/4 <= edge_cover (high_alpha 1) (low_beta x1) /\
  low_beta x1 <= 1.
Proof.
  intros.
  repeat apply conj.
  - apply (low_x_ge_1_2 x1); assumption.
  - apply (low_beta_ge_0 x1); assumption.
  - apply (low_alpha_does_not_fall_1 x1); assumption.
  - apply (low_delta_p_ge_delta_d x1); assumption.
  - apply (low_alpha_beta_ge_ratio_1 x1); assumption.
  - apply (low_beta_le_1 x1); assumption.
Qed.

Lemma high_x_ge_1_2 : forall x1,
  1/2 <= x1 ->
  x1 <= 1 ->
  1/2 <= 1.
Proof.
  intros.
  apply (by_witness (1/2)).
  - by_shape.
  - field.
Qed.

Lemma high_beta_ge_0 : forall x1,
  1/2 <= x1 ->
  x1 <= 1 ->
  0 <= 0.
Proof.
  intros.
  apply (by_witness (0)).
  - by_shape.
  - field.
Qed.

Lemma high_alpha_does_not_fall_1 : forall x1,
  1/2 <= x1 ->
  x1 <= 1 ->
  high_alpha x1 <= high_alpha 1.
Proof.
  intros.
  apply (by_witness (1 * (1 - x1))).
  - by_shape.
  - cbv [high_alpha]; field.
Qed.

Lemma high_delta_p_ge_delta_d : forall x1,
  1/2 <= x1 ->
  x1 <= 1 ->
  dual_gain 0 (x1 - 1/4) (3/4) <= 1 - x1.
Proof.
  intros.
  apply (by_witness (0)).
  - by_shape.
  - cbv [dual_gain]; field.
Qed.

Lemma high_alpha_beta_ge_ratio_1 : forall x1,
  1/2 <= x1 ->
  x1 <= 1 ->
  3/4 <= edge_cover (high_alpha 1) 0.
Proof.
  intros.
  apply (by_witness (0)).
  - by_shape.
  - cbv [edge_cover high_alpha]; field.
Qed.

Lemma high_beta_le_1 : forall x1,
  1/2 <= x1 ->
  x1 <= 1 ->
  0 <= 1.
Proof.
  intros.
  apply (by_witness (1)).
  - by_shape.
  - field.
Qed.

Lemma high : forall x1,
  1/2 <= x1 ->
  x1 <= 1 ->
  1/2 <= 1 /\
  0 <= 0 /\
  high_alpha x1 <= high_alpha 1 /\
  dual_gain 0 (x1 - 1/4) (3/4) <= 1 - x1 /\
  3/4 <= edge_cover (high_alpha 1) 0 /\
  0 <= 1.
Proof.
  intros.
  repeat apply conj.
  - apply (high_x_ge_1_2 x1); assumption.
  - apply (high_beta_ge_0 x1); assumption.
  - apply (high_alpha_does_not_fall_1 x1); assumption.
  - apply (high_delta_p_ge_delta_d x1); assumption.
  - apply (high_alpha_beta_ge_ratio_1 x1); assumption.
  - apply (high_beta_le_1 x1); assumption.
Qed.

(** (G, v): Water-Level pours v in all on the instance G. *)
Definition poured_sizes := [
  ([[0; 1]], (1)%R);
  ([[0; 1]; [0]], (3/2)%R);
  ([[0]; []; [0; 1]; [1; 2]], (3)%R);
  ([[0; 1]; [1; 2]; [2; 3]], (3)%R);
  ([[0; 1]; [0; 1]; [0; 1]], (2)%R);
  ([[0; 1]; [2; 3]; [0; 2]; [0]], (3)%R);
  ([[0; 1]; [0; 2]; [0; 1]; [0; 2]], (3)%R);
  ([[0; 1]; [0; 2]; [1; 2]; [0; 3]; [1; 3]], (31/8)%R);
  ([[0; 1]; [2; 3]; [4; 5]; [2; 4]; [0; 2]], (9/2)%R)
]%nat.

End Theorem13.

Module Theorem2.

End Theorem2.

Module Lemma3.

Lemma no_last_arrival : forall c e n v,
  c * n - c <= v ->
  v <= e * n ->
  c * n - e * n <= c.
Proof.
  intros.
  apply (by_witness (1 * (v - (c * n - c))
    + 1 * ((e * n) - v))).
  - by_shape.
  - field.
Qed.

Lemma lower_ratio : forall c eta n v,
  eta * n <= v ->
  c <= eta ->
  0 <= n ->
  c * n <= v.
Proof.
  intros.
  apply (by_witness (1 * (v - (eta * n))
    + 1 * (eta - c) * (n - 0))).
  - by_shape.
  - field.
Qed.

End Lemma3.

Module FractionalDegreeD.

Lemma next_slope_at_least_0 : forall q s,
  0 <= s ->
  s <= 1 ->
  0 <= q ->
  q <= 1 ->
  0 <= q * s.
Proof.
  intros.
  apply (by_witness (1 * (s - 0) * (q - 0))).
  - by_shape.
  - field.
Qed.

Lemma next_slope_at_most_1 : forall q s,
  0 <= s ->
  s <= 1 ->
  0 <= q ->
  q <= 1 ->
  q * s <= 1.
Proof.
  intros.
  apply (by_witness (1 * (1 - s)
    + 1 * (s - 0) * (1 - q))).
  - by_shape.
  - field.
Qed.

Lemma next_slope : forall q s,
  0 <= s ->
  s <= 1 ->
  0 <= q ->
  q <= 1 ->
  0 <= q * s /\
  q * s <= 1.
Proof.
  intros.
  repeat apply conj.
  - apply (next_slope_at_least_0 q s); assumption.
  - apply (next_slope_at_most_1 q s); assumption.
Qed.

Lemma along_a_piece_no_fall : forall i q s x1 x2,
  0 <= s ->
  s <= 1 ->
  x1 <= x2 ->
  piece s q i x1 <= piece s q i x2.
Proof.
  intros.
  apply (by_witness (1 * (s - 0) * (x2 - x1))).
  - by_shape.
  - cbv [piece]; field.
Qed.

Lemma along_a_piece_slow_rise : forall i q s x1 x2,
  0 <= s ->
  s <= 1 ->
  x1 <= x2 ->
  piece s q i x2 <= x2 + q * s + s * x1 + i * q * s - x1 - i * s.
Proof.
  intros.
  apply (by_witness (1 * (1 - s) * (x2 - x1))).
  - by_shape.
  - cbv [piece]; field.
Qed.

Lemma along_a_piece : forall i q s x1 x2,
  0 <= s ->
  s <= 1 ->
  x1 <= x2 ->
  piece s q i x1 <= piece s q i x2 /\
  piece s q i x2 <= x2 + q * s + s * x1 + i * q * s - x1 - i * s.
Proof.
  intros.
  repeat apply conj.
  - apply (along_a_piece_no_fall i q s x1 x2); assumption.
  - apply (along_a_piece_slow_rise i q s x1 x2); assumption.
Qed.

Lemma left_of_a_corner : forall i q s x,
  0 <= s ->
  q <= 1 ->
  x <= corner q (1 + i) ->
  piece s q (1 + i) x <= piece (q * s) q i x.
Proof.
  intros.
  apply (by_witness (1 * (s - 0) * (1 - q) * ((corner q (1 + i)) - x))).
  - by_shape.
  - cbv [corner piece]; field.
Qed.

Lemma right_of_a_corner : forall i q s x,
  0 <= s ->
  q <= 1 ->
  corner q (1 + i) <= x ->
  piece (q * s) q i x <= piece s q (1 + i) x.
Proof.
  intros.
  apply (by_witness (1 * (s - 0) * (1 - q) * (x - (corner q (1 + i))))).
  - by_shape.
  - cbv [corner piece]; field.
Qed.

Lemma empty_vertex_value_at_least : forall q s,
  q * s <= piece s q 0 0.
Proof.
  intros.
  apply (by_witness (0)).
  - by_shape.
  - cbv [piece]; field.
Qed.

Lemma empty_vertex_value_at_most : forall q s,
  piece s q 0 0 <= q * s.
Proof.
  intros.
  apply (by_witness (0)).
  - by_shape.
  - cbv [piece]; field.
Qed.

Lemma empty_vertex : forall q s,
  q * s <= piece s q 0 0 /\
  piece s q 0 0 <= q * s.
Proof.
  intros.
  repeat apply conj.
  - apply (empty_vertex_value_at_least q s); assumption.
  - apply (empty_vertex_value_at_most q s); assumption.
Qed.

Lemma full_vertex_value_at_least : forall d q,
  1 <= corner q d ->
  corner q d <= 1 ->
  1 <= piece 1 q (d - 1) 1.
Proof.
  intros.
  apply (by_witness (1 * (1 - (corner q d)))).
  - by_shape.
  - cbv [corner piece]; field.
Qed.

Lemma full_vertex_value_at_most : forall d q,
  1 <= corner q d ->
  corner q d <= 1 ->
  piece 1 q (d - 1) 1 <= 1.
Proof.
  intros.
  apply (by_witness (1 * ((corner q d) - 1))).
  - by_shape.
  - cbv [corner piece]; field.
Qed.

Lemma full_vertex : forall d q,
  1 <= corner q d ->
  corner q d <= 1 ->
  1 <= piece 1 q (d - 1) 1 /\
  piece 1 q (d - 1) 1 <= 1.
Proof.
  intros.
  repeat apply conj.
  - apply (full_vertex_value_at_least d q); assumption.
  - apply (full_vertex_value_at_most d q); assumption.
Qed.

Lemma raised_neighbour : forall g i load q s v x,
  piece s q i x <= v ->
  g - v <= rise_bound g (piece s q i load) s (load - x).
Proof.
  intros.
  apply (by_witness (1 * (v - (piece s q i x)))).
  - by_shape.
  - cbv [piece rise_bound]; field.
Qed.

Lemma untouched_neighbour : forall b g s,
  b <= g ->
  0 <= rise_bound g b s 0.
Proof.
  intros.
  apply (by_witness (1 * (g - b))).
  - by_shape.
  - cbv [rise_bound]; field.
Qed.

Lemma all_neighbours : forall b d g n q s t u,
  1 <= corner q d ->
  corner q d <= 1 ->
  b <= g ->
  0 <= d ->
  0 <= s ->
  n <= d ->
  s + u - q * s <= b ->
  t <= s + g * n - b * n ->
  t <= d * g - d * u.
Proof.
  intros.
  apply (by_witness (1 * ((s + g * n - b * n) - t)
    + 1 * ((corner q d) - 1) * (s - 0)
    + 1 * (g - b) * (d - n)
    + 1 * (d - 0) * (b - (s + u - q * s)))).
  - by_shape.
  - cbv [corner]; field.
Qed.

Lemma high_line : forall d load n q,
  1 <= corner q d ->
  corner q d <= 1 ->
  q <= 1 ->
  n <= d ->
  0 <= load ->
  1 <= load * n ->
  1 - q <= load.
Proof.
  intros.
  apply (by_witness (1 * (1 - (corner q d)) * (load - 0)
    + 1 * (1 - q) * ((load * n) - 1)
    + 1 * (1 - q) * (d - n) * (load - 0))).
  - by_shape.
  - cbv [corner]; field.
Qed.

Lemma shift : forall i load q s,
  load * q * s + 2 * q * q * s + i * q * q * s - q * s - i * q * s <= piece (q * s) q i (load + q - 1).
Proof.
  intros.
  apply (by_witness (0)).
  - by_shape.
  - cbv [piece]; field.
Qed.

Lemma total_rise : forall d g q t u,
  1 <= corner q d ->
  corner q d <= 1 ->
  0 <= d ->
  0 <= g ->
  t <= d * g - d * u ->
  g * q <= u ->
  t <= g.
Proof.
  intros.
  apply (by_witness (1 * ((d * g - d * u) - t)
    + 1 * (1 - (corner q d)) * (g - 0)
    + 1 * (d - 0) * (u - (g * q)))).
  - by_shape.
  - cbv [corner]; field.
Qed.

Lemma any_arrival_beta_ge_0 : forall t w,
  t <= w ->
  0 <= water_beta w t.
Proof.
  intros.
  apply (by_witness (1 * (w - t))).
  - by_shape.
  - cbv [water_beta]; field.
Qed.

Lemma any_arrival_paid : forall a t w,
  t <= w ->
  dual_gain (water_beta w t) a (a + t) <= w.
Proof.
  intros.
  apply (by_witness (0)).
  - by_shape.
  - cbv [dual_gain water_beta]; field.
Qed.

Lemma any_arrival : forall a t w,
  t <= w ->
  0 <= water_beta w t /\
  dual_gain (water_beta w t) a (a + t) <= w.
Proof.
  intros.
  repeat apply conj.
  - apply (any_arrival_beta_ge_0 t w); assumption.
  - apply (any_arrival_paid a t w); assumption.
Qed.

Lemma line_at_1 : forall alpha p t w,
  t <= w ->
  1 - p <= alpha ->
  1 - p <= edge_cover alpha (water_beta w t).
Proof.
  intros.
  apply (by_witness (1 * (w - t)
    + 1 * (alpha - (1 - p)))).
  - by_shape.
  - cbv [edge_cover water_beta]; field.
Qed.

Lemma whole_unit : forall alpha g p t w,
  1 <= w ->
  t <= g ->
  water_alpha g p <= alpha ->
  1 - p <= edge_cover alpha (water_beta w t).
Proof.
  intros.
  apply (by_witness (1 * (w - 1)
    + 1 * (g - t)
    + 1 * (alpha - (water_alpha g p)))).
  - by_shape.
  - cbv [water_alpha edge_cover water_beta]; field.
Qed.

(** (G, v): Water-Level pours v in all on the instance G. *)
Definition poured_sizes := [
  ([[0; 1; 2; 3]], (1)%R);
  ([[0; 1; 2]; []; [2; 3]], (2)%R);
  ([[0; 1]; [1; 2]; [0; 2; 3; 4]], (3)%R);
  ([[0; 1]; [0]; [0; 2; 3]], (5/2)%R);
  ([[0; 1; 2]; [0; 1]; [0; 1; 2]; [0; 1; 2]], (3)%R);
  ([[0; 1; 2; 3]; [0; 1; 4]; [0; 4; 5]; [1; 2; 5; 6]; [0; 1]; [3]], (11/2)%R);
  ([[0; 1; 2]; [3; 4; 5]; [6; 7; 8]; [1; 4; 7]; [2; 5; 8]; [1]; [4]; [2]; [5]], (19/3)%R)
]%nat.

(** ([d; m; n], v): α(m/n) = v for the degree d. *)
Definition alpha_values := [
  ([2; 0; 4], (0)%R);
  ([2; 1; 4], (1/8)%R);
  ([2; 2; 4], (1/4)%R);
  ([2; 3; 4], (1/2)%R);
  ([2; 4; 4], (3/4)%R);
  ([3; 0; 6], (0)%R);
  ([3; 1; 6], (2/27)%R);
  ([3; 2; 6], (4/27)%R);
  ([3; 3; 6], (7/27)%R);
  ([3; 4; 6], (10/27)%R);
  ([3; 5; 6], (29/54)%R);
  ([3; 6; 6], (19/27)%R);
  ([4; 0; 8], (0)%R);
  ([4; 1; 8], (27/512)%R);
  ([4; 2; 8], (27/256)%R);
  ([4; 3; 8], (45/256)%R);
  ([4; 4; 8], (63/256)%R);
  ([4; 5; 8], (87/256)%R);
  ([4; 6; 8], (111/256)%R);
  ([4; 7; 8], (143/256)%R);
  ([4; 8; 8], (175/256)%R);
  ([5; 0; 10], (0)%R);
  ([5; 1; 10], (128/3125)%R);
  ([5; 2; 10], (256/3125)%R);
  ([5; 3; 10], (416/3125)%R);
  ([5; 4; 10], (576/3125)%R);
  ([5; 5; 10], (776/3125)%R);
  ([5; 6; 10], (976/3125)%R);
  ([5; 7; 10], (1226/3125)%R);
  ([5; 8; 10], (1476/3125)%R);
  ([5; 9; 10], (3577/6250)%R);
  ([5; 10; 10], (2101/3125)%R)
]%nat.

End FractionalDegreeD.

Module IntegralDegreeD.

Lemma one_deal : forall d f1 q w,
  0 <= w ->
  0 <= f1 ->
  d - 1 <= d * q ->
  d * f1 * w - f1 * w <= d * f1 * q * w.
Proof.
  intros.
  apply (by_witness (1 * (w - 0) * (f1 - 0) * ((d * q) - (d - 1)))).
  - by_shape.
  - field.
Qed.

Lemma one_arrival : forall c f f1 h w,
  0 <= w ->
  w <= 1 ->
  c <= 1 - h ->
  f1 <= f - c ->
  score c f1 w <= arrival_value w f h.
Proof.
  intros.
  apply (by_witness (1 * (w - 0) * ((f - c) - f1)
    + 1 * (1 - w) * ((1 - h) - c))).
  - by_shape.
  - cbv [arrival_value score]; field.
Qed.

Lemma value_falls : forall f f1 h h1 w,
  0 <= w ->
  w <= 1 ->
  f1 <= f ->
  h <= h1 ->
  arrival_value w f1 h1 <= arrival_value w f h.
Proof.
  intros.
  apply (by_witness (1 * (w - 0) * (f - f1)
    + 1 * (1 - w) * (h1 - h))).
  - by_shape.
  - cbv [arrival_value]; field.
Qed.

Lemma one_column : forall c d f1 h s w,
  0 <= w ->
  w <= 1 ->
  0 <= d * h ->
  d * h <= 1 ->
  c <= 1 ->
  f1 <= d - c ->
  dealt_column d w s (d * h) f1 <= 1 + d + d * h * w + d * s * w - c - w - d * h.
Proof.
  intros.
  apply (by_witness (1 * ((d * h) - 0) * ((d - c) - f1)
    + 1 * (w - 0) * (1 - (d * h)) * ((d - c) - f1)
    + 1 * (1 - w) * (1 - (d * h)) * (1 - c))).
  - by_shape.
  - cbv [dealt_column]; field.
Qed.

Lemma first_row : forall c d q w,
  0 <= w ->
  1 <= d ->
  d - 1 <= d * q ->
  c <= 1 ->
  c + d + w + d * d * w - 1 - 2 * d * w <= all_deals d (first_row_value d q w).
Proof.
  intros.
  apply (by_witness (1 * (1 - c)
    + 1 * (w - 0) * (d - 1) * ((d * q) - (d - 1)))).
  - by_shape.
  - cbv [all_deals first_row_value]; field.
Qed.

Lemma later_phase_value_at_least : forall p q w,
  one_more_phase q (q * w) (later_gain q p w) <= later_gain q (1 + p) (q * w).
Proof.
  intros.
  apply (by_witness (0)).
  - by_shape.
  - cbv [later_gain one_more_phase]; field.
Qed.

Lemma later_phase_value_at_most : forall p q w,
  later_gain q (1 + p) (q * w) <= one_more_phase q (q * w) (later_gain q p w).
Proof.
  intros.
  apply (by_witness (0)).
  - by_shape.
  - cbv [one_more_phase later_gain]; field.
Qed.

Lemma later_phase : forall p q w,
  one_more_phase q (q * w) (later_gain q p w) <= later_gain q (1 + p) (q * w) /\
  later_gain q (1 + p) (q * w) <= one_more_phase q (q * w) (later_gain q p w).
Proof.
  intros.
  repeat apply conj.
  - apply (later_phase_value_at_least p q w); assumption.
  - apply (later_phase_value_at_most p q w); assumption.
Qed.

Lemma all_phases_value_at_least : forall h p q w,
  first_two_phases q (q * w) (arrival_value (q * w) 0 h) (later_gain q p w) <= phase_share q (2 + p) (q * w) h.
Proof.
  intros.
  apply (by_witness (0)).
  - by_shape.
  - cbv [phase_share first_two_phases arrival_value later_gain]; field.
Qed.

Lemma all_phases_value_at_most : forall h p q w,
  phase_share q (2 + p) (q * w) h <= first_two_phases q (q * w) (arrival_value (q * w) 0 h) (later_gain q p w).
Proof.
  intros.
  apply (by_witness (0)).
  - by_shape.
  - cbv [first_two_phases arrival_value later_gain phase_share]; field.
Qed.

Lemma all_phases : forall h p q w,
  first_two_phases q (q * w) (arrival_value (q * w) 0 h) (later_gain q p w) <= phase_share q (2 + p) (q * w) h /\
  phase_share q (2 + p) (q * w) h <= first_two_phases q (q * w) (arrival_value (q * w) 0 h) (later_gain q p w).
Proof.
  intros.
  repeat apply conj.
  - apply (all_phases_value_at_least h p q w); assumption.
  - apply (all_phases_value_at_most h p q w); assumption.
Qed.

Lemma main_term : forall d h q w,
  0 <= q ->
  0 <= w ->
  d * q <= d - 1 ->
  phase_share q d w h <= 1 + h * q * q + h * q * w - h * q - q * w - h * q * q * w.
Proof.
  intros.
  apply (by_witness (1 * (q - 0) * (w - 0) * ((d - 1) - (d * q)))).
  - by_shape.
  - cbv [phase_share]; field.
Qed.

Lemma least_loss : forall h q w,
  1/2 <= q ->
  q <= 1 ->
  w <= q ->
  0 <= h - h * q ->
  1/2 * h + 1/2 * h * q * q - h * q <= block_loss q w h.
Proof.
  intros.
  apply (by_witness (1/2 * (q - w) * ((h - h * q) - 0)
    + 1 * (q - (1/2)) * (1 - q) * ((h - h * q) - 0)
    + 1 * (q - (1/2)) * (q - w) * ((h - h * q) - 0))).
  - by_shape.
  - cbv [block_loss]; field.
Qed.

Lemma nine_vertices_value_at_least :
  511/729 <= phase_share (2/3) 2 (2/3) (1/27).
Proof.
  intros.
  apply (by_witness (0)).
  - by_shape.
  - cbv [phase_share]; field.
Qed.

Lemma nine_vertices_value_at_most :
  phase_share (2/3) 2 (2/3) (1/27) <= 511/729.
Proof.
  intros.
  apply (by_witness (0)).
  - by_shape.
  - cbv [phase_share]; field.
Qed.

Lemma nine_vertices :
  511/729 <= phase_share (2/3) 2 (2/3) (1/27) /\
  phase_share (2/3) 2 (2/3) (1/27) <= 511/729.
Proof.
  intros.
  repeat apply conj.
  - apply (nine_vertices_value_at_least); assumption.
  - apply (nine_vertices_value_at_most); assumption.
Qed.

(** (d, v): Γ(d) = v. *)
Definition gammas := [
  (2, (3/4)%R);
  (3, (19/27)%R);
  (4, (175/256)%R);
  (5, (2101/3125)%R)
]%nat.

(** ([d; k], v): B(d, k) = v. *)
Definition phase_bounds := [
  ([2; 2], (23/32)%R);
  ([2; 3], (49/64)%R);
  ([2; 4], (105/128)%R);
  ([2; 5], (221/256)%R);
  ([3; 2], (511/729)%R);
  ([3; 3], (1529/2187)%R);
  ([3; 4], (4795/6561)%R);
  ([3; 5], (15233/19683)%R);
  ([4; 2], (11773/16384)%R);
  ([4; 3], (44779/65536)%R);
  ([4; 4], (179089/262144)%R);
  ([4; 5], (737011/1048576)%R);
  ([5; 2], (290621/390625)%R);
  ([5; 3], (1353089/1953125)%R);
  ([5; 4], (6565381/9765625)%R);
  ([5; 5], (32826649/48828125)%R)
]%nat.

End IntegralDegreeD.

Module Separation.

End Separation.

Module Degree3Algorithm.

(** (G, v): the table's algorithm has E|M| = v on G. *)
Definition table_sizes := [
  ([[6; 5; 0]; [6; 0]; [6; 2; 5]; [4]; [0; 1; 5]; [1; 0; 7]; [5; 3; 7]], (7)%R);
  ([[0; 1; 2]; [3; 4; 0]; [0; 3]; [0]; [2]; [2; 3; 4]; [4; 5; 2]], (16/3)%R);
  ([[0; 1; 2]; [3; 0; 4]; [1; 5; 6]; [0; 3; 6]; [4; 5; 1]; [7; 4; 2]; [1; 5; 7]],
    (104447599/16000000)%R);
  ([[0; 1; 2]; [3; 4; 5]; [6; 7; 0]; [2; 3; 4]; [5; 7]; [6]; [6; 5]], (151/27)%R);
  ([[3; 0; 7]; [6; 2; 1]; [4; 6; 7]; [5]; [3; 0; 1]; [2]; [0; 3; 6]], (5161523/800000)%R);
  ([[0; 1; 2]; [3; 4; 0]; [7; 5; 0]; [2; 3]; [7; 1; 4]; [1]; [1; 0; 3]],
    (41120301917453/7200000000000)%R);
  ([[0; 1; 2]; [3; 0; 4]; [1; 5; 6]; [2]; [0]; [6; 3; 7]; [2; 1; 3]], (1272100247/216000000)%R);
  ([[0; 1; 2]; [3; 4; 5]; [6; 7; 0]; [2; 7; 0]; [7; 6; 3]; [4; 6; 5]; [0; 3; 5]],
    (140473439018643526759/21600000000000000000)%R);
  ([[1; 4; 0]; [3; 1; 7]; [5; 6; 1]; [5]; [4; 5; 7]; [2]; [7]], (50041669/9000000)%R);
  ([[0; 1; 2]; [3; 4; 0]; [6; 2]; [1; 7; 3]; [4; 6; 1]; [6; 5]; [5]],
    (213388665460067/36000000000000)%R);
  ([[0; 1; 2]; [3; 0; 4]; [1; 5; 6]; [6; 7; 0]; [0; 3; 4]; [1]; [3; 4; 5]],
    (268874709432373/43200000000000)%R);
  ([[0; 1; 2]; [3; 4; 5]; [6; 7; 0]; [5; 0; 2]; [4; 2; 7]; [5; 2; 7]; [5; 2]],
    (66803944222860376747/12000000000000000000)%R);
  ([[1; 5; 7]; [0; 1; 3]; [4; 0; 7]; [3; 6; 4]; [4; 5; 6]; [0]; [6; 0; 5]],
    (99412582732445435647/18000000000000000000)%R);
  ([[0; 1; 2]; [3; 4; 0]; [4; 5; 3]; [4; 5; 6]; [0]; [3; 6; 4]; [2; 6; 0]],
    (107778029307138619019/18000000000000000000)%R);
  ([[0; 1; 2]; [3; 0; 4]; [1; 5; 6]; [5; 1; 4]; [4; 2; 0]; [0; 5; 2]; [1; 7; 4]],
    (2779976719603049/432000000000000)%R);
  ([[0; 1; 2]; [3; 4; 5]; [6; 7; 0]; [5; 1; 2]; [7; 6; 1]; [2; 6; 1]; [5; 7; 6]],
    (36261850039679/6000000000000)%R);
  ([[7; 3; 5]; [1; 7; 4]; [3; 5]; [3]; [5; 4; 2]; [1; 3; 5]; [3; 0]], (209/36)%R);
  ([[0; 1; 2]; [3; 4; 0]; [1; 2; 6]; [6; 7; 4]; [2]; [1; 4; 6]; [3]],
    (8759252499091/1500000000000)%R);
  ([[0; 1; 2]; [3; 0; 4]; [1; 5; 6]; [0; 7; 6]; [3; 7; 0]; [1; 2; 7]; [3; 4]],
    (570970268794549/86400000000000)%R);
  ([[0; 1; 2]; [3; 4; 5]; [6; 7; 0]; [1; 5; 4]; [6; 1; 2]; [3; 2; 6]; [3; 6; 0]],
    (1382982915204697/216000000000000)%R);
  ([[3; 6; 7]; [2; 5]; [2; 1; 4]; [3; 7; 6]; [3; 0; 4]; [5; 4]; [5]],
    (534552649868813839/93750000000000000)%R);
  ([[0; 1; 2]; [3; 4; 0]; [5]; [0; 7; 5]; [1; 6; 3]; [7; 6; 4]; [3; 1]], (468017623/72000000)%R);
  ([[0; 1; 2]; [3; 0; 4]; [1; 5; 6]; [7]; [2; 1; 5]; [7; 0; 3]; [6; 3]], (5575/864)%R);
  ([[0; 1; 2]; [3; 4; 5]; [6; 7; 0]; [6; 4; 5]; [7; 6; 3]; [0; 2; 3]; [4; 1; 0]],
    (7309737863095267141/1080000000000000000)%R)
]%nat.

End Degree3Algorithm.

Module Degree3Bound.

(** (gates, v): this program has 1 - loss/n = v. The first is that of the statement. *)
Definition program_bounds := [
  ([[0; 27; 30]; [1; 28; 31]; [2; 29; 32]; [3; 45; 47]; [4; 57; 59]; [5; 61; 63]; [6; 46; 48]; [7;
    58; 60]; [8; 62; 64]; [9; 33; 36]; [10; 34; 37]; [11; 35; 38]; [12; 49; 51]; [13; 65; 67]; [14;
    73; 75]; [15; 50; 52]; [16; 66; 68]; [17; 74; 76]; [18; 39; 42]; [19; 40; 43]; [20; 41; 44];
    [21; 53; 55]; [22; 69; 71]; [23; 77; 79]; [24; 54; 56]; [25; 70; 72]; [26; 78; 80]; [27; 45;
    46]; [28; 57; 58]; [29; 61; 62]; [30; 47; 48]; [31; 59; 60]; [32; 63; 64]; [33; 49; 50]; [34;
    65; 66]; [35; 73; 74]; [36; 51; 52]; [37; 67; 68]; [38; 75; 76]; [39; 53; 54]; [40; 69; 70];
    [41; 77; 78]; [42; 55; 56]; [43; 71; 72]; [44; 79; 80]; [45; 57; 61]; [46; 58; 62]; [47; 59;
    63]; [48; 60; 64]; [49; 65; 73]; [50; 66; 74]; [51; 67; 75]; [52; 68; 76]; [53; 69; 77]; [54;
    70; 78]; [55; 71; 79]; [56; 72; 80]; [57; 65; 73]; [58; 66; 74]; [59; 67; 75]; [60; 68; 76];
    [61; 69; 77]; [62; 70; 78]; [63; 71; 79]; [64; 72; 80]; [65; 73]; [66; 74]; [67; 75]; [68; 76];
    [69; 77]; [70; 78]; [71; 79]; [72; 80]; [73]; [74]; [75]; [76]; [77]; [78]; [79]; [80]],
    (422570085080605/617673396283947)%R);
  ([[0; 2]; [1; 3]; [2; 3]; [3]], (23/32)%R);
  ([[0; 3; 4]; [1; 5; 6]; [2; 7; 8]; [3; 5; 7]; [4; 6; 8]; [5]; [6]; [7]; [8]], (511/729)%R);
  ([[0; 1; 2]; [1; 2; 3]; [2; 3; 4]; [3; 4]; [4]], (193/270)%R);
  ([[0; 2; 4]; [1; 6; 3]; [2; 4; 6]; [3; 5; 4]; [4; 5; 6]; [5; 6]; [6]], (2393/3402)%R)
]%nat.

End Degree3Bound.

Module VertexWeights.

Lemma coin : forall a b m theta,
  0 <= theta ->
  a * theta + b * theta <= a ->
  m <= a + b ->
  m * theta <= a.
Proof.
  intros.
  apply (by_witness (1 * (a - (a * theta + b * theta))
    + 1 * (theta - 0) * ((a + b) - m))).
  - by_shape.
  - field.
Qed.

Lemma size_of_s : forall h q,
  0 <= q ->
  q <= 1 ->
  h <= 1/14 * q * q ->
  1/2 * h + 1/4 * q <= 2/7 * q.
Proof.
  intros.
  apply (by_witness (1/2 * ((1/14 * q * q) - h)
    + 1/28 * (q - 0) * (1 - q))).
  - by_shape.
  - field.
Qed.

Lemma slope_of_s : forall h p q,
  0 <= p ->
  p <= q ->
  q <= 1 ->
  h <= 1/12 * q * q - 1/12 * p * p ->
  1/2 * h + 1/4 * q - 1/4 * p <= 1/3 * q - 1/3 * p.
Proof.
  intros.
  apply (by_witness (1/2 * ((1/12 * q * q - 1/12 * p * p) - h)
    + 1/24 * (q - p) * (q - p)
    + 1/12 * (q - p) * (1 - q))).
  - by_shape.
  - field.
Qed.

Lemma next_sum_at_least_0 : forall t u v z,
  0 <= z ->
  z <= 1/2 ->
  0 <= u ->
  u <= 1 ->
  0 <= v ->
  v <= t ->
  0 <= t ->
  t <= 1 ->
  0 <= u * z + t * v * z.
Proof.
  intros.
  apply (by_witness (1 * (z - 0) * (u - 0)
    + 1 * (z - 0) * (v - 0) * (v - 0)
    + 1 * (z - 0) * (v - 0) * (t - v))).
  - by_shape.
  - field.
Qed.

Lemma next_sum_at_most : forall t u v z,
  0 <= z ->
  z <= 1/2 ->
  0 <= u ->
  u <= 1 ->
  0 <= v ->
  v <= t ->
  0 <= t ->
  t <= 1 ->
  u * z + t * v * z <= 1.
Proof.
  intros.
  apply (by_witness (2 * ((1/2) - z)
    + 1 * (z - 0) * (1 - u)
    + 1 * (z - 0) * (t - v)
    + 1 * (z - 0) * (1 - t)
    + 1 * (z - 0) * (v - 0) * (1 - t))).
  - by_shape.
  - field.
Qed.

Lemma next_sum : forall t u v z,
  0 <= z ->
  z <= 1/2 ->
  0 <= u ->
  u <= 1 ->
  0 <= v ->
  v <= t ->
  0 <= t ->
  t <= 1 ->
  0 <= u * z + t * v * z /\
  u * z + t * v * z <= 1.
Proof.
  intros.
  repeat apply conj.
  - apply (next_sum_at_least_0 t u v z); assumption.
  - apply (next_sum_at_most t u v z); assumption.
Qed.

Lemma next_difference_at_least_0 : forall t u v z,
  0 <= z ->
  z <= 1/2 ->
  0 <= u ->
  u <= 1 ->
  0 <= v ->
  v <= t ->
  0 <= t ->
  0 <= v * z + t * u * z.
Proof.
  intros.
  apply (by_witness (1 * (z - 0) * (v - 0)
    + 1 * (z - 0) * (u - 0) * (v - 0)
    + 1 * (z - 0) * (u - 0) * (t - v))).
  - by_shape.
  - field.
Qed.

Lemma next_difference_at_most : forall t u v z,
  0 <= z ->
  z <= 1/2 ->
  0 <= u ->
  u <= 1 ->
  0 <= v ->
  v <= t ->
  0 <= t ->
  v * z + t * u * z <= t.
Proof.
  intros.
  apply (by_witness (1/2 * (t - v)
    + 2 * ((1/2) - z) * (v - 0)
    + 1 * ((1/2) - z) * (t - v)
    + 1 * (z - 0) * (1 - u) * (v - 0)
    + 1 * (z - 0) * (1 - u) * (t - v))).
  - by_shape.
  - field.
Qed.

Lemma next_difference : forall t u v z,
  0 <= z ->
  z <= 1/2 ->
  0 <= u ->
  u <= 1 ->
  0 <= v ->
  v <= t ->
  0 <= t ->
  0 <= v * z + t * u * z /\
  v * z + t * u * z <= t.
Proof.
  intros.
  repeat apply conj.
  - apply (next_difference_at_least_0 t u v z); assumption.
  - apply (next_difference_at_most t u v z); assumption.
Qed.

Lemma next_excess_at_least_0 : forall c t v z,
  0 <= z ->
  z <= 1/2 ->
  0 <= c ->
  c <= t * t ->
  0 <= v ->
  v <= t ->
  0 <= t ->
  0 <= c * z + t * v * z.
Proof.
  intros.
  apply (by_witness (1 * (z - 0) * (c - 0)
    + 1 * (z - 0) * (v - 0) * (v - 0)
    + 1 * (z - 0) * (v - 0) * (t - v))).
  - by_shape.
  - field.
Qed.

Lemma next_excess_at_most : forall c t v z,
  0 <= z ->
  z <= 1/2 ->
  0 <= c ->
  c <= t * t ->
  0 <= v ->
  v <= t ->
  0 <= t ->
  c * z + t * v * z <= t * t.
Proof.
  intros.
  apply (by_witness (1/2 * ((t * t) - c)
    + 2 * ((1/2) - z) * (c - 0)
    + 1 * ((1/2) - z) * ((t * t) - c)
    + 1 * (z - 0) * (v - 0) * (t - v)
    + 1 * (z - 0) * (t - v) * (t - v))).
  - by_shape.
  - field.
Qed.

Lemma next_excess : forall c t v z,
  0 <= z ->
  z <= 1/2 ->
  0 <= c ->
  c <= t * t ->
  0 <= v ->
  v <= t ->
  0 <= t ->
  0 <= c * z + t * v * z /\
  c * z + t * v * z <= t * t.
Proof.
  intros.
  repeat apply conj.
  - apply (next_excess_at_least_0 c t v z); assumption.
  - apply (next_excess_at_most c t v z); assumption.
Qed.

Lemma product : forall A B T Z,
  0 <= Z ->
  2 * Z <= A + B ->
  A * A + B * B - 2 * A * B <= 9/100 * T ->
  Z * Z - 9/400 * T <= A * B.
Proof.
  intros.
  apply (by_witness (1/4 * ((9/100 * T) - (A * A + B * B - 2 * A * B))
    + 1 * (Z - 0) * ((A + B) - (2 * Z))
    + 1/4 * ((A + B) - (2 * Z)) * ((A + B) - (2 * Z)))).
  - by_shape.
  - field.
Qed.

Lemma right_side : forall A B T Z,
  Z * Z - 9/400 * T <= A * B ->
  A + B <= 3/10 * T + 2 * Z ->
  1 + Z * Z - 129/400 * T - 2 * Z <= 1 + A * B - A - B.
Proof.
  intros.
  apply (by_witness (1 * ((A * B) - (Z * Z - 9/400 * T))
    + 1 * ((3/10 * T + 2 * Z) - (A + B)))).
  - by_shape.
  - field.
Qed.

Lemma left_side : forall A B T Z,
  Z * Z - 9/400 * T <= A * B ->
  0 <= Z ->
  0 <= T ->
  1 - A * B <= 1 + 9/400 * T + 9/400 * T * Z - Z * Z.
Proof.
  intros.
  apply (by_witness (1 * ((A * B) - (Z * Z - 9/400 * T))
    + 9/400 * (Z - 0) * (T - 0))).
  - by_shape.
  - field.
Qed.

Lemma core : forall T Z,
  0 <= Z ->
  Z <= 3/10 ->
  0 <= T ->
  T <= 1 ->
  1 + 391/200 * T * Z + Z * Z + 9/200 * T * T * Z - 191/200 * T - 2 * Z - 7119/160000 * T * T - 81/160000 * T * T * T - T * Z * Z <= 1 + Z * Z - 129/400 * T - 2 * Z.
Proof.
  intros.
  apply (by_witness (13/400 * (T - 0)
    + 2 * ((3/10) - Z) * (T - 0)
    + 7119/160000 * (T - 0) * (T - 0)
    + 1 * (Z - 0) * (Z - 0) * (T - 0)
    + 9/200 * (Z - 0) * (T - 0) * (1 - T)
    + 81/160000 * (T - 0) * (T - 0) * (T - 0))).
  - by_shape.
  - field.
Qed.

Lemma balance : forall a b s1 s2 sa sb w1 w2,
  0 <= w1 ->
  sb <= s2 ->
  a * w1 - sa * w1 <= b * w2 - sb * w2 ->
  a * b - sa * sb <= a * s2 + b * s1 - s1 * sb - s2 * sa ->
  a * b * w1 + sa * sb * w1 - a * sb * w1 - b * sa * w1 <= b * s1 * w1 + b * s2 * w2 + sa * sb * w1 + sb * sb * w2 - b * sa * w1 - b * sb * w2 - s1 * sb * w1 - s2 * sb * w2.
Proof.
  intros.
  apply (by_witness (1 * (w1 - 0) * ((a * s2 + b * s1 - s1 * sb - s2 * sa) - (a * b - sa * sb))
    + 1 * (s2 - sb) * ((b * w2 - sb * w2) - (a * w1 - sa * w1)))).
  - by_shape.
  - field.
Qed.

Lemma deficit_stays_bounded : forall d1 d2 e1 e2 g k,
  e2 <= d2 ->
  e1 <= d1 ->
  d1 + d2 - k <= g ->
  e1 + e2 - g <= k.
Proof.
  intros.
  apply (by_witness (1 * (d2 - e2)
    + 1 * (d1 - e1)
    + 1 * (g - (d1 + d2 - k)))).
  - by_shape.
  - field.
Qed.

Lemma deficit_does_not_rise : forall d2 e1 e2 g,
  e2 <= d2 ->
  d2 <= g ->
  e1 + e2 - g <= e1.
Proof.
  intros.
  apply (by_witness (1 * (d2 - e2)
    + 1 * (g - d2))).
  - by_shape.
  - field.
Qed.

Lemma primal_pays : forall beta e1 e2 g r w1 w2,
  e1 + e2 - g <= beta ->
  dual_gain beta (r * w1 + r * w2 - e1 - e2) (r * w1 + r * w2 - 2 * beta) <= g.
Proof.
  intros.
  apply (by_witness (1 * (beta - (e1 + e2 - g)))).
  - by_shape.
  - cbv [dual_gain]; field.
Qed.

(** ([w1; w2; y1; y2], [a; b]): the running algorithm splits y1·y2 into a and b. *)
Definition weighted_splits := [
  ([1; 2; 1000000000000000000000000; 1000000000000000000000000], [693279411926927247267312;
    306720588073072752732688]);
  ([1; 2; 1000000000000000000000000; 1000000000000000000000000], [693279411926927247267312;
    306720588073072752732688]);
  ([3; 4; 1000000000000000000000000; 1000000000000000000000000], [584373209605092423044696;
    415626790394907576955304]);
  ([1; 3; 693279411926927247267312; 584373209605092423044696], [308085071943533241474055;
    97048843157336226730947]);
  ([5; 1; 1000000000000000000000000; 1000000000000000000000000], [136550655339774090013164;
    863449344660225909986836]);
  ([1; 3; 863449344660225909986836; 1000000000000000000000000], [670213438405305478452207;
    193235906254920431534629]);
  ([5; 3; 136550655339774090013164; 193235906254920431534629], [9884670538393742609911;
    16501819095890793494660]);
  ([3; 2; 16501819095890793494660; 1000000000000000000000000], [6597446840336162196324;
    9904372255554631298336]);
  ([1; 1000000000000000; 1000000000000000000000000; 1000000000000000000000000],
    [999999999999999287228470; 712771530]);
  ([7; 7; 1000000000000000000000000; 1000000000000000000000000], [500000000000000000000000;
    500000000000000000000000]);
  ([1000000000000000; 7; 712771530; 500000000000000000000000], [0; 356385765]);
  ([7; 1; 0; 999999999999999287228470], [0; 0]);
  ([344; 9; 1000000000000000000000000; 1000000000000000000000000], [18682491345495317536013;
    981317508654504682463987]);
  ([9; 65; 981317508654504682463987; 1000000000000000000000000], [886253024817633665953382;
    95064483836871016510605]);
  ([9; 344; 886253024817633665953382; 1000000000000000000000000], [868857535291295947257891;
    17395489526337718695491]);
  ([65; 344; 95064483836871016510605; 18682491345495317536013], [1493857349846020561440;
    282184046700301702298]);
  ([65; 65; 1493857349846020561440; 1000000000000000000000000], [746928674923010280720;
    746928674923010280720]);
  ([65; 344; 746928674923010280720; 17395489526337718695491], [10928261403134847778;
    2064928538409688195]);
  ([65; 28; 1000000000000000000000000; 1000000000000000000000000], [271441452117666204269552;
    728558547882333795730448]);
  ([65; 126; 271441452117666204269552; 1000000000000000000000000], [180482842768402966653962;
    90958609349263237615590]);
  ([126; 126; 1000000000000000000000000; 90958609349263237615590], [45479304674631618807795;
    45479304674631618807795]);
  ([28; 126; 728558547882333795730448; 45479304674631618807795], [27136026059372619856039;
    5998310113075227623576]);
  ([126; 9; 45479304674631618807795; 1000000000000000000000000], [3003983230863013571369;
    42475321443768605236426]);
  ([126; 9; 3003983230863013571369; 42475321443768605236426], [8506124068854042547;
    119089029273743014438]);
  ([344; 126; 1000000000000000000000000; 1000000000000000000000000], [236430997950214329025370;
    763569002049785670974630]);
  ([126; 344; 763569002049785670974630; 236430997950214329025370], [132904900137424221122183;
    47626481021055855649972]);
  ([217; 9; 1000000000000000000000000; 1000000000000000000000000], [29521064691387269736028;
    970478935308612730263972]);
  ([126; 2; 132904900137424221122183; 1000000000000000000000000], [2010563469261109950433;
    130894336668163111171750]);
  ([9; 344; 970478935308612730263972; 47626481021055855649972], [45054681110499571735550;
    1165815483310565971922]);
  ([9; 2; 45054681110499571735550; 130894336668163111171750], [1071431189340540758323;
    4825971408413919215929]);
  ([2; 9; 1000000000000000000000000; 1000000000000000000000000], [849317036914580190135218;
    150682963085419809864782]);
  ([126; 9; 1000000000000000000000000; 150682963085419809864782], [9735723173903708516056;
    140947239911516101348726]);
  ([126; 9; 9735723173903708516056; 140947239911516101348726], [91456166233820495592;
    1280767143670492502895]);
  ([2; 126; 849317036914580190135218; 91456166233820495592], [76461626336448624612;
    1213653776827079564]);
  ([9; 28; 1280767143670492502895; 1000000000000000000000000], [969267963018956950441;
    311499180651535552454]);
  ([126; 2; 1213653776827079564; 76461626336448624612], [1449962915366; 91347978670206])
]%N.

(** ([G; [w]; ys], v): with the weights w, and with row j of ys as the y of all vertices after
    arrival j, the expected weight on G is v. *)
Definition weighted_sizes := [
  ([[[0; 1]; [0]]; [[1; 2]]; [[693279411926927247267312; 306720588073072752732688]; [0;
    306720588073072752732688]]], (74579963245432952954207/31250000000000000000000)%R);
  ([[[0; 1]; [2; 3]; [0; 2]; [0]]; [[1; 2; 3; 4]]; [[693279411926927247267312;
    306720588073072752732688; 1000000000000000000000000; 1000000000000000000000000];
    [693279411926927247267312; 306720588073072752732688; 584373209605092423044696;
    415626790394907576955304]; [308085071943533241474055; 306720588073072752732688;
    97048843157336226730947; 415626790394907576955304]; [0; 306720588073072752732688;
    97048843157336226730947; 415626790394907576955304]]],
    (23525952789261794349956051609774435142160633127084802672161916629204931/3165108711725542720351578125000000000000000000000000000000000000000000)%R);
  ([[[0; 1]; [1; 2]; [0; 2]; [2; 3]]; [[5; 1; 3; 2]]; [[136550655339774090013164;
    863449344660225909986836; 1000000000000000000000000; 1000000000000000000000000];
    [136550655339774090013164; 670213438405305478452207; 193235906254920431534629;
    1000000000000000000000000]; [9884670538393742609911; 670213438405305478452207;
    16501819095890793494660; 1000000000000000000000000]; [9884670538393742609911;
    670213438405305478452207; 6597446840336162196324; 9904372255554631298336]]],
    (10329786561594694521547793/1000000000000000000000000)%R);
  ([[[0; 1]; [2; 3]; []; [1; 2]; [3]; [3; 0]]; [[1; 1000000000000000; 7; 7]];
    [[999999999999999287228470; 712771530; 1000000000000000000000000; 1000000000000000000000000];
    [999999999999999287228470; 712771530; 500000000000000000000000; 500000000000000000000000];
    [999999999999999287228470; 712771530; 500000000000000000000000; 500000000000000000000000];
    [999999999999999287228470; 0; 356385765; 500000000000000000000000]; [999999999999999287228470;
    0; 356385765; 0]; [0; 0; 356385765; 0]]],
    (200000000000002999999999999999501059929/200000000000000000000000)%R);
  ([[[3; 2]; [2; 0]; [2; 1]; [0; 3]; [0; 4]; [0; 1]]; [[65; 344; 9; 344; 65]];
    [[1000000000000000000000000; 1000000000000000000000000; 981317508654504682463987;
    18682491345495317536013; 1000000000000000000000000]; [95064483836871016510605;
    1000000000000000000000000; 886253024817633665953382; 18682491345495317536013;
    1000000000000000000000000]; [95064483836871016510605; 17395489526337718695491;
    868857535291295947257891; 18682491345495317536013; 1000000000000000000000000];
    [1493857349846020561440; 17395489526337718695491; 868857535291295947257891;
    282184046700301702298; 1000000000000000000000000]; [746928674923010280720;
    17395489526337718695491; 868857535291295947257891; 282184046700301702298;
    746928674923010280720]; [10928261403134847778; 2064928538409688195; 868857535291295947257891;
    282184046700301702298; 746928674923010280720]]],
    (819180282182378336474678981/1000000000000000000000000)%R);
  ([[[0; 2]; [0; 3]; [1; 3]; [2; 3]; [1; 4]; [1; 4]]; [[65; 126; 28; 126; 9]];
    [[271441452117666204269552; 1000000000000000000000000; 728558547882333795730448;
    1000000000000000000000000; 1000000000000000000000000]; [180482842768402966653962;
    1000000000000000000000000; 728558547882333795730448; 90958609349263237615590;
    1000000000000000000000000]; [180482842768402966653962; 45479304674631618807795;
    728558547882333795730448; 45479304674631618807795; 1000000000000000000000000];
    [180482842768402966653962; 45479304674631618807795; 27136026059372619856039;
    5998310113075227623576; 1000000000000000000000000]; [180482842768402966653962;
    3003983230863013571369; 27136026059372619856039; 5998310113075227623576;
    42475321443768605236426]; [180482842768402966653962; 8506124068854042547;
    27136026059372619856039; 5998310113075227623576; 119089029273743014438]]],
    (34226861522005380716749247/100000000000000000000000)%R);
  ([[[1; 0]; [0; 1]; [3; 2]; [0; 4]; [2; 1]; [2; 4]]; [[126; 344; 9; 217; 2]];
    [[763569002049785670974630; 236430997950214329025370; 1000000000000000000000000;
    1000000000000000000000000; 1000000000000000000000000]; [132904900137424221122183;
    47626481021055855649972; 1000000000000000000000000; 1000000000000000000000000;
    1000000000000000000000000]; [132904900137424221122183; 47626481021055855649972;
    970478935308612730263972; 29521064691387269736028; 1000000000000000000000000];
    [2010563469261109950433; 47626481021055855649972; 970478935308612730263972;
    29521064691387269736028; 130894336668163111171750]; [2010563469261109950433;
    1165815483310565971922; 45054681110499571735550; 29521064691387269736028;
    130894336668163111171750]; [2010563469261109950433; 1165815483310565971922;
    1071431189340540758323; 29521064691387269736028; 4825971408413919215929]]],
    (172898482240492240616820481/250000000000000000000000)%R);
  ([[[4; 0]; [2; 0]; [2; 0]; [4; 2]; [0; 3]; [2; 4]]; [[9; 2; 126; 28; 2]];
    [[150682963085419809864782; 1000000000000000000000000; 1000000000000000000000000;
    1000000000000000000000000; 849317036914580190135218]; [140947239911516101348726;
    1000000000000000000000000; 9735723173903708516056; 1000000000000000000000000;
    849317036914580190135218]; [1280767143670492502895; 1000000000000000000000000;
    91456166233820495592; 1000000000000000000000000; 849317036914580190135218];
    [1280767143670492502895; 1000000000000000000000000; 1213653776827079564;
    1000000000000000000000000; 76461626336448624612]; [969267963018956950441;
    1000000000000000000000000; 1213653776827079564; 311499180651535552454; 76461626336448624612];
    [969267963018956950441; 1000000000000000000000000; 1449962915366; 311499180651535552454;
    91347978670206]]], (165)%R)
]%N.

End VertexWeights.
