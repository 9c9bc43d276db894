(** * The values that the Python code computed, at any degree

    Generated.v lists what the running Water-Level pours on some small instances, its α at some
    degrees and loads, and some values of Γ(d) and B(d, k). This file confirms each entry by
    computing, as Values.v does for the paper. The proofs do not depend on what the lists hold, and
    fail on any wrong entry. *)

Require Import Reals List Lra Lia.
From Certify Require Import Spec Generated Pieces RationalRun Values.
Import ListNotations.
Open Scope R_scope.

(** Each entry (G, v) says that every algorithm that is Water-Level pours v on G. *)
Definition any_degree_sizes_right := forall F, is_water_level F ->
  all_right (fun G v => fractional_size F G = v) FractionalDegreeD.poured_sizes.

(** The run is computed on fractions. *)
Theorem any_degree_sizes_hold : any_degree_sizes_right.
Proof.
  intros F F_water_level.
  each_entry.
  all: erewrite (size_by_fractions F _ _ F_water_level) by (vm_compute; reflexivity).
  all: evaluate; lra.
Qed.

(** The key [[d; m; n]] has the value v if α(m/n) = v at the degree d. *)
Definition is_alpha_value (key : list nat) (v : R) :=
  match key with
  | [d; m; n] => alpha_at d (INR m / INR n) = v
  | _ => False
  end.

(** It is enough to compute one piece: the one between whose corners m/n lies. *)
Lemma alpha_by_piece d m n v :
  let k := Nat.min (m * d / n) (d - 1) in
  let load := INR m / INR n in
  (2 <= d)%nat ->
  corner (q_of d) (INR k) <= load <= corner (q_of d) (INR (S k)) /\
    water_alpha (piece_at d k load) (q_of d ^ d) = v ->
  is_alpha_value [d; m; n] v.
Proof.
  intros k load d_large [between value].
  unfold is_alpha_value, alpha_at.
  rewrite (curve_on_piece d d_large k).
  - exact value.
  - lia.
  - exact between.
Qed.

(** Each entry is a value of the α that the proof of the ratio uses. *)
Definition any_degree_alphas_right := all_right is_alpha_value FractionalDegreeD.alpha_values.

(** The active piece is computed. *)
Theorem any_degree_alphas_hold : any_degree_alphas_right.
Proof.
  each_entry.
  all: apply alpha_by_piece; [lia|].
  all: evaluate; lra.
Qed.

(** The key [[d; k]] has the value v if B(d, k) = v. *)
Definition is_bound_value (key : list nat) (v : R) :=
  match key with
  | [d; k] => phase_bound d k = v
  | _ => False
  end.

(** Each entry is a value of Γ(d), or of B(d, k). *)
Definition bounds_right :=
  all_right (fun d v => gamma d = v) IntegralDegreeD.gammas /\
  all_right is_bound_value IntegralDegreeD.phase_bounds.

(** Both are closed formulas. *)
Theorem bounds_hold : bounds_right.
Proof.
  split.
  - each_entry.
    all: evaluate; lra.
  - each_entry.
    all: evaluate; lra.
Qed.
