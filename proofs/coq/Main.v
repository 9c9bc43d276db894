(** * The results

    Each statement of Spec.v holds, and so does every value that Generated.v lists. The proofs
    are in the files imported here. *)

From Certify Require Import Spec WeakDuality Rounding FirstValues ClosedForm UnequalSpines.
From Certify Require Import Feasibility HalfHalfRatio Hardness ExactlyTwo.
From Certify Require Import FractionalHardness WaterLevelRatio Optimality Values.
From Certify Require Import AnyDegreeRatio IntegralHardness Separation AnyDegreeValues.
From Certify Require Import ThreeReached ThreeBounded WeightedRatio WeightedValues.

(** Weak duality. *)
Theorem claim_4_holds : claim_4.
Proof.
  exact weak_duality.
Qed.

(** Half-Half's expected matching is at least its primal value. *)
Theorem claim_7_holds : claim_7.
Proof.
  exact expected_size_ge_primal.
Qed.

(** α is well defined, and has the printed first values. *)
Theorem definition_8_holds : definition_8.
Proof.
  exact alpha_well_defined.
Qed.

(** In Case 1, β is not negative. *)
Theorem claim_10_holds : claim_10.
Proof.
  exact case_1_beta_nonneg.
Qed.

(** In Case 2, ΔP pays for raising both α to η. *)
Theorem claim_11_holds : claim_11.
Proof.
  exact case_2_paid.
Qed.

(** The values of α, and the feasibility of the dual update. *)
Theorem lemma_9_holds : lemma_9.
Proof.
  exact alpha_values_and_feasibility.
Qed.

(** Half-Half is η-competitive. *)
Theorem theorem_6_holds : theorem_6.
Proof.
  exact half_half_competitive.
Qed.

(** No randomised integral algorithm beats η. *)
Theorem theorem_5_holds : theorem_5.
Proof.
  exact nothing_beats_eta.
Qed.

(** Degree exactly 2 is as hard as degree at most 2. *)
Theorem lemma_3_holds : lemma_3.
Proof.
  exact exactly_two_is_as_hard.
Qed.

(** The optimal randomised integral ratio is η. *)
Theorem theorem_1_holds : theorem_1.
Proof.
  exact eta_is_optimal.
Qed.

(** No fractional algorithm beats 3/4. *)
Theorem theorem_12_holds : theorem_12.
Proof.
  exact nothing_beats_three_quarters.
Qed.

(** Water-Level is 3/4-competitive. *)
Theorem theorem_13_holds : theorem_13.
Proof.
  exact water_level_competitive.
Qed.

(** The optimal fractional ratio is 3/4. *)
Theorem theorem_2_holds : theorem_2.
Proof.
  exact three_quarters_is_optimal.
Qed.

(** Beyond the paper: Water-Level is Γ(d)-competitive. *)
Theorem fractional_degree_d_holds : fractional_degree_d.
Proof.
  exact water_level_reaches_gamma.
Qed.

(** Beyond the paper: no randomised integral algorithm reaches Γ(d). *)
Theorem integral_degree_d_holds : integral_degree_d.
Proof.
  exact nothing_reaches_gamma.
Qed.

(** Beyond the paper: the two best ratios differ, at every degree. *)
Theorem separation_holds : separation.
Proof.
  exact (ratios_differ water_level_reaches_gamma nothing_reaches_gamma).
Qed.

(** Beyond the paper: at degree 3, a level table's algorithm is 0.6817-competitive. *)
Theorem degree_3_algorithm_holds : degree_3_algorithm.
Proof.
  exact table_reaches_ratio.
Qed.

(** Beyond the paper: at degree 3, no randomised integral algorithm beats 0.684132. *)
Theorem degree_3_bound_holds : degree_3_bound.
Proof.
  exact nothing_beats_program.
Qed.

(** Beyond the paper: with a biased coin, Half-Half is η-competitive for all vertex weights. *)
Theorem vertex_weights_holds : vertex_weights.
Proof.
  exact biased_coin_keeps_eta.
Qed.

(** The values that the Python code computed are right. *)
Theorem values_hold :
  eta_enclosures_right /\ alpha_values_right /\
  primal_values_right /\ expected_sizes_right /\ poured_sizes_right /\
  any_degree_sizes_right /\ any_degree_alphas_right /\ bounds_right /\
  table_sizes_right /\ program_bounds_right /\
  weighted_splits_right /\ weighted_sizes_right.
Proof.
  split; [exact eta_enclosures_hold|].
  split; [exact alpha_values_hold|].
  split; [exact primal_values_hold|].
  split; [exact expected_sizes_hold|].
  split; [exact poured_sizes_hold|].
  split; [exact any_degree_sizes_hold|].
  split; [exact any_degree_alphas_hold|].
  split; [exact bounds_hold|].
  split; [exact table_sizes_hold|].
  split; [exact program_bounds_hold|].
  split; [exact weighted_splits_hold|].
  exact weighted_sizes_hold.
Qed.
