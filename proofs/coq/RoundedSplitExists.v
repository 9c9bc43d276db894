(** * The window is never empty

    Give the whole total to the heavier neighbour. Then the gap, light·δ(b) − heavy·δ(a), is at most
    0. Now move one unit at a time to the lighter neighbour, for as long as the gap stays at or
    below the window's upper end. A move raises the gap by at most 4·(heavy + light), which is far
    less than the window is wide. So this stops inside the window, or at a = 0, which is allowed.

    That search only shows that some split is allowed. A program finds one by Newton's method. *)

Require Import Reals ZArith Lra Lia.
From Certify Require Import Spec IntegerSeries RoundedSplit.
Open Scope R_scope.

(** ** Walking down *)

(** Walk down from n, for as long as the next value of f is at most [limit]. *)
Fixpoint walk_down (f : Z -> R) (limit : R) (n : nat) : Z :=
  match n with
  | O => 0%Z
  | S next => if Rle_dec (f (Z.of_nat next)) limit then walk_down f limit next else Z.of_nat n
  end.

(** A walk that starts within the limit stops within it: at 0, or where one more step passes it. *)
Lemma walk_down_stops f limit n : f (Z.of_nat n) <= limit ->
  let a := walk_down f limit n in
  (0 <= a <= Z.of_nat n)%Z /\ f a <= limit /\ (a = 0%Z \/ limit < f (a - 1)%Z).
Proof.
  cbv zeta.
  induction n as [|n IH]; intros starts_within; cbn [walk_down].
  - repeat split; auto; lia.
  - destruct (Rle_dec (f (Z.of_nat n)) limit) as [next_within | next_beyond].
    + destruct (IH next_within) as [range stops].
      split; [lia | exact stops].
    + replace (Z.of_nat (S n) - 1)%Z with (Z.of_nat n) by lia.
      repeat split; [lia | lia | exact starts_within | lra].
Qed.

(** ** The walk stops in the window *)

Section Walk.

(** The two weights, and the total m that is to be split. *)
Variables (heavy light : R) (m : Z).
Hypothesis weights_ordered : 0 < light <= heavy.
Hypothesis total_range : (0 <= m <= y_scale)%Z.

(** The gap, if the heavier neighbour gets a. *)
Definition window_gap (a : Z) : R := light * IZR (delta_int (m - a)) - heavy * IZR (delta_int a).

(** If it gets everything, the gap is at most 0. *)
Lemma window_gap_start : window_gap m <= 0.
Proof.
  pose proof (delta_int_nonneg m total_range) as delta_nonneg.
  to_reals delta_nonneg.
  unfold window_gap.
  rewrite Z.sub_diag.
  change (delta_int 0) with 0%Z.
  nra.
Qed.

(** Moving a unit to the lighter neighbour raises its δ, and lowers the other's, by at most 4. *)
Lemma window_gap_step a : (0 < a <= m)%Z ->
  window_gap (a - 1) <= window_gap a + 4 * (heavy + light).
Proof.
  intros a_range.
  pose proof (delta_int_step (a - 1) ltac:(lia)) as heavy_step.
  pose proof (delta_int_step (m - a) ltac:(lia)) as light_step.
  replace (a - 1 + 1)%Z with a in heavy_step by lia.
  replace (m - a + 1)%Z with (m - (a - 1))%Z in light_step by lia.
  to_reals heavy_step.
  to_reals light_step.
  unfold window_gap.
  nra.
Qed.

(** The heavier neighbour's share: where the walk from m stops. *)
Definition walked_share : Z := walk_down window_gap (10 ^ 11 * heavy) (Z.to_nat m).

(** It is in the window. *)
Lemma walked_share_in_window : in_window heavy light m walked_share (m - walked_share).
Proof.
  destruct (walk_down_stops window_gap (10 ^ 11 * heavy) (Z.to_nat m))
    as (a_range & gap_small & stops).
  { rewrite Z2Nat.id by lia.
    pose proof window_gap_start as start.
    lra. }
  fold walked_share in a_range, gap_small, stops.
  split; [lia|].
  split; [exact gap_small|].
  fold (window_gap walked_share).
  destruct (Z.eq_dec walked_share 0) as [at_zero | above_zero].
  - now left.
  - right.
    destruct stops as [at_zero | next_beyond]; [contradiction|].
    pose proof (window_gap_step walked_share ltac:(lia)) as small_step.
    lra.
Qed.

End Walk.

(** ** A split in integers *)

(** Equal neighbours get half each. Otherwise the heavier gets the share that the walk finds. *)
Definition walked_split : split_rule Z := fun w1 w2 y1 y2 =>
  let m := div_up (y1 * y2) y_scale in
  let half := div_up (y1 * y2) (2 * y_scale) in
  if Rlt_dec w2 w1 then (walked_share w1 w2 m, m - walked_share w1 w2 m)%Z
  else if Rlt_dec w1 w2 then (m - walked_share w2 w1 m, walked_share w2 w1 m)%Z
  else (half, half).

(** That split is always allowed. *)
Theorem rounding_split_exists : exists split, rounds split.
Proof.
  exists walked_split.
  intros w1 w2 y1 y2 w1_positive w2_positive y1_range y2_range.
  pose proof (rounded_total_range y1 y2 y1_range y2_range) as total_range.
  cbv zeta in total_range.
  unfold walked_split.
  destruct (Rlt_dec w2 w1) as [heavier | not_heavier].
  - split; [lra | split; [intros _ | lra]].
    apply walked_share_in_window; [lra | lia].
  - destruct (Rlt_dec w1 w2) as [lighter | not_lighter].
    + split; [lra | split; [lra | intros _]].
      apply walked_share_in_window; [lra | lia].
    + split; [easy | split; lra].
Qed.
