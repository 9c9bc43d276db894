(** * Water-Level on fractions

    Coq cannot compute with real numbers, but it can with the fractions [Q]. This file repeats the
    water line and the run on fractions, and shows that every algorithm that is Water-Level pours
    just what that run does. [Q2R] reads a fraction as a real number, and [Qred] reduces it. *)

Require Import QArith Qreals Reals List Lra.
From Certify Require Import Spec Sums Pouring WaterLine AnyDegree.
Import ListNotations.
Open Scope R_scope.

(** ** Fractions as real numbers *)

(** The smaller of two fractions. *)
Definition smaller (u v : Q) : Q := if Qlt_le_dec u v then u else v.

(** The larger of two fractions. *)
Definition larger (u v : Q) : Q := if Qlt_le_dec u v then v else u.

(** The smaller fraction is the smaller real number. *)
Lemma Q2R_smaller u v : Q2R (smaller u v) = Rmin (Q2R u) (Q2R v).
Proof.
  unfold smaller.
  destruct (Qlt_le_dec u v) as [order%Qlt_Rlt | order%Qle_Rle]; apply Rmin_case_strong; lra.
Qed.

(** The larger fraction is the larger real number. *)
Lemma Q2R_larger u v : Q2R (larger u v) = Rmax (Q2R u) (Q2R v).
Proof.
  unfold larger.
  destruct (Qlt_le_dec u v) as [order%Qlt_Rlt | order%Qle_Rle]; apply Rmax_case_strong; lra.
Qed.

(** Reducing a fraction keeps its value. *)
Lemma Q2R_reduced u : Q2R (Qred u) = Q2R u.
Proof.
  apply Qeq_eqR, Qred_correct.
Qed.

(** The fraction 1/(n + 1). *)
Lemma Q2R_reciprocal n : Q2R (1 # Pos.of_succ_nat n) = / INR (S n).
Proof.
  rewrite INR_IZR_INZ.
  apply Rmult_1_l.
Qed.

(** ** The run *)

(** [lowest_line], on fractions. *)
Fixpoint rational_line (y : nat -> Q) (a : arrival) (count : nat) (held : Q) : Q :=
  match a, count with
  | [], O => 1%Q
  | [], S n => smaller 1 ((1 + held) * (1 # Pos.of_succ_nat n))
  | i :: rest, _ =>
      smaller (rational_line y rest count held) (rational_line y rest (S count) (held + y i))
  end.

(** The loads after one arrival, on fractions. *)
Definition rational_move (y : nat -> Q) (a : arrival) : nat -> Q :=
  let line := Qred (rational_line y a 0 0) in
  fun i => if in_dec Nat.eq_dec i a then larger (y i) line else y i.

(** What the neighbours a gain from the loads y to the loads y', on fractions. *)
Definition rational_gain (y y' : nat -> Q) (a : arrival) : Q :=
  fold_right (fun i rest => y' i - y i + rest)%Q 0%Q a.

(** [poured], on fractions. *)
Fixpoint rational_poured (y : nat -> Q) (G : instance) : Q :=
  match G with
  | [] => 0%Q
  | a :: later =>
      let y' := rational_move y a in
      Qred (rational_gain y y' a + rational_poured y' later)
  end.

(** ** It is the real run *)

(** The real loads x are the fractions y. *)
Definition same_loads (x : loads) (y : nat -> Q) := forall i, x i = Q2R (y i).

(** The same loads give the same line. *)
Lemma same_line x y a count held : same_loads x y ->
  Q2R (rational_line y a count held) = lowest_line x a count (Q2R held).
Proof.
  intros same.
  revert count held.
  induction a as [|i a IH]; intros count held; cbn [rational_line lowest_line].
  - destruct count as [|n].
    + apply RMicromega.Q2R_1.
    + now rewrite Q2R_smaller, Q2R_mult, Q2R_plus, Q2R_reciprocal, RMicromega.Q2R_1.
  - now rewrite Q2R_smaller, !IH, Q2R_plus, same.
Qed.

(** So they are still the same after a move. *)
Lemma same_move F past x y a : is_water_level F -> NoDup a -> (forall i, 0 <= x i <= 1) ->
  same_loads x y -> same_loads (F past x a) (rational_move y a).
Proof.
  intros F_water_level distinct in_range same i.
  rewrite (move_to_line F F_water_level past x a _ distinct in_range (water_line_is_line x a)).
  unfold raised_to, rational_move.
  destruct (in_dec Nat.eq_dec i a) as [_ | _].
  - now rewrite Q2R_larger, Q2R_reduced, (same_line x), RMicromega.Q2R_0, same.
  - apply same.
Qed.

(** And the move pours the same amount. *)
Lemma same_gain x y x' y' a : same_loads x y -> same_loads x' y' ->
  sum (fun i => x' i - x i) a = Q2R (rational_gain y y' a).
Proof.
  intros same_before same_after.
  induction a as [|i a IH]; simpl.
  - now rewrite RMicromega.Q2R_0.
  - now rewrite Q2R_plus, Q2R_minus, IH, same_before, same_after.
Qed.

(** So does a whole run. *)
Lemma same_poured F G past x y : is_water_level F -> Forall (@NoDup nat) G ->
  (forall i, 0 <= x i <= 1) -> same_loads x y -> poured F past x G = Q2R (rational_poured y G).
Proof.
  intros F_water_level allowed.
  revert past x y.
  induction allowed as [|a G distinct _ IH]; intros past x y in_range same.
  - symmetry.
    apply RMicromega.Q2R_0.
  - pose proof (same_move F past x y a F_water_level distinct in_range same) as still_same.
    cbn [poured rational_poured].
    rewrite Q2R_reduced, Q2R_plus.
    f_equal.
    + now apply same_gain.
    + apply IH; [|exact still_same].
      now apply loads_stay_in_range_any; [apply any_degree_online | |].
Qed.

(** The size of Water-Level's matching can be computed, if no arrival names a neighbour twice. *)
Theorem size_by_fractions F G size : is_water_level F -> map (nodup Nat.eq_dec) G = G ->
  rational_poured (fun _ => 0%Q) G = size -> fractional_size F G = Q2R size.
Proof.
  intros F_water_level no_repeats <-.
  apply (same_poured F G _ _ _ F_water_level).
  - rewrite <- no_repeats.
    apply Forall_map, Forall_forall.
    intros a _.
    apply NoDup_nodup.
  - intros _.
    lra.
  - intros i.
    symmetry.
    apply RMicromega.Q2R_0.
Qed.
