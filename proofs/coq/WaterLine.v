(** * The water line

    At any degree, an arrival raises its neighbours to a line: the one at which a whole unit has
    been poured, or 1 if less than that fits. This file constructs such a line, and shows that all
    such lines leave the same loads. *)

Require Import Reals List Lra.
From Certify Require Import Spec Sums.
Import ListNotations.
Open Scope R_scope.

(** The water that it takes to raise the neighbours a from the loads x to a line. *)
Definition volume (x : loads) (a : arrival) (line : R) : R :=
  sum (fun i => Rmax (x i) line - x i) a.

(** The water stops at this line, if it takes [needed line] to reach it: either the unit is used
    up, or the line is at 1. *)
Definition stops_at (needed : R -> R) (line : R) :=
  (line <= 1 /\ needed line = 1) \/ (line = 1 /\ needed line <= 1).

(** A water line of the arrival a, at the loads x. *)
Definition is_line (x : loads) (a : arrival) (line : R) := stops_at (volume x a) line.

(** A higher line takes more water. *)
Lemma volume_rises x a low high : low <= high -> volume x a low <= volume x a high.
Proof.
  intros ordered.
  apply sum_le.
  intros i _.
  now apply Rplus_le_compat_r, Rle_max_compat_l.
Qed.

(** ** There is a water line

    If the water went into just the set S of neighbours, it would stand at (1 + Σ x)/|S|, with the
    sum over S. The water line is the lowest of these heights and 1. *)

(** The lowest height, over the sets that consist of some of the neighbours a and of [count]
    vertices that are chosen already. The loads of those add up to [held]. *)
Fixpoint lowest_line (x : loads) (a : arrival) (count : nat) (held : R) : R :=
  match a, count with
  | [], O => 1
  | [], _ => Rmin 1 ((1 + held) / INR count)
  | i :: rest, _ => Rmin (lowest_line x rest count held) (lowest_line x rest (S count) (held + x i))
  end.

(** The water that it takes to raise the neighbours a to a line, and to move the chosen vertices to
    it, whether up or down. *)
Definition volume_with (x : loads) (a : arrival) (count : nat) (held line : R) : R :=
  INR count * line - held + volume x a line.

(** That too rises with the line. *)
Lemma volume_with_rises x a count held : increasing (volume_with x a count held).
Proof.
  intros low high ordered.
  pose proof (volume_rises x a low high ordered) as neighbours_part.
  pose proof (Rmult_le_compat_l _ _ _ (pos_INR count) ordered) as chosen_part.
  unfold volume_with.
  lra.
Qed.

(** A neighbour takes water exactly if choosing it gives the larger volume. *)
Lemma volume_with_cons x i a count held line :
  volume_with x (i :: a) count held line
  = Rmax (volume_with x a count held line) (volume_with x a (S count) (held + x i) line).
Proof.
  unfold volume_with, volume.
  rewrite sum_cons, S_INR.
  apply (Rmax_case_strong (x i) line); intros side.
  - rewrite Rmax_left; lra.
  - rewrite Rmax_right; lra.
Qed.

(** If the larger of two volumes is needed, the water stops at the lower of their lines. *)
Lemma stops_at_lower needed f g line_f line_g :
  increasing f -> increasing g -> (forall line, needed line = Rmax (f line) (g line)) ->
  stops_at f line_f -> stops_at g line_g -> stops_at needed (Rmin line_f line_g).
Proof.
  unfold stops_at.
  intros f_rises g_rises larger f_stops g_stops.
  rewrite larger.
  apply Rmin_case_strong; intros lower.
  - specialize (g_rises _ _ lower).
    apply Rmax_case_strong; lra.
  - specialize (f_rises _ _ lower).
    apply Rmax_case_strong; lra.
Qed.

(** With only chosen vertices, the water stops at their common height, or at 1. *)
Lemma chosen_stop x count held : (0 < count)%nat ->
  stops_at (volume_with x [] count held) (Rmin 1 ((1 + held) / INR count)).
Proof.
  intros positive%lt_0_INR.
  set (height := (1 + held) / INR count).
  assert (unit_used : volume_with x [] count held height = 1).
  { unfold volume_with, volume, height.
    simpl.
    field.
    lra. }
  unfold stops_at.
  apply Rmin_case_strong; intros lower.
  - pose proof (volume_with_rises x [] count held _ _ lower) as less_fits.
    lra.
  - lra.
Qed.

(** The water stops at the lowest height. *)
Lemma lowest_line_stops x a count held : (count = 0%nat -> held = 0) ->
  stops_at (volume_with x a count held) (lowest_line x a count held).
Proof.
  revert count held.
  induction a as [|i a IH]; intros count held none_chosen.
  - destruct count as [|count].
    + right.
      unfold volume_with, volume.
      rewrite (none_chosen eq_refl).
      simpl.
      lra.
    + apply chosen_stop, Nat.lt_0_succ.
  - eapply stops_at_lower.
    + apply (volume_with_rises x a count held).
    + apply (volume_with_rises x a (S count) (held + x i)).
    + apply volume_with_cons.
    + now apply IH.
    + now apply IH.
Qed.

(** The lowest height over all sets of neighbours. *)
Definition water_line (x : loads) (a : arrival) : R := lowest_line x a 0 0.

(** It is a water line. *)
Theorem water_line_is_line x a : is_line x a (water_line x a).
Proof.
  pose proof (lowest_line_stops x a 0 0 (fun _ => eq_refl)) as stops.
  unfold is_line, water_line, stops_at, volume_with in *.
  simpl in stops.
  lra.
Qed.

(** ** All water lines leave the same loads *)

(** If a higher line takes no more water, it leaves each neighbour where the lower one does. *)
Lemma same_volume_same_loads x a low high i :
  low <= high -> volume x a high <= volume x a low -> In i a -> Rmax (x i) low = Rmax (x i) high.
Proof.
  intros ordered no_more (before & after & ->)%in_split.
  pose proof (volume_rises x before low high ordered) as earlier_ones.
  pose proof (volume_rises x after low high ordered) as later_ones.
  pose proof (Rle_max_compat_l low high (x i) ordered) as this_one.
  unfold volume in *.
  rewrite !sum_app, !sum_cons in no_more.
  lra.
Qed.

(** Of two different water lines, the lower is below 1. So it takes the whole unit, and the higher
    takes no more. *)
Theorem lines_agree x a line1 line2 i :
  is_line x a line1 -> is_line x a line2 -> In i a -> Rmax (x i) line1 = Rmax (x i) line2.
Proof.
  unfold is_line, stops_at.
  intros first_stops second_stops neighbour.
  destruct (Rtotal_order line1 line2) as [lower | [-> | higher]].
  - apply (same_volume_same_loads x a); [lra | lra | exact neighbour].
  - reflexivity.
  - symmetry.
    apply (same_volume_same_loads x a); [lra | lra | exact neighbour].
Qed.
