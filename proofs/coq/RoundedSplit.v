(** * A split in integers is near the balanced one

    Let (a0, b0) be the balanced split of y1·y2, in real numbers. A split in the window gives the
    heavier neighbour no more than a0, and the lighter at most ε = 4·10^−13 more than b0. So the
    heavier weight never multiplies an error, and one ε serves all weights, however far apart.

    Both bounds come from the gap, light·δ(b) − heavy·δ(a), which is 0 at the balanced split and
    falls as a grows. The window's lower end keeps a from being too large, and its upper end keeps
    b from being too large. *)

Require Import Reals ZArith Lra Lia.
From Certify Require Import Spec Generated Levels Series SeriesS Balance IntegerSeries.
Open Scope R_scope.

(** ** What rounding costs *)

(** ε. The window is 10^11 units wide, and the slope of δ is at least 1/3. So a split may be off by
    3·10^11 units, and by a few more for the errors of s. *)
Definition rounding_error : R := 4 / 10000000000000.

(** The ratio of the version in integers is within 10^−12 of η, and leaves room for ε. *)
Lemma rounded_ratio_range eta : is_eta eta ->
  eta - 1 / 10 ^ 12 < 0.717771530136 <= eta - rounding_error.
Proof.
  intros eta_limit.
  pose proof (excess_range eta eta_limit 5) as enclosure.
  unfold eta_partial, y_at in enclosure.
  simpl in enclosure.
  unfold next_u, rounding_error in *.
  lra.
Qed.

(** ** The total is rounded up *)

(** A quotient that is rounded up is too large by less than 1. *)
Lemma div_up_range n d : (0 < d -> d * div_up n d - d < n <= d * div_up n d)%Z.
Proof.
  intros d_positive.
  pose proof (div_down_range (- n) d d_positive) as rounded_down.
  unfold div_up.
  lia.
Qed.

(** The total that unequal neighbours share is at least y1·y2, and above neither y. *)
Lemma rounded_total_range y1 y2 : (0 <= y1 <= y_scale)%Z -> (0 <= y2 <= y_scale)%Z ->
  let m := div_up (y1 * y2) y_scale in
  (0 <= m <= y1 /\ m <= y2 /\ y1 * y2 <= y_scale * m)%Z.
Proof.
  intros y1_range y2_range.
  assert (product : (0 <= y1 * y2 <= y_scale * y1 /\ y1 * y2 <= y_scale * y2)%Z) by nia.
  pose proof (div_up_range (y1 * y2) y_scale eq_refl) as rounded.
  rewrite y_scale_digits in *.
  lia.
Qed.

(** It is above y1·y2 by at most a unit. *)
Lemma rounded_total_error y1 y2 :
  let p := unscaled y1 * unscaled y2 in
  p <= unscaled (div_up (y1 * y2) y_scale) <= p + y_unit.
Proof.
  cbv zeta.
  destruct (div_up_range (y1 * y2) y_scale eq_refl) as [close%Z.lt_le_incl not_below].
  set (m := div_up (y1 * y2) y_scale) in *.
  clearbody m.
  to_reals close.
  to_reals not_below.
  count_units.
Qed.

(** What each of two equal neighbours gets is above y1·y2/2 by at most a unit. *)
Lemma rounded_half_error y1 y2 :
  unscaled (div_up (y1 * y2) (2 * y_scale)) <= unscaled y1 * unscaled y2 / 2 + y_unit.
Proof.
  destruct (div_up_range (y1 * y2) (2 * y_scale) eq_refl) as [close%Z.lt_le_incl _].
  set (half := div_up (y1 * y2) (2 * y_scale)) in *.
  clearbody half.
  to_reals close.
  count_units.
Qed.

(** In any allowed split no y rises, and the new y add up to at least y1·y2. *)
Lemma rounded_split_range w1 w2 y1 y2 a b : (0 <= y1 <= y_scale)%Z -> (0 <= y2 <= y_scale)%Z ->
  rounded_split w1 w2 y1 y2 a b ->
  (0 <= a <= y1 /\ 0 <= b <= y2 /\ y1 * y2 <= y_scale * (a + b))%Z.
