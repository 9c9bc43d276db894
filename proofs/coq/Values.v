(** * The values that the Python code computed

    Generated.v lists enclosures of η, the values α(0), ..., α(15), and what the two algorithms get
    on some small instances. This file confirms each entry from the definitions of Spec.v, by
    computing. The proofs do not depend on what the lists hold, and fail on any wrong entry. *)

Require Import Reals List Lra.
From Certify Require Import Spec Generated Digits AllValues.
Import ListNotations.
Open Scope R_scope.

(** A table is not empty, and each of its entries (key, value) is right. *)
Definition all_right {K V} (is_right : K -> V -> Prop) (table : list (K * V)) :=
  table <> [] /\ Forall (fun entry => is_right (fst entry) (snd entry)) table.

(** Shows that a table is not empty, and leaves one goal for each entry. *)
Ltac each_entry :=
  split; [discriminate|];
  repeat (apply Forall_cons; [cbn [fst snd] |]);
  [> .. | apply Forall_nil].

(** Unfolds all definitions, until only arithmetic on real numbers is left. *)
Ltac evaluate := cbv - [Rplus Rminus Rmult Rdiv Ropp Rinv Rmin Rle IZR].

(** Decides each minimum of two numbers, from the inside out. *)
Local Ltac decide_minima :=
  repeat match goal with
  | |- context [Rmin ?a ?b] =>
      lazymatch b with
      | context [Rmin] => fail
      | _ => first [rewrite (Rmin_left a b) by lra | rewrite (Rmin_right a b) by lra]
      end
  end.

(** Each entry (bits, places) encloses η. *)
Definition eta_enclosures_right := forall eta, is_eta eta ->
  all_right (encloses eta) Definition8.eta_enclosures.

(** Only the exponents are computed with. *)
Theorem eta_enclosures_hold : eta_enclosures_right.
Proof.
  intros eta eta_limit.
  each_entry.
  all: apply (encloses_by_places eta _ _ eta_limit); vm_compute; reflexivity.
Qed.

(** Each entry (k, v) has α(k) = v, and the k are exactly 0, ..., 15. *)
Definition alpha_values_right := forall eta alpha, is_eta eta -> is_alpha eta alpha ->
  all_right (fun k v => alpha k = v) (Lemma9.alpha_values eta) /\
  map fst (Lemma9.alpha_values eta) = seq 0 16.

(** α(k) is η − d(k), and d(k) can be computed. *)
Theorem alpha_values_hold : alpha_values_right.
Proof.
  intros eta alpha eta_limit defined.
  split; [|reflexivity].
  each_entry.
  all: rewrite (alpha_deficit eta eta_limit alpha defined).
  all: evaluate; lra.
Qed.

(** Each entry (G, v) has P = v for Half-Half on G. *)
Definition primal_values_right := all_right (fun G v => primal G = v) Claim7.primal_values.

(** The levels are computed arrival by arrival. *)
Theorem primal_values_hold : primal_values_right.
Proof.
  each_entry.
  all: evaluate; lra.
Qed.

(** Each entry (G, v) has E|M| = v for Half-Half on G. *)
Definition expected_sizes_right :=
  all_right (fun G v => expected_size half_half G = v) Theorem6.expected_sizes.

(** Every outcome of the coins is played out. *)
Theorem expected_sizes_hold : expected_sizes_right.
Proof.
  each_entry.
  all: evaluate; lra.
Qed.

(** Each entry (G, v) says that Water-Level pours v on G. *)
Definition poured_sizes_right :=
  all_right (fun G v => fractional_size water_level G = v) Theorem13.poured_sizes.

(** The loads are computed arrival by arrival. *)
Theorem poured_sizes_hold : poured_sizes_right.
Proof.
  each_entry.
  all: evaluate; decide_minima; lra.
Qed.
