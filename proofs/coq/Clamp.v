(** * The nearest point of [0, 1]

    The series s is given on [0, 1] only, while the library's theorems on limits and continuity
    speak of functions on all real numbers. Moving the argument into [0, 1] first bridges that. *)

Require Import Reals Lra.
Open Scope R_scope.

(** The point of [0, 1] that is nearest to y. *)
Definition clamp (y : R) : R := Rmax 0 (Rmin 1 y).

(** It is 0, y or 1, as y lies below, in or above the interval. *)
Lemma clamp_cases y :
  (y <= 0 /\ clamp y = 0) \/ (0 <= y <= 1 /\ clamp y = y) \/ (1 <= y /\ clamp y = 1).
Proof.
  unfold clamp, Rmax, Rmin.
  destruct (Rle_dec 1 y); destruct (Rle_dec 0 _); lra.
Qed.

(** It lies in [0, 1]. *)
Lemma clamp_range y : 0 <= clamp y <= 1.
Proof.
  pose proof (clamp_cases y) as cases.
  lra.
Qed.

(** A point of [0, 1] stays where it is. *)
Lemma clamp_inside y : 0 <= y <= 1 -> clamp y = y.
Proof.
  pose proof (clamp_cases y) as cases.
  lra.
Qed.

(** Two points keep their order, and do not move apart. *)
Lemma clamp_slope x y : x <= y -> 0 <= clamp y - clamp x <= y - x.
Proof.
  pose proof (clamp_cases x) as cases_of_x.
  pose proof (clamp_cases y) as cases_of_y.
  lra.
Qed.

(** A function whose slope lies in [0, 1] on the interval extends to a continuous function. *)
Lemma clamped_continuous (f : R -> R) :
  (forall x y, 0 <= x <= y -> y <= 1 -> 0 <= f y - f x <= y - x) ->
  continuity (fun y => f (clamp y)).
Proof.
  intros slope.
  assert (clamped_slope : forall x y, x <= y -> 0 <= f (clamp y) - f (clamp x) <= y - x).
  { intros x y ordered%clamp_slope.
    pose proof (clamp_range x) as x_inside.
    pose proof (clamp_range y) as y_inside.
    specialize (slope (clamp x) (clamp y)).
    lra. }
  intros x margin positive.
  exists margin.
  split; [exact positive|].
  intros y [_ close].
  apply Rabs_def2 in close.
  pose proof (clamped_slope x y) as if_above.
  pose proof (clamped_slope y x) as if_below.
  apply Rabs_def1; lra.
Qed.