Proof.
  intros y1_range y2_range (if_equal & if_heavier & if_lighter).
  pose proof (rounded_total_range y1 y2 y1_range y2_range) as total_range.
  cbv zeta in total_range.
  destruct (Rtotal_order w1 w2) as [lighter | [same | heavier]].
  - destruct (if_lighter lighter) as [shares _].
    rewrite y_scale_digits in *.
    lia.
  - destruct (if_equal same) as [-> ->].
    pose proof (div_up_range (y1 * y2) (2 * y_scale) eq_refl) as half_rounded.
    pose proof (div_up_range (y1 * y2) y_scale eq_refl) as total_rounded.
    rewrite y_scale_digits in *.
    lia.
  - destruct (if_heavier heavier) as [shares _].
    rewrite y_scale_digits in *.
    lia.
Qed.

(** The same, in real numbers. *)
Lemma rounded_split_real_range w1 w2 y1 y2 a b : (0 <= y1 <= y_scale)%Z -> (0 <= y2 <= y_scale)%Z ->
  rounded_split w1 w2 y1 y2 a b ->
  0 <= unscaled a <= unscaled y1 /\ 0 <= unscaled b <= unscaled y2 /\
  unscaled y1 * unscaled y2 <= unscaled a + unscaled b.
Proof.
  intros y1_range y2_range allowed.
  destruct (rounded_split_range _ _ _ _ _ _ y1_range y2_range allowed)
    as ([a_nonneg a_falls] & [b_nonneg b_falls] & total_large).
  repeat split; auto using unscaled_nonneg, unscaled_le.
  to_reals total_large.
  count_units.
Qed.

(** ** The window is near the balanced split *)

Section Window.

Variable s : R -> R.
Hypothesis s_limit : is_s s.

(** The integers (a, b) are in the window. The real numbers (a0, b0) are balanced, and their total
    is smaller by at most a unit. *)
Variables (heavy light : R) (m a b : Z) (a0 b0 : R).
Hypothesis weights_ordered : 0 < light <= heavy.
Hypothesis total_small : (m <= y_scale)%Z.
Hypothesis inside : in_window heavy light m a b.
Hypothesis shares_nonneg : 0 <= a0 /\ 0 <= b0.
Hypothesis totals_close : a0 + b0 <= unscaled m <= a0 + b0 + y_unit.
Hypothesis balanced : heavy * (a0 - s a0) = light * (b0 - s b0).

(** Both shares are at least 0, and they add up to the total, which is at most 1. *)
Lemma window_shares :
  0 <= unscaled a /\ 0 <= unscaled b /\ unscaled a + unscaled b = unscaled m /\ unscaled m <= 1.
Proof.
  destruct inside as [(a_nonneg & b_nonneg & total) _].
  repeat split.
  - now apply unscaled_nonneg.
  - now apply unscaled_nonneg.
  - now rewrite <- total, unscaled_add.
  - apply unscaled_range.
    lia.
Qed.

(** If a were above a0, then b would be at most a unit above b0. So [delta_int b] would be at most 4
    units above δ(b0), and the gap would be below the window. *)
Lemma heavier_gets_no_more : unscaled a <= a0.
Proof.
  pose proof window_shares as shares.
  destruct inside as (integer_shares & _ & [-> | gap_large]); [count_units|].
  pose proof (delta_int_error s s_limit a ltac:(lia)) as a_error.
  pose proof (delta_int_error s s_limit b ltac:(lia)) as b_error.
  pose proof y_unit_positive as unit_positive.
  apply Rnot_lt_le.
  intros too_large.
  assert (heavy_side : heavy * (a0 - s a0) < heavy * unscaled (delta_int a)).
  { pose proof (s_slope s s_limit a0 (unscaled a) ltac:(lra) ltac:(lra)) as slope.
    apply Rmult_lt_compat_l; lra. }
  assert (light_side : light * unscaled (delta_int b) <= light * (b0 - s b0 + 4 * y_unit)).
  { pose proof (s_slope s s_limit b0 (unscaled b)) as slope_if_above.
    pose proof (s_slope s s_limit (unscaled b) b0) as slope_if_below.
    apply Rmult_le_compat_l; lra. }
  clear - heavy_side light_side balanced gap_large.
  count_units.
Qed.

(** If b were more than ε above b0, then a would be nearly ε below a0. So [delta_int a] would be
    more than 10^11 units below δ(a0), and the gap would be above the window. *)
