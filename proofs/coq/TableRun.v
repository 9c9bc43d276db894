(** * Playing a table on fractions

    Coq cannot compute with real numbers, but all the probabilities of [play] are fractions. This
    file defines [rational_size], which plays out every outcome of the coins on fractions, and shows
    that it is the expected size of the matching. That holds for any table, valid or not.

    Two things keep the computation short. An arrival's plan is made once, and not once for each
    history. And before a law is compared with those of the rows, its equal outcomes are merged. *)

Require Import QArith Qreals Reals List Bool.
From Certify Require Import Spec Sums RationalRun ListTests Masks Averages Masses.
From Certify Require Import TablePlay TablePlans.
Import ListNotations.
Open Scope R_scope.

(** ** Merging equal outcomes *)

(** The joint law of the slots vs, with each outcome listed once. *)
Definition merged_law (st : state) (vs : list nat) : masses (list bool) :=
  let D := law_of st vs in
  let outcomes := nodup (list_eq_dec bool_dec) (masks (length vs)) in
  map (fun T => (chance D (equal Bool.eqb T), T)) outcomes.

(** It is the same law. *)
Lemma merged_law_same st vs : same_means (merged_law st vs) (law_of st vs).
Proof.
  intros f.
  unfold merged_law, mean at 1.
  rewrite sum_map.
  symmetry.
  apply mean_by_chances.
  - apply NoDup_nodup.
  - intros T is_outcome.
    unfold law_of, image in is_outcome.
    rewrite map_map in is_outcome.
    apply in_map_iff in is_outcome as (lot & <- & _).
    apply nodup_In, in_masks.
Qed.

(** The search for a row has the same result however the law is written. *)
Lemma find_same levels D D' candidates :
  same_means D D' -> find (fits levels D) candidates = find (fits levels D') candidates.
Proof.
  intros same.
  assert (same_fit : forall r, fits levels D r = fits levels D' r).
  { intros r.
    apply eq_true_iff_eq.
    rewrite !fits_iff.
    split; now apply suits_same. }
  induction candidates as [|r rest IH]; cbn [find].
  - reflexivity.
  - now rewrite same_fit, IH.
Qed.

Section Table.

Variable t : table.

(** [plan_for], with the law merged. *)
Definition quick_plan (st : state) (a : arrival) : plan :=
  let N := neighbours t st a in
  let levels := map (level_of st) N in
  if is_special t levels then plan_for t st a
  else
    match find (fits levels (merged_law st (filter (clean_in t st) N))) (rows t) with
    | Some r => Ordinary N r
    | None => Stuck
    end.

(** It makes the same plan. *)
Lemma quick_plan_same st a : quick_plan st a = plan_for t st a.
Proof.
  unfold quick_plan, plan_for.
  rewrite (find_same _ _ _ _ (merged_law_same _ _)).
  now destruct (is_special t _).
Qed.

(** ** The run *)

(** The expected size after G is played from the state st, as a function of the history so far. *)
Fixpoint size_from (st : state) (G : instance) : history -> Q :=
  match G with
  | [] => fun h => inject_Z (Z.of_nat (length (taken h)))
  | a :: later =>
      let p := quick_plan st a in
      let size_later := size_from (advance st p) later in
      fun h =>
        let share lot := (fst lot * size_later ((a, first_free t h (snd lot)) :: h))%Q in
        Qred (total share (lottery st p (bits_of t h)))
  end.

(** The expected size on G, as a fraction. *)
Definition rational_size (G : instance) : Q := size_from (start t) G [].

(** From any history and its state, the run on fractions agrees with [expect]. *)
Lemma size_from_right G h :
  expect (play t) h G (fun h' => INR (length (taken h')))
  = Q2R (size_from (state_after t (map fst h)) G h).
Proof.
  revert h.
  induction G as [|a later IH]; intros h; cbn [expect size_from].
  - rewrite INR_IZR_INZ.
    unfold Q2R.
    simpl.
    field.
  - rewrite quick_plan_same, Q2R_reduced, Q2R_total.
    unfold play at 2.
    rewrite sum_map.
    apply sum_ext.
    intros lot _.
    now rewrite Q2R_mult, IH.
Qed.

(** The expected size of [play] is that fraction. *)
Theorem size_is_rational G : expected_size (play t) G = Q2R (rational_size G).
Proof.
  apply size_from_right.
Qed.

End Table.
