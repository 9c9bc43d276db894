(** * The trio and the split keep the bound, and pay

    A special step touches only clean slots, so it leaves y_S alone, and X_S does not rise. It
    leaves no more free than the ideal step does, so H after it is at most the mean of H after the
    ideal step. That mean is again a non-decreasing function of the clean bits, and the old bound
    applies to it. *)

Require Import Reals List Arith Bool.
From Certify Require Import Assignments Averages Masses Bits.
From Certify Require Import TablePlay TableCheck TablePlans TableConditions TableInvariant.
From Certify Require Import TableDual SpecialSwaps SpecialLaws.
Import ListNotations.
Open Scope R_scope.

Section Step.

Variables (t : table) (st : state) (a b c : nat).
Hypothesis distinct : NoDup [a; b; c].
Hypothesis special : special_at t st a b c.

Local Notation l := (level_of st c).
Local Notation st' := (advance st (Special a b c)).

(** The bits after the ideal step makes the move m from the bits x. *)
Let ideal_move (m : move) (x : bits) : bits := assign [a; b; c] (bits_left l (x c) m) x.

(** ** The true step and the ideal step *)

(** A slot that is free after the true move is free after the ideal one. *)
Lemma true_below_ideal m (x : bits) v : take (tries a b c m) x v = true -> ideal_move m x v = true.
Proof.
  destruct (three_differ a b c distinct) as (a_not_b & a_not_c & b_not_c).
  unfold take, write, ideal_move, bits_left.
  (* Go through the five moves, the eight values of the three bits, and where v is. *)
  destruct m.
  all: rewrite assign_three.
  all: simpl.
  all: destruct (x a) eqn:a_bit, (x b) eqn:b_bit, (x c) eqn:c_bit.
  all: rewrite ?orb_true_r.
  all: compare_vertices.
Qed.

(** The bit of v after an ideal move is non-decreasing in the old bits of v and c. *)
Lemma ideal_move_increasing m (x x' : bits) v :
  (x c = true -> x' c = true) -> (x v = true -> x' v = true) ->
  ideal_move m x v = true -> ideal_move m x' v = true.
Proof.
  intros at_c at_v.
  unfold ideal_move, bits_left.
  destruct m.
  all: rewrite !assign_three.
  all: destruct (v =? a)%nat, (v =? b)%nat, (v =? c)%nat.
  all: rewrite ?orb_true_iff.
  all: tauto.
Qed.

(** The mean over the move is an average. *)
Lemma coin_averaging : averaging (mean (coin l)).
Proof.
  apply proper_averaging, coin_proper.
Qed.

(** If H is non-decreasing in the clean bits, so is its mean after the ideal step. *)
Lemma step_mean_increasing H :
  increasing (clean_in t st') H -> increasing (clean_in t st) (step_mean a b c l H).
Proof.
  intros H_increasing x x' below.
  apply (avg_le coin_averaging).
  intros m.
  apply H_increasing.
  intros v v_clean.
  apply ideal_move_increasing.
  - apply below, (three_clean special).
    simpl.
    tauto.
  - apply below.
    now rewrite <- (same_clean special).
Qed.

(** From any bits x, the true step leaves X_S · H at most X_S times that mean. *)
Lemma true_step_le vs H x : increasing (clean_in t st') H -> (forall x, 0 <= H x) ->
  mean (lottery st (Special a b c) x) (fun slots => all_free vs (take slots x) * H (take slots x))
  <= all_free vs x * step_mean a b c l H x.
Proof.
  intros H_increasing H_nonneg.
  unfold lottery, step_mean.
  rewrite mean_image, <- mean_scale.
  apply (avg_le coin_averaging).
  intros m.
  apply Rmult_le_compat.
  - apply ind_range.
  - apply H_nonneg.
  - apply all_free_falls.
  - apply H_increasing.
    intros v _.
    apply true_below_ideal.
Qed.

(** ** The bound *)

Variable E : (bits -> R) -> R.
Hypothesis before : invariant t E st.
Local Notation E' := (mean_after E st (Special a b c)).

(** The bound on products holds after the step. *)
Theorem special_bounded : products_bounded t E' st'.
Proof.
  intros vs H vs_distinct not_clean_after H_increasing H_nonneg.
  assert (not_clean : forall v, In v vs -> clean_in t st v = false).
  { intros v inside.
    rewrite <- (same_clean special).
    now apply not_clean_after. }
  assert (same_y : y_of t st' vs = y_of t st vs).
  { apply y_of_ext.
    intros v v_not_clean%not_clean.
    apply rest_unmoved.
    intros v_clean%(three_clean special).
    congruence. }
  rewrite same_y, ideal_after.
  apply Rle_trans with (E (fun x => all_free vs x * step_mean a b c l H x)).
  - apply (avg_le (true_averaging before)).
    intros x.
    now apply true_step_le.
  - apply (true_bounded before).
    + exact vs_distinct.
    + exact not_clean.
    + now apply step_mean_increasing.
    + intros x.
      now apply (avg_nonneg coin_averaging).
Qed.

(** ** The dual *)

Hypothesis t_holds : table_holds t.

(** The three slots are still clean, so each is free with probability at most y(l + 1). *)
Lemma special_free_chance v : In v [a; b; c] -> free_chance E' v <= Q2R (y_at t (S l)).
Proof.
  intros near.
  rewrite <- (three_raised st a b c v near).
  apply (clean_free_chance t t_holds).
  - apply mean_after_averaging; [exact (true_averaging before)|].
    intros x.
    cbn [lottery].
    rewrite proper_image.
    apply coin_proper.
  - exact special_bounded.
  - apply (special_listed special (table_successors t_holds) (ideal_listed before)).
  - rewrite (same_clean special).
    now apply (three_clean special).
Qed.

(** That is the bound with which the step was checked. *)
Theorem special_pays : step_pays t [a; b; c] st st' E'.
Proof.
  apply pays_by_check with (m := fun _ => y_at t (S l)).
  - apply rest_unmoved.
  - cbn [advance level_of].
    rewrite assign_all by easy.
    cbn [map].
    rewrite (first_fresh special), (second_fresh special).
    apply (table_specials t_holds), (third_below_last special).
  - exact special_free_chance.
Qed.

End Step.
