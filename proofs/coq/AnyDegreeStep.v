(** * The duals at one arrival, at degree d

    An arrival raises its neighbours to the water line ℓ. Their α follow their loads, and β is what
    is left of the amount poured. If ℓ = 1, then α alone covers the new edges. Otherwise a whole
    unit went into at most d vertices. Then the α rise by at most g(ℓ) in all, which leaves enough
    for β. *)

Require Import Reals List Lra.
From Certify Require Import Spec Generated Sums Duals WaterLine Pieces Curve.
Open Scope R_scope.

(** Σ Δα, when the neighbours a are raised from the loads x to a line. *)
Definition total_rise (d : nat) (x : loads) (a : arrival) (line : R) : R :=
  sum (fun i => alpha_at d (Rmax (x i) line) - alpha_at d (x i)) a.

(** In all of this file, an arrival with at most d neighbours raises them to a line. *)
Section Arrival.

Variables (d : nat) (x : loads) (a : arrival) (line : R).
Hypothesis d_large : (2 <= d)%nat.
Hypothesis degree : (length a <= d)%nat.
Hypothesis in_range : forall i, 0 <= x i <= 1.
Local Notation q := (q_of d).

(** The amount poured pays for the rise of the α. *)
Lemma rise_paid : total_rise d x a line <= volume x a line.
Proof.
  apply sum_le.
  intros i _.
  apply (alpha_rises_slowly d d_large), Rmax_l.
Qed.

(** ** A whole unit is poured *)

(** No neighbour takes more than the height of the line, so that is at least 1/d. *)
Lemma line_is_high : volume x a line = 1 -> 1 - q <= line.
Proof.
  intros whole_unit.
  pose proof (q_range d d_large) as q_bounds.
  pose proof (last_corner d d_large) as ends_at_one.
  assert (unit_fits : 1 <= Rmax 0 line * INR (length a)).
  { rewrite <- whole_unit, <- sum_const.
    apply sum_le.
    intros i _.
    specialize (in_range i).
    do 2 apply Rmax_case_strong; lra. }
  assert (high : 1 - q <= Rmax 0 line).
  { pose proof (le_INR _ _ degree) as few.
    pose proof (Rmax_l 0 line) as nonneg.
    apply (FractionalDegreeD.high_line (INR d) _ (INR (length a))); lra. }
  revert high.
  apply Rmax_case_strong; lra.
Qed.

(** Any piece bounds the rise of one neighbour's α, in terms of the water that it takes. *)
Lemma one_rise k load : (k < d)%nat ->
  alpha_at d (Rmax load line) - alpha_at d load
  <= rise_bound (curve d line) (piece_at d k line) (slope d k) (Rmax load line - load).
Proof.
  intros is_piece.
  apply Rmax_case_strong; intros _.
  - rewrite !Rminus_eq_0.
    now apply FractionalDegreeD.untouched_neighbour, piece_below.
  - apply Rle_trans with (curve d line - curve d load).
    + unfold alpha_at, water_alpha.
      lra.
    + now apply FractionalDegreeD.raised_neighbour, (piece_below d d_large k).
Qed.

(** These bounds, added up over the neighbours. *)
Lemma all_rises k : (k < d)%nat ->
  total_rise d x a line
  <= (curve d line - piece_at d k line) * INR (length a) + slope d k * volume x a line.
Proof.
  intros is_piece.
  unfold volume.
  rewrite <- sum_const, <- sum_scale, <- sum_add.
  apply sum_le.
  intros i _.
  pose proof (one_rise k (x i) is_piece) as bound.
  unfold rise_bound in bound.
  lra.
Qed.

(** Convexity: by the piece that is active at ℓ − 1/d, Σ Δα ≤ d·(g(ℓ) − g(ℓ − 1/d)). *)
Lemma rise_by_convexity : volume x a line = 1 ->
  total_rise d x a line <= INR d * curve d line - INR d * curve d (line + q - 1).
Proof.
  intros whole_unit.
  destruct (active_piece d d_large (line + q - 1)) as (k & is_piece & active).
  apply FractionalDegreeD.all_neighbours
    with (b := piece_at d k line) (n := INR (length a)) (q := q) (s := slope d k).
  - now apply Req_le_sym, last_corner.
  - now apply Req_le, last_corner.
  - now apply piece_below.
  - apply pos_INR.
  - now apply slope_range.
  - now apply le_INR.
  - rewrite active.
    unfold piece_at, piece.
    lra.
  - pose proof (all_rises k is_piece) as added_up.
    rewrite whole_unit in added_up.
    lra.
Qed.

(** With the shift by 1/d, that is at most g(ℓ). *)
Lemma rise_below_curve : volume x a line = 1 -> total_rise d x a line <= curve d line.
Proof.
  intros whole_unit.
  pose proof (line_is_high whole_unit) as high.
  apply (FractionalDegreeD.total_rise (INR d) _ q _ (curve d (line + q - 1))).
  - now apply Req_le_sym, last_corner.
  - now apply Req_le, last_corner.
  - apply pos_INR.
  - pose proof (q_range d d_large) as q_bounds.
    apply (curve_nonneg d d_large).
    lra.
  - exact (rise_by_convexity whole_unit).
  - exact (curve_shift d d_large line high).
Qed.

(** ** The step *)

(** The arrival's β, by the exported rule. *)
Definition beta_at : R := water_beta (volume x a line) (total_rise d x a line).

(** At a water line, β covers the edge to any vertex that ends at the line or above it. *)
Lemma edge_covered load : is_line x a line -> line <= load ->
  gamma d <= edge_cover (alpha_at d load) beta_at.
Proof.
  intros stops at_the_line%(alpha_rises d d_large).
  destruct stops as [[_ whole_unit] | [filled _]].
  - apply FractionalDegreeD.whole_unit with (g := curve d line).
    + now apply Req_le_sym.
    + exact (rise_below_curve whole_unit).
    + exact at_the_line.
  - apply FractionalDegreeD.line_at_1.
    + exact rise_paid.
    + now rewrite filled, (alpha_full d d_large) in at_the_line.
Qed.

(** So the move to the loads x' is a valid change of the duals. *)
Theorem raising_is_valid (x' : loads) : is_line x a line ->
  (forall i, In i a -> x' i = Rmax (x i) line) -> (forall i, ~ In i a -> x' i = x i) ->
  valid_change (gamma d) a (fun i => alpha_at d (x i)) (fun i => alpha_at d (x' i))
    beta_at (volume x a line).
Proof.
  intros stops raised local.
  destruct (FractionalDegreeD.any_arrival (sum (fun i => alpha_at d (x i)) a) _ _ rise_paid)
    as [beta_nonneg paid].
  split.
  - exact beta_nonneg.
  - intros i outside.
    now rewrite local.
  - intros i.
    apply (alpha_rises d d_large).
    destruct (in_dec Nat.eq_dec i a) as [neighbour | outside].
    + rewrite (raised i neighbour).
      apply Rmax_l.
    + now apply Req_le_sym, local.
  - intros i neighbour.
    rewrite (raised i neighbour).
    apply Rle_ge, (edge_covered _ stops), Rmax_r.
  - replace (sum _ a) with (total_rise d x a line).
    + unfold dual_gain, beta_at in *.
      lra.
    + apply sum_ext.
      intros i neighbour.
      now rewrite raised.
Qed.

End Arrival.
