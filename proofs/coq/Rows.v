(** * The state of a row

    Two random variables for a list of vertices: how many of them are free, and whether all are
    taken. This file says how they change when an algorithm answers an arrival, and so what one
    arrival can add to the score, which is the size of the matching plus a worth w for each free
    vertex. *)

Require Import Reals List Lra.
From Certify Require Import Spec Generated Sums Products Expectation.
Import ListNotations.
Open Scope R_scope.

(** ** Two random variables *)

(** The number of free vertices in a list. *)
Definition free_in (h : history) (row : list nat) : R := sum (free h) row.

(** The indicator of "all these vertices are taken". *)
Definition all_taken (h : history) (row : list nat) : R := product (fun i => 1 - free h i) row.

(** A count lies between 0 and the length of the list. *)
Lemma free_in_range h row : 0 <= free_in h row <= INR (length row).
Proof.
  split.
  - apply sum_nonneg, free_range.
  - rewrite <- (Rmult_1_l (INR _)), <- sum_const.
    apply sum_le.
    intros i _.
    apply free_range.
Qed.

(** The counts of two lists add. *)
Lemma free_in_app h row1 row2 : free_in h (row1 ++ row2) = free_in h row1 + free_in h row2.
Proof.
  apply sum_app.
Qed.

(** An indicator lies between 0 and 1. *)
Lemma all_taken_range h row : 0 <= all_taken h row <= 1.
Proof.
  unfold all_taken.
  induction row as [|i row IH]; simpl.
  - lra.
  - destruct (free_cases h i) as [-> | ->]; lra.
Qed.

(** The count never rises. *)
Lemma free_in_falls move h row : free_in (move :: h) row <= free_in h row.
Proof.
  destruct move as [a choice].
  apply sum_le.
  intros i _.
  apply free_falls.
Qed.

(** Vertices that are all taken stay so. *)
Lemma all_taken_rises move h row : all_taken h row <= all_taken (move :: h) row.
Proof.
  destruct move as [a choice].
  induction row as [|i row IH].
  - apply Rle_refl.
  - pose proof (free_range h i) as indicator.
    pose proof (free_falls a choice h i) as never_freed.
    apply Rmult_le_compat; [lra | apply all_taken_range | lra | exact IH].
Qed.

(** ** The answer to an arrival *)

(** A legal answer takes a free vertex of the row, or none. *)
Definition legal (h : history) (row : arrival) (choice : option nat) :=
  forall i, choice = Some i -> In i row /\ free h i = 1.

(** The history after an answer. *)
Definition answered (h : history) (row : arrival) (choice : option nat) : history :=
  (row, choice) :: h.

(** c, the number of edges that an answer adds. *)
Definition added (choice : option nat) : R := if choice then 1 else 0.

(** That is at most 1. *)
Lemma added_at_most_one choice : added choice <= 1.
Proof.
  destruct choice; simpl; lra.
Qed.

(** The matching grows by c. *)
Lemma size_after row choice h : size (answered h row choice) = size h + added choice.
Proof.
  unfold answered.
  destruct choice as [i|].
  - apply size_take.
  - rewrite size_skip.
    simpl.
    ring.
Qed.

(** An arrival is matched only if its row is not all taken. *)
Lemma only_if_free h row choice : legal h row choice -> added choice <= 1 - all_taken h row.
Proof.
  intros is_legal.
  destruct choice as [i|]; simpl.
  - destruct (is_legal i eq_refl) as [(before & after & ->)%in_split was_free].
    unfold all_taken.
    rewrite product_middle, was_free.
    lra.
  - pose proof (all_taken_range h row) as indicator.
    lra.
Qed.

(** If it is matched, the row has one free vertex fewer. *)
Lemma one_fewer h row choice : legal h row choice ->
  free_in (answered h row choice) row <= free_in h row - added choice.
Proof.
  intros is_legal.
  unfold answered.
  destruct choice as [i|]; simpl.
  - destruct (is_legal i eq_refl) as [(before & after & parts)%in_split was_free].
    pose proof (free_in_falls (row, Some i) h before) as before_falls.
    pose proof (free_in_falls (row, Some i) h after) as after_falls.
    rewrite parts at 2 3.
    unfold free_in in *.
    rewrite !sum_app, !sum_cons, free_take_same.
    lra.
  - rewrite Rminus_0_r.
    apply Rle_refl.
Qed.

(** ** The value of a row *)

(** V: the worths of a row's free vertices, and what its arrival can add to the score. *)
Definition row_value (w : R) (row : list nat) (h : history) : R :=
  arrival_value w (free_in h row) (all_taken h row).

(** No answer gets more than the value out of a row. *)
Lemma answer_within_value w h row choice : 0 <= w <= 1 -> legal h row choice ->
  score (added choice) (free_in (answered h row choice) row) w <= row_value w row h.
Proof.
  intros [w_low w_high] is_legal.
  apply IntegralDegreeD.one_arrival; auto using only_if_free, one_fewer.
Qed.

(** A random variable is falling if no move raises it. *)
Definition falling (value : history -> R) := forall move h, value (move :: h) <= value h.

(** The worths of some vertices are falling. *)
Lemma worths_falling w pile : 0 <= w -> falling (fun h => w * free_in h pile).
Proof.
  intros w_low move h.
  apply Rmult_le_compat_l; auto using free_in_falls.
Qed.

(** So is the value of a row. *)
Lemma row_value_falling w row : 0 <= w <= 1 -> falling (row_value w row).
Proof.
  intros [w_low w_high] move h.
  apply IntegralDegreeD.value_falls; auto using free_in_falls, all_taken_rises.
Qed.
