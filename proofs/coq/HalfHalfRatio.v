(** * Theorem 6: Half-Half is η-competitive

    By induction on the arrivals there is a dual solution that P pays for, in which every vertex
    holds between α(its level) and η. Lemma 9 gives the step for two neighbours at finite levels.
    Any other arrival makes its neighbours sure, and raises them to η. Then Claim 4 gives
    P ≥ η·OPT, and Claim 7 gives E|M| ≥ P. *)

Require Import Reals List Lra.
From Certify Require Import Spec Generated Sums Instances Duals Levels HalfHalf Rounding.
From Certify Require Import FirstValues Feasibility.
Import ListNotations.
Open Scope R_scope.

(** ΔP of any arrival: the rise of x over its neighbours. *)
Definition primal_gain (levels : nat -> level) (a : arrival) : R :=
  sum (fun i => x_of (new_level levels a) - x_of (levels i)) a.

(** An arrival makes its neighbours sure, unless they are two, both at finite levels. *)
Lemma new_level_cases levels a : new_level levels a = Sure \/
  exists i1 i2 p q, a = [i1; i2] /\ levels i1 = Level p /\ levels i2 = Level q.
Proof.
  unfold new_level.
  destruct a as [|i1 [|i2 [|i3 more]]]; simpl.
  - now left.
  - destruct (levels i1); now left.
  - destruct (levels i1) as [p|] eqn:level1, (levels i2) as [q|] eqn:level2; try now left.
    right.
    now exists i1, i2, p, q.
  - destruct (levels i1), (levels i2); now left.
Qed.

Section Alpha.

Variables (eta : R) (alpha : nat -> R).
Hypothesis eta_limit : is_eta eta.
Hypothesis defined : is_alpha eta alpha.

(** A vertex at level p may hold any value from α(p) to η. A sure vertex holds η. *)
Definition may_hold (l : level) (value : R) :=
  match l with Level p => alpha p | Sure => eta end <= value <= eta.

(** Then its deficit is between 0 and y. *)
Lemma may_hold_deficit l value : may_hold l value -> 0 <= eta - value <= y_of l.
Proof.
  unfold may_hold.
  destruct l as [p|]; simpl.
  - now apply held_deficit_range.
  - lra.
Qed.

(** An arrival has a valid step, whose new value suits the neighbours' new level. *)
Definition has_step (levels : nat -> level) (held : nat -> R) (a : arrival) :=
  exists new b, may_hold (new_level levels a) new /\
    valid_step eta a held new b (primal_gain levels a).

(** A vertex that becomes sure gains y, and that pays for raising it to η, with β = 0. *)
Lemma becomes_sure l value : may_hold l value ->
  value <= eta /\ eta - value <= x_of Sure - x_of l /\ eta + 0 >= eta.
Proof.
  intros suited.
  destruct (Theorem6.step_degree_1 (eta - value) eta (y_of l)) as (_ & rises & pays & covered & _).
  1, 2: apply y_of_range.
  1, 2: now apply (may_hold_deficit l).
  rewrite (x_of_y_of l).
  unfold dual_gain, edge_cover in *.
  simpl.
  lra.
Qed.

(** So an arrival that makes its neighbours sure has a step. *)
Lemma sure_step levels held a : (forall i, may_hold (levels i) (held i)) ->
  new_level levels a = Sure -> has_step levels held a.
Proof.
  intros suited sure.
  pose proof (fun i => becomes_sure _ _ (suited i)) as each_neighbour.
  exists eta, 0.
  unfold primal_gain.
  rewrite sure.
  split; [unfold may_hold; lra|].
  split.
  - apply Rle_refl.
  - intros i _.
    apply each_neighbour.
  - intros i _.
    apply (each_neighbour i).
  - rewrite Rplus_0_r.
    apply Rle_ge, sum_le.
    intros i _.
    apply each_neighbour.
Qed.

(** By Lemma 9, so has an arrival with two neighbours at finite levels. *)
Lemma pair_step levels held i1 i2 p q : (forall i, may_hold (levels i) (held i)) ->
  levels i1 = Level p -> levels i2 = Level q -> has_step levels held [i1; i2].
Proof.
  intros suited level1 level2.
  pose proof (suited i1) as held1.
  pose proof (suited i2) as held2.
  rewrite level1 in held1.
  rewrite level2 in held2.
  destruct (alpha_values_and_feasibility eta alpha eta_limit defined)
    as (_ & _ & _ & _ & _ & feasible).
  destruct (feasible p q _ _ held1 held2)
    as (above_floor & rises1 & rises2 & pays & covered & beta_nonneg & _).
  set (new := raised_alpha eta p q (held i1) (held i2)) in *.
  exists new, (eta - new).
  unfold primal_gain, new_level, may_hold.
  simpl.
  rewrite level1, level2.
  unfold delta_p in pays.
  split; [lra|].
  apply valid_step_pair; simpl; lra.
Qed.

(** The invariant after G: a dual solution that suits the levels, and that P pays for. *)
Definition invariant (V : list nat) (G : instance) := exists held,
  (forall i, may_hold (levels_after G i) (held i)) /\
  dual_solution eta V G held (sum (fun i => x_of (levels_after G i)) V).

(** It holds at the start, where every vertex holds α(0) = 0. *)
Lemma invariant_start V : invariant V [].
Proof.
  exists (fun _ => 0).
  split.
  - intros i.
    pose proof (alpha_range eta alpha eta_limit defined 0) as in_range.
    destruct defined as [start _].
    unfold may_hold, levels_after.
    simpl.
    lra.
  - rewrite sum_zero.
    + apply dual_solution_start.
    + intros i _.
      now apply Rminus_diag_eq.
Qed.

(** Every arrival keeps it. *)
Lemma invariant_step V G a : NoDup V -> NoDup a -> incl a V ->
  invariant V G -> invariant V (G ++ [a]).
Proof.
  intros V_distinct a_distinct included (held & suited & solution).
  assert (step : has_step (levels_after G) held a).
  { destruct (new_level_cases (levels_after G) a)
      as [sure | (i1 & i2 & p & q & -> & level1 & level2)].
    - now apply sure_step.
    - now apply (pair_step _ _ i1 i2 p q). }
  destruct step as (new & b & new_suited & valid).
  exists (update a new held).
  rewrite levels_after_snoc.
  split.
  - intros i.
    unfold update.
    now destruct (in_dec Nat.eq_dec i a).
  - rewrite sum_update by assumption.
    now apply dual_solution_step with (b := b).
Qed.

(** So P ≥ η·OPT, by Claim 4. *)
Lemma primal_competitive : competitive primal at_most_two eta.
Proof.
  intros G M allowed is_matching.
  assert (at_the_end : invariant (offline G) G).
  { apply (arrivals_ind _ _ G allowed).
    - apply invariant_start.
    - intros earlier a [a_distinct _].
      apply invariant_step; [apply offline_distinct | exact a_distinct]. }
  destruct at_the_end as (held & _ & solution).
  exact (dual_solution_ratio eta G held _ M solution is_matching).
Qed.

End Alpha.

(** Theorem 6. *)
Theorem half_half_competitive : theorem_6.
Proof.
  split; [exact half_half_online|].
  intros eta eta_limit G M allowed is_matching.
  destruct (alpha_well_defined eta eta_limit) as [[alpha defined] _].
  apply Rge_trans with (primal G).
  - now apply expected_size_ge_primal.
  - now apply (primal_competitive eta alpha).
Qed.
