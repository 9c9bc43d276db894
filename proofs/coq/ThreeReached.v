(** * The ratio 0.6817 is reached at degree 3

    ShippedTable.v holds a table of degree 3, and computes that it is valid. So its algorithm has
    the ratio that it claims.

    Generated.v lists what the Python code gets when it plays that table on some small instances.
    This file confirms each entry by computing, as Values.v does for the paper. The proof does not
    depend on what the list holds, and fails on any wrong entry. *)

Require Import QArith Reals List Lra.
From Certify Require Import Spec Generated Values TablePlay TableRatio TableRun ShippedTable.
Open Scope R_scope.

(** The table is for arrivals with at most three neighbours. *)
Lemma shipped_degree : degree the_table = 3%nat.
Proof.
  vm_compute.
  reflexivity.
Qed.

(** It claims the ratio 0.6817. *)
Lemma shipped_ratio : Q2R (ratio the_table) = 0.6817.
Proof.
  eassert (computed : ratio the_table = _) by (vm_compute; reflexivity).
  rewrite computed.
  evaluate.
  lra.
Qed.

(** The algorithm that reaches the ratio is the one that plays the table. *)
Theorem table_reaches_ratio : degree_3_algorithm.
Proof.
  exists (play the_table).
  rewrite <- shipped_degree, <- shipped_ratio.
  exact (table_theorem the_table is_valid).
Qed.

(** Each entry (G, v) has E|M| = v when the table is played on G. *)
Definition table_sizes_right :=
  all_right (fun G v => expected_size (play the_table) G = v) Degree3Algorithm.table_sizes.

(** The expected size is the fraction that the run computes. *)
Lemma size_by_run t G size v :
  rational_size t G = size -> Q2R size = v -> expected_size (play t) G = v.
Proof.
  intros <- <-.
  apply size_is_rational.
Qed.

(** Every outcome of the coins is played out, on fractions. *)
Theorem table_sizes_hold : table_sizes_right.
Proof.
  each_entry.
  all: eapply size_by_run; [vm_compute; reflexivity|].
  all: evaluate; lra.
Qed.
