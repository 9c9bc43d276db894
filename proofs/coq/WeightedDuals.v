(** * The primal-dual method, with weights

    An edge at the offline vertex i must now be covered to r·w(i). Weak duality then says that the
    duals add up to at least r times the weight of any matching. If no step of the dual update fails,
    its duals cover every edge, and P pays for them. As the expected weight is at least P, the
    ratio is r. Nothing here depends on how the guide chooses its y. *)

Require Import Reals List Lra Lia.
From Certify Require Import Spec Sums Instances Duals Guided.
Import ListNotations.
Open Scope R_scope.

(** Weak duality: the ends of a matching's edges cover its weight, and are all different. *)
Theorem weighted_duality (w : vertex_weight) G (alpha beta : nat -> R) r M :
  (forall i, 0 <= alpha i) -> (forall j, 0 <= beta j) ->
  (forall j i, edge G j i -> alpha i + beta j >= r * w i) -> matching G M ->
  sum alpha (offline G) + sum beta (positions G) >= r * sum w (map snd M).
Proof.
  intros alphas_nonneg betas_nonneg covered (arrivals_distinct & vertices_distinct & all_edges).
  apply Rle_ge, Rle_trans with (sum alpha (map snd M) + sum beta (map fst M)).
  - rewrite !sum_map, <- sum_add, <- sum_scale.
    apply sum_le.
    intros [j i] matched.
    now apply Rge_le, covered, all_edges.
  - apply Rplus_le_compat; apply sum_subset_le; try assumption.
    + intros vertex ([j i] & <- & matched)%in_map_iff.
      now apply (edge_offline G j i), all_edges.
    + intros position ([j i] & <- & matched)%in_map_iff.
      apply all_edges, edge_position in matched.
      apply in_seq.
      simpl.
      lia.
Qed.

Section DualRule.

Variables (w : vertex_weight) (y : guide) (r : R).

(** ** The values of the dual update *)

(** α = r·w − e, after the arrivals [past]. *)
Definition weighted_alpha (past : list arrival) (i : nat) : R :=
  r * w i - weighted_deficit w y r past i.

(** The β of the arrival a, when it comes after [past]. *)
Definition weighted_beta (past : list arrival) (a : arrival) : R :=
  Rmax 0 (sum (weighted_deficit w y r past) a - weighted_gain w y past a).

(** P, summed over the vertices V, which may include some that only later arrivals will see. *)
Definition weighted_primal (V : list nat) (past : list arrival) : R :=
  sum (fun i => w i * (1 - y past i)) V.

(** An arrival's β becomes the deficit of its neighbours. *)
Lemma weighted_deficit_next past a :
  weighted_deficit w y r (a :: past)
  = update a (weighted_beta past a) (weighted_deficit w y r past).
Proof.
  reflexivity.
Qed.

(** The sum of the α rises by what the neighbours' α rise. *)
Lemma weighted_alphas_next V past (a : arrival) : NoDup a -> NoDup V -> incl a V ->
  sum (weighted_alpha (a :: past)) V
  = sum (weighted_alpha past) V
    + sum (fun i => weighted_alpha (a :: past) i - weighted_alpha past i) a.
Proof.
  intros a_distinct V_distinct included.
  apply sum_local_change; try assumption.
  intros i outside.
  unfold weighted_alpha.
  now rewrite weighted_deficit_next, update_out.
Qed.

Hypothesis y_sound : sound_guide y.

(** P rises by ΔP. *)
Lemma weighted_primal_next V past (a : arrival) : NoDup a -> NoDup V -> incl a V ->
  weighted_primal V (a :: past) = weighted_primal V past + weighted_gain w y past a.
Proof.
  intros a_distinct V_distinct included.
  destruct y_sound as (_ & _ & y_local & _).
  unfold weighted_primal.
  rewrite (sum_local_change (fun i => w i * (1 - y past i)) _ a V a_distinct V_distinct included).
  - f_equal.
    apply sum_ext.
    intros i _.
    ring.
  - intros i outside.
    now rewrite y_local.
Qed.

(** ** If no step fails, they are a dual solution *)

(** The invariant after G: the α, with some β, cover every edge and cost at most P. *)
Definition weighted_solution (V : list nat) (G : instance) :=
  exists beta : nat -> R,
    (forall i, 0 <= weighted_alpha (rev G) i) /\
    (forall j, 0 <= beta j) /\
    (forall j i, edge G j i -> weighted_alpha (rev G) i + beta j >= r * w i) /\
    weighted_primal V (rev G) >= sum (weighted_alpha (rev G)) V + sum beta (positions G).

(** Before the first arrival, P and all duals are 0. *)
Lemma weighted_solution_start V : weighted_solution V [].
Proof.
  destruct y_sound as [y_start _].
  exists (fun _ => 0).
  unfold weighted_alpha.
  repeat split; simpl.
  - intros i.
    lra.
  - intros _.
    lra.
  - intros j i impossible%edge_position.
    simpl in impossible.
    lia.
  - rewrite Rplus_0_r.
    apply Rle_ge, sum_le.
    intros i _.
    rewrite y_start.
    lra.
Qed.

Hypothesis steps_pass : no_step_fails w y r.

(** Every arrival keeps the invariant. The old edges stay covered because no α falls. *)
Lemma weighted_solution_step V G (a : arrival) :
  NoDup V -> incl a V -> Forall at_most_two (a :: rev G) ->
  weighted_solution V G -> weighted_solution V (G ++ [a]).
Proof.
  intros V_distinct included allowed (beta & alphas_nonneg & betas_nonneg & covered & paid).
  destruct (Forall_inv allowed) as [a_distinct _].
  destruct (steps_pass (rev G) a allowed) as (_ & rises & newly_covered & step_paid).
  exists (update [length G] (weighted_beta (rev G) a) beta).
  rewrite rev_unit.
  repeat split.
  - intros i.
    exact (Rle_trans _ _ _ (alphas_nonneg i) (rises i)).
  - intros j.
    unfold update.
    destruct (in_dec Nat.eq_dec j [length G]); [apply Rmax_l | apply betas_nonneg].
  - intros j i [old_edge | [-> neighbour]]%edge_snoc.
    + pose proof (edge_position G j i old_edge) as earlier.
      rewrite update_out by (simpl; lia).
      specialize (covered j i old_edge).
      specialize (rises i).
      unfold weighted_alpha in *.
      lra.
    + rewrite update_in by now left.
      exact (newly_covered i neighbour).
  - rewrite sum_beta_snoc, weighted_primal_next, weighted_alphas_next by assumption.
    unfold weighted_alpha, weighted_beta in *.
    lra.
Qed.

(** So it holds after every instance. *)
Lemma weighted_solution_always V G :
  NoDup V -> Forall at_most_two G -> within V G -> weighted_solution V G.
Proof.
  intros V_distinct.
  induction G as [|a G IH] using rev_ind; intros allowed included.
  - apply weighted_solution_start.
  - pose proof (Forall_rev allowed) as newest_first.
    rewrite rev_unit in newest_first.
    apply Forall_app in allowed as [G_allowed _].
    apply Forall_app in included as [G_included a_included%Forall_inv].
    apply weighted_solution_step; auto.
Qed.

(** The expected weight is at least P, which is at least D, which is at least r·OPT. *)
Theorem passing_steps_competitive : (forall i, 0 < w i) -> weighted_competitive w (guided y) r.
Proof.
  intros w_positive G M allowed is_matching.
  destruct (weighted_solution_always _ G (offline_distinct G) allowed (within_offline G))
    as (beta & alphas_nonneg & betas_nonneg & covered & paid).
  apply (Rge_trans _ _ _ (expected_weight_ge_primal y y_sound w G w_positive allowed)).
  apply (Rge_trans _ _ _ paid).
  now apply weighted_duality.
Qed.

End DualRule.
