(** * Dual solutions, one arrival at a time

    All competitive ratios come from the primal-dual method. This file holds what their proofs
    share: what one step of a dual update owes, and that such steps keep a feasible dual solution
    whose value the primal value pays for. Claim 4 then turns that into a ratio. *)

Require Import Reals List Lra Lia.
From Certify Require Import Spec Sums Instances WeakDuality.
Import ListNotations.
Open Scope R_scope.

(** The values α, with some β, cover every edge of G to r and cost at most P. The α are summed over
    the vertices V, which may include some that only later arrivals will see. *)
Definition dual_solution (r : R) (V : list nat) (G : instance) (alpha : nat -> R) (P : R) :=
  exists beta : nat -> R,
    (forall i, 0 <= alpha i) /\
    (forall j, 0 <= beta j) /\
    (forall j i, edge G j i -> alpha i + beta j >= r) /\
    P >= sum alpha V + sum beta (positions G).

(** What the arrival a owes when it gets the value b, the values α change to α', and the primal
    value rises by [gain]. *)
Record valid_change (r : R) (a : arrival) (alpha alpha' : nat -> R) (b gain : R) : Prop := {
  change_beta_nonneg : 0 <= b;
  change_is_local : forall i, ~ In i a -> alpha' i = alpha i;
  change_rises : forall i, alpha i <= alpha' i;
  change_covers : forall i, In i a -> alpha' i + b >= r;
  change_paid : gain >= sum (fun i => alpha' i - alpha i) a + b
}.

(** What is left of that if all its neighbours get one value, [new], as they do at degree 2. *)
Record valid_step (r : R) (a : arrival) (alpha : nat -> R) (new b gain : R) : Prop := {
  beta_nonneg : 0 <= b;
  no_alpha_falls : forall i, In i a -> alpha i <= new;
  new_edges_covered : forall i, In i a -> new + b >= r;
  gain_pays : gain >= sum (fun i => new - alpha i) a + b
}.

(** An arrival without neighbours owes nothing. *)
Lemma valid_step_none r alpha new : valid_step r [] alpha new 0 0.
Proof.
  split; simpl.
  - lra.
  - contradiction.
  - contradiction.
  - lra.
Qed.

(** The conditions, written out for one neighbour. *)
Lemma valid_step_single r i alpha new b gain :
  0 <= b -> alpha i <= new -> new + b >= r -> gain >= (new - alpha i) + b ->
  valid_step r [i] alpha new b gain.
Proof.
  intros nonneg rises covered paid.
  split; simpl.
  - exact nonneg.
  - now intros j [<- | []].
  - now intros j _.
  - lra.
Qed.

(** The conditions, written out for two neighbours. *)
Lemma valid_step_pair r i1 i2 alpha new b gain :
  0 <= b -> alpha i1 <= new -> alpha i2 <= new -> new + b >= r ->
  gain >= (new - alpha i1) + (new - alpha i2) + b ->
  valid_step r [i1; i2] alpha new b gain.
Proof.
  intros nonneg first_rises second_rises covered paid.
  split; simpl.
  - exact nonneg.
  - now intros j [<- | [<- | []]].
  - now intros j _.
  - lra.
Qed.

(** Before the first arrival, all duals are 0. *)
Lemma dual_solution_start r V : dual_solution r V [] (fun _ => 0) 0.
Proof.
  exists (fun _ => 0).
  repeat split.
  - intros _.
    lra.
  - intros _.
    lra.
  - intros j i impossible%edge_position.
    simpl in impossible.
    lia.
  - rewrite !sum_const.
    lra.
Qed.

(** Giving the value b to the next arrival adds b to the sum of the β. *)
Lemma sum_beta_snoc (G : instance) a beta b :
  sum (update [length G] b beta) (positions (G ++ [a])) = sum beta (positions G) + b.
Proof.
  unfold positions.
  rewrite last_length, sum_seq_last, update_in by now left.
  f_equal.
  apply sum_ext.
  intros j earlier%in_seq.
  apply update_out.
  simpl.
  lia.
Qed.

(** In a valid step no α falls, whether its vertex is a neighbour or not. *)
Lemma valid_step_rises r a alpha new b gain i :
  valid_step r a alpha new b gain -> alpha i <= update a new alpha i.
Proof.
  intros [_ rises _ _].
  unfold update.
  destruct (in_dec Nat.eq_dec i a) as [neighbour | _].
  - now apply rises.
  - lra.
Qed.

(** So a valid step is a valid change. *)
Lemma valid_step_change r a alpha new b gain :
  valid_step r a alpha new b gain -> valid_change r a alpha (update a new alpha) b gain.
Proof.
  intros step.
  pose proof step as [b_nonneg _ covered paid].
  split.
  - exact b_nonneg.
  - intros i.
    apply update_out.
  - intros i.
    exact (valid_step_rises _ _ _ _ _ _ i step).
  - intros i neighbour.
    rewrite (update_in a new alpha i neighbour).
    exact (covered i neighbour).
  - rewrite (sum_ext _ (fun i => new - alpha i)).
    + exact paid.
    + intros i neighbour.
      now rewrite update_in.
Qed.

(** A valid change extends a dual solution. The old edges stay covered because no α falls. *)
Lemma dual_solution_change r V G a alpha alpha' b gain P :
  NoDup V -> NoDup a -> incl a V ->
  dual_solution r V G alpha P ->
  valid_change r a alpha alpha' b gain ->
  dual_solution r V (G ++ [a]) alpha' (P + gain).
Proof.
  intros V_distinct a_distinct included (beta & alphas_nonneg & betas_nonneg & covered & paid).
  intros [b_nonneg local rises newly_covered step_paid].
  exists (update [length G] b beta).
  repeat split.
  - intros i.
    now apply Rle_trans with (alpha i).
  - intros j.
    unfold update.
    now destruct (in_dec Nat.eq_dec j [length G]).
  - intros j i [old_edge | [-> neighbour]]%edge_snoc.
    + pose proof (edge_position G j i old_edge) as earlier.
      rewrite (update_out [length G]) by (simpl; lia).
      specialize (covered j i old_edge).
      specialize (rises i).
      lra.
    + rewrite update_in by (simpl; auto).
      now apply (newly_covered i).
  - rewrite sum_beta_snoc.
    rewrite (sum_local_change alpha alpha' a V) by assumption.
    lra.
Qed.

(** So does a valid step. *)
Lemma dual_solution_step r V G a alpha new b gain P :
  NoDup V -> NoDup a -> incl a V ->
  dual_solution r V G alpha P ->
  valid_step r a alpha new b gain ->
  dual_solution r V (G ++ [a]) (update a new alpha) (P + gain).
Proof.
  intros V_distinct a_distinct included solution change%valid_step_change.
  now apply (dual_solution_change r V G a alpha _ b).
Qed.

(** By Claim 4, whatever pays for a dual solution is at least r times the size of any matching. *)
Lemma dual_solution_ratio r G alpha P M :
  dual_solution r (offline G) G alpha P -> matching G M -> P >= r * INR (length M).
Proof.
  intros (beta & alphas_nonneg & betas_nonneg & covered & paid).
  now apply (weak_duality G alpha beta r P).
Qed.
