(** * The binary digits of η

    1 − η has its ones at the places 2^i + i − 1. The first k of them give η_k, which is above η by
    less than two units of the next place. So a test on the places alone confirms an enclosure of η,
    and no number with that many bits is ever written out. *)

Require Import Reals List NArith Lra Lia.
From Certify Require Import Spec Generated Sums Levels Series.
Open Scope R_scope.

(** 2^−e, for an exponent in binary. *)
Definition bit (e : N) : R := (1/2) ^ N.to_nat e.

(** With s the sum of 2^−e over the e in [places], 1 − s − 2^−bits < η < 1 − s. *)
Definition encloses (eta : R) (bits : N) (places : list N) :=
  1 - sum bit places - bit bits < eta < 1 - sum bit places.

(** The place of the i-th term of the series, in binary. *)
Definition place (i : nat) : N := (2 ^ N.of_nat i + N.of_nat i - 1)%N.

(** It is the exponent in Spec.v's series. *)
Lemma place_exponent i : N.to_nat (place i) = (2 ^ i + i - 1)%nat.
Proof.
  unfold place.
  now rewrite N2Nat.inj_sub, N2Nat.inj_add, N2Nat.inj_pow, Nat2N.id.
Qed.

(** The first k places give η_k. *)
Lemma eta_partial_places k : 1 - sum bit (map place (seq 1 k)) = eta_partial k.
Proof.
  unfold eta_partial.
  rewrite sum_map.
  f_equal.
  apply sum_ext.
  intros i _.
  unfold bit.
  now rewrite place_exponent.
Qed.

(** Every term of the series is positive, so η is strictly below every η_k. *)
Lemma eta_below_partial eta k : is_eta eta -> eta < eta_partial k.
Proof.
  intros eta_limit.
  destruct (excess_range eta eta_limit k) as [at_least _].
  pose proof (y_at_pos (2 ^ S k + S k - 1)) as term_positive.
  rewrite series_term, y_at_succ in term_positive.
  lra.
Qed.

(** And it is below by less than twice the next term, as the term after that is less than half. *)
Lemma eta_near_partial eta k : is_eta eta -> eta_partial k - eta < 2 * y_at (2 ^ S k + S k - 1).
Proof.
  intros eta_limit.
  destruct (excess_range eta eta_limit (S k)) as [_ at_most].
  rewrite eta_partial_succ, <- series_term, <- y_at_spine, <- y_at_add in at_most.
  set (next := (2 ^ S k + S k - 1)%nat) in *.
  assert (smaller : y_at (S k + (2 ^ S (S k) - 1)) <= y_at (S next)).
  { pose proof (Nat.pow_nonzero 2 k) as power_positive.
    apply y_at_antitone.
    unfold next.
    simpl.
    lia. }
  rewrite y_at_succ in smaller.
  pose proof (y_at_pos next) as term_positive.
  lra.
Qed.

(** The test: [places] are the first places of the series, and the next one lies beyond [bits]. *)
Theorem encloses_by_places eta bits places : is_eta eta ->
  places = map place (seq 1 (length places)) -> (bits < place (S (length places)))%N ->
  encloses eta bits places.
Proof.
  intros eta_limit.
  generalize (length places).
  intros k -> beyond.
  unfold encloses.
  rewrite eta_partial_places.
  split; [|now apply eta_below_partial].
  pose proof (eta_near_partial eta k eta_limit) as near.
  assert (finer : y_at (2 ^ S k + S k - 1) <= 1/2 * bit bits).
  { apply (y_at_antitone (S (N.to_nat bits))).
    rewrite <- place_exponent.
    lia. }
  lra.
Qed.