Lemma lighter_gets_little_more : unscaled b <= b0 + rounding_error.
Proof.
  pose proof window_shares as shares.
  destruct inside as (integer_shares & gap_small & _).
  pose proof (delta_int_error s s_limit a ltac:(lia)) as a_error.
  pose proof (delta_int_error s s_limit b ltac:(lia)) as b_error.
  unfold rounding_error, y_unit in *.
  apply Rnot_lt_le.
  intros too_large.
  assert (heavy_side : heavy * unscaled (delta_int a) < heavy * (a0 - s a0 - 1 / 10 ^ 13)).
  { pose proof (s_slope s s_limit (unscaled a) a0 ltac:(lra) ltac:(lra)) as slope.
    apply Rmult_lt_compat_l; lra. }
  assert (light_side : light * (b0 - s b0) <= light * unscaled (delta_int b)).
  { pose proof (s_slope s s_limit b0 (unscaled b) ltac:(lra) ltac:(lra)) as slope.
    apply Rmult_le_compat_l; lra. }
  clear - heavy_side light_side balanced gap_small.
  count_units.
Qed.

End Window.

(** ** Every allowed split is near it *)

(** The order of the two neighbours does not matter. *)
Lemma rounded_split_swap w1 w2 y1 y2 a b :
  rounded_split w1 w2 y1 y2 a b -> rounded_split w2 w1 y2 y1 b a.
Proof.
  intros (if_equal & if_heavier & if_lighter).
  unfold rounded_split.
  rewrite (Z.mul_comm y2 y1).
  split; [|now split].
  intros same.
  now destruct (if_equal (eq_sym same)) as [-> ->].
Qed.

(** If the weights are equal, each neighbour gets at most a unit too much. If the first is heavier,
    only the second gets too much, by at most ε. *)
Lemma heavier_first_near s w1 w2 y1 y2 a b : is_s s -> 0 < w2 <= w1 ->
  (0 <= y1 <= y_scale)%Z -> (0 <= y2 <= y_scale)%Z -> rounded_split w1 w2 y1 y2 a b ->
  near_balance s rounding_error w1 w2 (unscaled y1) (unscaled y2) (unscaled a) (unscaled b).
Proof.
  intros s_limit weights_ordered y1_range y2_range allowed.
  pose proof (rounded_split_real_range _ _ _ _ _ _ y1_range y2_range allowed) as ranges.
  do 3 (split; [apply ranges|]).
  clear ranges.
  set (p := unscaled y1 * unscaled y2).
  assert (p_range : 0 <= p <= 1).
  { apply unscaled_range in y1_range, y2_range.
    unfold p.
    nra. }
  destruct (balance_point s s_limit w1 w2 p) as (a0 & a0_range & balanced); [lra .. |].
  exists a0, (p - a0).
  destruct allowed as (if_equal & if_heavier & _).
  destruct (Req_dec w1 w2) as [same | different].
  - destruct (if_equal same) as [a_is_half ->].
    subst w2.
    assert (halves : a0 = p - a0) by (apply (balance_tie s s_limit w1); lra).
    pose proof (rounded_half_error y1 y2) as a_close.
    rewrite <- a_is_half in a_close.
    exists y_unit, y_unit.
    unfold rounding_error, y_unit, p in *.
    repeat split; lra.
  - pose proof (if_heavier ltac:(lra)) as inside.
    pose proof (rounded_total_range y1 y2 y1_range y2_range) as total_range.
    pose proof (rounded_total_error y1 y2) as total_close.
    set (m := div_up (y1 * y2) y_scale) in *.
    cbv zeta in total_range, total_close.
    fold p in total_close.
    assert (total_small : (m <= y_scale)%Z) by lia.
    assert (a_close : unscaled a <= a0)
      by (apply (heavier_gets_no_more s s_limit w1 w2 m a b a0 (p - a0)); auto; lra).
    assert (b_close : unscaled b <= p - a0 + rounding_error)
      by (apply (lighter_gets_little_more s s_limit w1 w2 m a b a0 (p - a0)); auto; lra).
    exists 0, rounding_error.
    unfold rounding_error in *.
    repeat split; lra.
Qed.

(** So every split that a program may make is near the balanced one. *)
Theorem rounded_split_near s w1 w2 y1 y2 a b : is_s s -> 0 < w1 -> 0 < w2 ->
  (0 <= y1 <= y_scale)%Z -> (0 <= y2 <= y_scale)%Z -> rounded_split w1 w2 y1 y2 a b ->
  near_balance s rounding_error w1 w2
    (IZR y1 / IZR y_scale) (IZR y2 / IZR y_scale) (IZR a / IZR y_scale) (IZR b / IZR y_scale).
Proof.
  intros s_limit w1_positive w2_positive y1_range y2_range allowed.
  destruct (Rle_or_lt w2 w1) as [first_heavier | second_heavier%Rlt_le].
  - now apply heavier_first_near.
  - apply rounded_split_swap in allowed.
    now apply near_balance_swap, heavier_first_near.
Qed.
