(** * Water-Level is Γ(d)-competitive

    Every arrival makes a valid change of the duals. So the amount poured always pays for a dual
    solution whose α follow the loads, and Claim 4 gives the ratio. *)

Require Import Reals List Lra.
From Certify Require Import Spec Instances Duals Pouring.
From Certify Require Import WaterLine AnyDegree Pieces Curve AnyDegreeStep.
Import ListNotations.
Open Scope R_scope.

(** In this section, F is Water-Level and d is at least 2. *)
Section Algorithm.

Variables (F : fractional_algorithm) (d : nat).
Hypothesis F_water_level : is_water_level F.
Hypothesis d_large : (2 <= d)%nat.

(** The invariant after G: the loads are in range, and the amount poured pays for a dual solution
    whose α follow the loads. *)
Definition any_degree_invariant (V : list nat) (G : instance) :=
  let x := loads_after F [] (fun _ => 0) G in
  (forall i, 0 <= x i <= 1) /\
  dual_solution (gamma d) V G (fun i => alpha_at d (x i)) (fractional_size F G).

(** It holds at the start. *)
Lemma any_degree_start V : any_degree_invariant V [].
Proof.
  split; simpl.
  - intros _.
    lra.
  - rewrite (alpha_empty d d_large).
    apply dual_solution_start.
Qed.

(** Every arrival keeps it. *)
Lemma any_degree_step V G a : NoDup V -> at_most d a -> incl a V ->
  any_degree_invariant V G -> any_degree_invariant V (G ++ [a]).
Proof.
  intros V_distinct [a_distinct degree] included [in_range solution].
  unfold any_degree_invariant, fractional_size.
  rewrite loads_after_snoc, poured_snoc.
  set (x := loads_after F [] (fun _ => 0) G) in *.
  set (past := rev_append G []).
  split.
  - exact (loads_stay_in_range_any F past x a (any_degree_online F F_water_level)
             a_distinct in_range).
  - destruct (F_water_level past x a a_distinct in_range) as (line & raised & local & stops).
    rewrite (pours_volume x _ a line raised) in *.
    apply (dual_solution_change _ V G a _ _ (beta_at d x a line) _ _
             V_distinct a_distinct included solution).
    now apply raising_is_valid.
Qed.

(** So F pours at least Γ(d)·OPT. *)
Theorem any_degree_competitive : competitive (fractional_size F) (at_most d) (gamma d).
Proof.
  intros G M allowed is_matching.
  assert (at_the_end : any_degree_invariant (offline G) G).
  { apply (arrivals_ind _ _ G allowed).
    - apply any_degree_start.
    - intros earlier a.
      apply any_degree_step, offline_distinct. }
  destruct at_the_end as [_ solution].
  exact (dual_solution_ratio _ G _ _ M solution is_matching).
Qed.

End Algorithm.

(** Fractional degree d. *)
Theorem water_level_reaches_gamma : fractional_degree_d.
Proof.
  split; [exact water_level_exists|].
  intros F F_water_level.
  split; [|split].
  - exact (any_degree_online F F_water_level).
  - exact (any_degree_at_two F F_water_level).
  - intros d.
    exact (any_degree_competitive F d F_water_level).
Qed.
