(** * Every arrival keeps the invariant, and pays

    An arrival with at most d neighbours gets a special step or a row, and is never stuck. Both
    kinds of step keep the invariant and pay their part of the dual. This file puts them together,
    and then follows [play] through a whole instance. *)

Require Import Reals List Arith Bool Lia FunctionalExtensionality.
From Certify Require Import Spec Sums Expectation Bits Association Masses.
From Certify Require Import TablePlay TablePlans TableConditions TableOnline TableInvariant.
From Certify Require Import TableStart TableDual SpecialSwaps SpecialLaws SpecialStep.
From Certify Require Import RowCover RowStep.
Import ListNotations.
Open Scope R_scope.

(** Only the histories that record the arrivals of G matter to an expectation after G. *)
Lemma expect_on_arrivals A G f g h :
  (forall h', map fst h' = rev G ++ map fst h -> f h' = g h') -> expect A h G f = expect A h G g.
Proof.
  revert h.
  induction G as [|a G IH]; intros h same; simpl.
  - now apply same.
  - apply sum_ext.
    intros lot _.
    f_equal.
    apply IH.
    intros h' recorded.
    apply same.
    simpl.
    now rewrite <- app_assoc.
Qed.

Section Table.

Variable t : table.
Local Notation d := (degree t).

(** ** The true mean of [play] *)

(** The true mean after the past arrivals, which come newest first. *)
Definition true_mean (past : list arrival) (f : bits -> R) : R :=
  expect (play t) [] (rev past) (fun h => f (bits_of t h)).

(** Matching the vertex of a slot clears the bit of that slot, and changes no other. *)
Lemma bits_after_match a h s : (d <= s)%nat ->
  bits_of t ((a, Some (s - d)%nat) :: h) = write s false (bits_of t h).
Proof.
  intros not_dummy.
  extensionality v.
  unfold write, bits_of.
  destruct (Nat.eqb_spec v s) as [-> | other].
  - apply andb_false_intro2, not_true_is_false.
    rewrite is_free_iff.
    simpl.
    tauto.
  - destruct (Nat.leb_spec d v) as [vertex | dummy]; [|reflexivity].
    assert (other_vertex : (s - d <> v - d)%nat) by lia.
    apply eq_true_iff_eq.
    cbn [andb].
    rewrite !is_free_iff.
    simpl.
    tauto.
Qed.

(** So the choice of [play] acts on the bits as [take] does. *)
Lemma bits_after_choice a h slots :
  bits_of t ((a, first_free t h slots) :: h) = take slots (bits_of t h).
Proof.
  unfold first_free, take.
  destruct (find _ _) as [s|] eqn:search; [|reflexivity].
  apply find_some in search as [_ slot_free].
  apply andb_prop in slot_free as [not_dummy _].
  now apply bits_after_match, Nat.leb_le.
Qed.

(** The plan depends on the arrivals alone. So one more arrival changes the true mean by a plan. *)
Lemma true_mean_step past a : let st := state_after t past in
  true_mean (a :: past) = mean_after (true_mean past) st (plan_for t st a).
Proof.
  intros st.
  extensionality f.
  unfold mean_after, true_mean.
  cbn [rev].
  rewrite expect_app.
  apply expect_on_arrivals.
  intros h recorded.
  rewrite rev_involutive, app_nil_r in recorded.
  cbn [expect].
  unfold play.
  rewrite sum_map, recorded.
  apply sum_ext.
  intros lot _.
  cbn [fst snd].
  now rewrite bits_after_choice.
Qed.

(** ** One arrival *)

Hypothesis t_holds : table_holds t.

(** What is shown for each kind of plan p on the slots N. *)
Record plan_works (E : (bits -> R) -> R) (st : state) (N : list nat) (p : plan) : Prop := {
  keeps_negative : negative (mean (ideal (advance st p)));
  keeps_bounded : products_bounded t (mean_after E st p) (advance st p);
  keeps_listed : laws_listed t (advance st p);
  plan_pays : step_pays t N st (advance st p) (mean_after E st p)
}.

(** The plan for an arrival with at most d neighbours works. *)
Lemma plan_for_works E st a :
  invariant t E st -> at_most d a -> plan_works E st (neighbours t st a) (plan_for t st a).
Proof.
  intros before allowed.
  assert (distinct : NoDup (neighbours t st a)) by apply neighbours_distinct, allowed.
  destruct (plan_cases t st a) as [u v w three special | r in_table suited | not_special no_row].
  - rewrite three in distinct |- *.
    constructor.
    + apply (special_negative u v w distinct), (ideal_negative before).
    + now apply special_bounded.
    + apply (special_listed special (table_successors t_holds) (ideal_listed before)).
    + now apply special_pays.
  - assert (played : row_played t st (neighbours t st a) r).
    { constructor; [now apply (table_rows t_holds) | exact distinct | exact suited]. }
    constructor.
    + exact (ideal_negative before).
    + exact (row_bounded (table_levels t_holds) played before).
    + exact (row_listed played before).
    + exact (row_pays (table_levels t_holds) played before).
  - destruct (row_exists t t_holds E st a before allowed not_special) as (r & in_table & suited).
    destruct (no_row r in_table suited).
Qed.

(** So the invariant holds after it. *)
Lemma invariant_step E st a : let p := plan_for t st a in
  invariant t E st -> at_most d a -> invariant t (mean_after E st p) (advance st p).
Proof.
  intros p before allowed.
  destruct (plan_for_works E st a before allowed) as [is_negative bounded all_listed paying].
  pose proof (fun s => levels_climb t _ _ _ _ s paying (below_top before s)) as climbs.
  constructor.
  - apply mean_after_averaging.
    + exact (true_averaging before).
    + apply (lottery_proper t t_holds).
  - exact is_negative.
  - exact bounded.
  - exact all_listed.
  - apply climbs.
  - intros s dummy.
    specialize (climbs s).
    rewrite (dummies_at_top before s dummy) in climbs.
    now apply Nat.le_antisymm.
Qed.

(** ** All arrivals *)

(** The invariant always holds. *)
Theorem invariant_always past :
  Forall (at_most d) past -> invariant t (true_mean past) (state_after t past).
Proof.
  intros all_allowed.
  induction all_allowed as [|a past allowed _ IH].
  - exact (start_invariant t t_holds).
  - rewrite true_mean_step.
    now apply invariant_step.
Qed.

(** Every arrival pays. *)
Theorem arrival_pays past a : let st := state_after t past in
  Forall (at_most d) past -> at_most d a ->
  step_pays t (neighbours t st a) st (state_after t (a :: past)) (true_mean (a :: past)).
Proof.
  intros st all_allowed allowed.
  rewrite true_mean_step.
  apply plan_pays, plan_for_works.
  - now apply invariant_always.
  - exact allowed.
Qed.

End Table.
