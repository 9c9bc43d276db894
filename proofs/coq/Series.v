(** * The series for η, and its tails

    η exists, and the tail t_m = Σ_{j≥1} 2^−j · u_(m+j) of its series lies between u_m²/4 and
    u_m²/2. These bounds do not follow by induction on m. The induction is on the number of terms,
    for all m at once, and the bounds then pass to the limit. They give the digits of η. *)

Require Import Reals List Lra Lia.
From Certify Require Import Spec Generated Limits Levels.
Open Scope R_scope.

(** ** The terms *)

(** Every u_m lies between 0 and 1. *)
Lemma u_range m : 0 <= u m <= 1.
Proof.
  induction m as [|m [nonneg at_most_one]]; simpl.
  - lra.
  - split.
    + now apply Definition8.series_u_ge_0.
    + apply Rle_trans with (u m); [|exact at_most_one].
      now apply Definition8.series_u_falls.
Qed.

(** The u_m fall. *)
Lemma u_antitone m n : (m <= n)%nat -> u n <= u m.
Proof.
  intros later.
  induction later as [|n _ IH].
  - lra.
  - apply Rle_trans with (u n); [|exact IH].
    apply Definition8.series_u_falls; apply u_range.
Qed.

(** ** Partial tails *)

(** The first n terms of t_m. *)
Fixpoint partial_tail (n m : nat) : R :=
  match n with
  | O => 0
  | S fewer => 1/2 * partial_tail fewer (S m) + 1/2 * u (S m)
  end.

(** They are what the next n terms of the series take off η_m, scaled by 2^m. *)
Lemma eta_partial_add n m : eta_partial (m + n) = eta_partial m - y_at m * partial_tail n m.
Proof.
  revert m.
  induction n as [|n IH]; intros m; cbn [partial_tail].
  - rewrite Nat.add_0_r.
    ring.
  - rewrite <- Nat.add_succ_comm, IH, eta_partial_succ, y_at_succ.
    ring.
Qed.

(** If n terms of t_(m+1) lie in [0, u_(m+2)], then n + 1 terms of t_m lie in the upper half of
    [0, u_(m+1)]. *)
Lemma partial_tail_step n m : 0 <= partial_tail n (S m) <= next_u (u (S m)) ->
  1/2 * u (S m) <= partial_tail (S n) m <= u (S m).
Proof.
  intros [tail_nonneg tail_small].
  destruct (u_range (S m)) as [u_nonneg u_small].
  split.
  - now apply Definition8.series_t_ge_u_2_4.
  - now apply Definition8.series_t_le_u_2_2.
Qed.

(** So every partial tail lies in [0, u_(m+1)]. *)
Lemma partial_tail_range n m : 0 <= partial_tail n m <= u (S m).
Proof.
  revert m.
  induction n as [|n IH]; intros m.
  all: pose proof (u_range (S m)) as u_bounds.
  - cbn [partial_tail].
    lra.
  - pose proof (partial_tail_step n m (IH (S m))) as upper_half.
    lra.
Qed.

(** η exists, because the η_k fall and stay above 1/2. *)
Theorem eta_exists : exists eta, is_eta eta.
Proof.
  destruct (decreasing_cv eta_partial) as [eta converges].
  - intros k.
    rewrite eta_partial_succ, <- series_term.
    pose proof (y_at_pos (2 ^ S k + S k - 1)) as term_positive.
    lra.
  - exists (u 1 - 1).
    intros value [k ->].
    unfold opp_seq.
    rewrite (eta_partial_add k 0 : eta_partial k = _), eta_partial_0.
    change (y_at 0) with 1.
    pose proof (partial_tail_range k 0) as tail_bounds.
    lra.
  - now exists eta.
Qed.

(** ** The tails *)

(** t_m, the whole tail: what η_m has in excess of η, scaled by 2^m. *)
Definition t (eta : R) (m : nat) : R := 2 ^ m * (eta_partial m - eta).

(** t_0 is the whole series. *)
Lemma t_0 eta : t eta 0 = 1 - eta.
Proof.
  unfold t.
  rewrite eta_partial_0.
  ring.
Qed.

(** t_(m+1) is t_m without its first term, doubled. *)
Lemma t_succ eta m : t eta (S m) = 2 * t eta m - u (S m).
Proof.
  unfold t.
  rewrite Rmult_minus_distr_l, scaled_eta_partial_succ.
  simpl.
  ring.
Qed.

(** The excess of η_m over η, from t_m. *)
Lemma excess_from_t eta m : eta_partial m - eta = y_at m * t eta m.
Proof.
  unfold t.
  rewrite <- Rmult_assoc, (Rmult_comm (y_at m)), y_at_inverse.
  ring.
Qed.

Section Eta.

Variable eta : R.
Hypothesis eta_limit : is_eta eta.

(** The excess of η_m over η is between one and two times the next term of the series. *)
Lemma excess_range m : y_at m * (1/2 * u (S m)) <= eta_partial m - eta <= y_at m * u (S m).
Proof.
  enough (eta_partial m - y_at m * u (S m) <= eta <= eta_partial m - y_at m * (1/2 * u (S m)))
    as enclosure by lra.
  apply (limit_between eta_partial eta m _ _ eta_limit).
  intros n.
  rewrite eta_partial_add.
  destruct (partial_tail_step n m (partial_tail_range n (S m))) as [at_least at_most].
  apply (Rmult_le_compat_l (y_at m)) in at_least, at_most; try apply y_at_range.
  lra.
Qed.

(** u_m²/4 ≤ t_m ≤ u_m²/2. *)
Lemma t_range m : 1/4 * u m * u m <= t eta m <= 1/2 * u m * u m.
Proof.
  destruct (excess_range m) as [at_least at_most].
  rewrite excess_from_t in at_least, at_most.
  apply Rmult_le_reg_l in at_least, at_most; try apply y_at_pos.
  simpl in at_least, at_most.
  unfold next_u in at_least, at_most.
  lra.
Qed.

(** The enclosure of η that the obligations assume. It is the case m = 1. *)
Lemma eta_range : 11/16 <= eta <= 23/32.
Proof.
  pose proof (excess_range 1) as enclosure.
  unfold eta_partial, y_at in enclosure.
  simpl in enclosure.
  unfold next_u in enclosure.
  lra.
Qed.

(** Seven decimal digits of η. They are the case m = 4. *)
Lemma eta_digits : 0.7177715 < eta < 0.7177716.
Proof.
  pose proof (excess_range 4) as enclosure.
  unfold eta_partial, y_at in enclosure.
  simpl in enclosure.
  unfold next_u in enclosure.
  lra.
Qed.

End Eta.
