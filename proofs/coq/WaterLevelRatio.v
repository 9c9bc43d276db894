(** * Theorem 13: Water-Level is 3/4-competitive

    A vertex with the load x holds α = x/2 while it is low (x ≤ 1/2), and α = x − 1/4 once it is
    high. Each neighbour of an arrival is low or high, and either the whole unit is poured or the
    neighbours are filled. In every case some β makes the step valid. So the amount poured always
    pays for a dual solution, and Claim 4 gives the ratio. *)

Require Import Reals List Lra.
From Certify Require Import Spec Generated Sums Instances Duals Pouring WaterLevel.
Import ListNotations.
Open Scope R_scope.

(** The dual value of a vertex with the load x, by the exported rules. *)
Definition alpha_of (x : R) : R := if Rle_dec x (1/2) then low_alpha x else high_alpha x.

(** The value of a low vertex. *)
Lemma alpha_of_low x : x <= 1/2 -> alpha_of x = low_alpha x.
Proof.
  unfold alpha_of.
  now destruct (Rle_dec x (1/2)).
Qed.

(** The value of a high vertex. At 1/2 the two rules agree. *)
Lemma alpha_of_high x : 1/2 <= x -> alpha_of x = high_alpha x.
Proof.
  unfold alpha_of, low_alpha, high_alpha.
  destruct (Rle_dec x (1/2)); lra.
Qed.

(** ** Two neighbours *)

(** Some β makes it a valid step to raise the loads x1 and x2 to [new]. *)
Definition pair_paid (x1 x2 new : R) := exists b,
  0 <= b /\ alpha_of x1 <= alpha_of new /\ alpha_of x2 <= alpha_of new /\
  alpha_of new + b >= 3/4 /\
  (new - x1) + (new - x2) >= (alpha_of new - alpha_of x1) + (alpha_of new - alpha_of x2) + b.

(** The obligations of a case say just that, once their terms are recognised as the new load, the
    old dual values, the sums of the old and of the new dual values, and the amount poured. *)
Lemma pair_paid_from {x1 x2 new load b alpha1 alpha2 old_alphas new_alphas gain} :
  1/2 <= load /\ 0 <= b /\ alpha1 <= high_alpha load /\ alpha2 <= high_alpha load /\
  dual_gain b old_alphas new_alphas <= gain /\
  3/4 <= edge_cover (high_alpha load) b /\ 3/4 <= edge_cover (high_alpha load) b /\ b <= 1 ->
  new = load -> alpha_of x1 = alpha1 -> alpha_of x2 = alpha2 ->
  old_alphas = alpha1 + alpha2 -> new_alphas = 2 * high_alpha load ->
  gain = (load - x1) + (load - x2) ->
  pair_paid x1 x2 new.
Proof.
  intros (ends_high & b_nonneg & rises1 & rises2 & pays & covered & _) -> <- <- -> -> ->.
  exists b.
  rewrite (alpha_of_high load ends_high).
  unfold dual_gain, edge_cover in *.
  lra.
Qed.

(** Recognising a term: it is a low or a high dual value, or an identity once the rules are
    written out. *)
Local Ltac same_value :=
  first
    [ now apply alpha_of_low
    | now apply alpha_of_high
    | unfold water_level_free, low_alpha, high_alpha; field ].

(** Both neighbours are low. *)
Lemma low_low_paid x1 x2 : 0 <= x1 <= 1/2 -> 0 <= x2 <= 1/2 ->
  pair_paid x1 x2 (shared_load x1 x2).
Proof.
  intros [from1 to1] [from2 to2].
  unfold shared_load.
  apply Rmax_case_strong.
  - intros filled.
    apply (pair_paid_from (Theorem13.low_low_filled x1 x2 from1 to1 from2 to2 filled));
      same_value.
  - intros poured.
    apply (pair_paid_from (Theorem13.low_low_poured x1 x2 from1 to1 from2 to2 poured));
      same_value.
Qed.

(** One neighbour is low, and the other high. *)
Lemma low_high_paid x1 x2 : 0 <= x1 <= 1/2 -> 1/2 <= x2 <= 1 ->
  pair_paid x1 x2 (shared_load x1 x2).
Proof.
  intros [from1 to1] [from2 to2].
  unfold shared_load.
  apply Rmax_case_strong.
  - intros filled.
    apply (pair_paid_from (Theorem13.low_high_filled x1 x2 from1 to1 from2 to2 filled));
      same_value.
  - intros poured.
    apply (pair_paid_from (Theorem13.low_high_poured x1 x2 from1 to1 from2 to2 poured));
      same_value.
Qed.

(** Both neighbours are high. *)
Lemma high_high_paid x1 x2 : 1/2 <= x1 <= 1 -> 1/2 <= x2 <= 1 ->
  pair_paid x1 x2 (shared_load x1 x2).
Proof.
  intros [from1 to1] [from2 to2].
  unfold shared_load.
  apply Rmax_case_strong.
  - intros filled.
    apply (pair_paid_from (Theorem13.high_high_filled x1 x2 from1 to1 from2 to2 filled));
      same_value.
  - intros poured.
    apply (pair_paid_from (Theorem13.high_high_poured x1 x2 from1 to1 from2 to2 poured));
      same_value.
Qed.

(** The order of the two neighbours does not matter. *)
Lemma pair_paid_comm x1 x2 :
  pair_paid x2 x1 (shared_load x2 x1) -> pair_paid x1 x2 (shared_load x1 x2).
Proof.
  replace (shared_load x2 x1) with (shared_load x1 x2).
  - intros [b conditions].
    exists b.
    lra.
  - unfold shared_load, water_level_free.
    do 2 f_equal.
    ring.
Qed.

(** So any two loads are paid for. *)
Lemma any_pair_paid x1 x2 : 0 <= x1 <= 1 -> 0 <= x2 <= 1 -> pair_paid x1 x2 (shared_load x1 x2).
Proof.
  intros range1 range2.
  destruct (Rle_or_lt x1 (1/2)) as [low1 | high1], (Rle_or_lt x2 (1/2)) as [low2 | high2].
  - apply low_low_paid; lra.
  - apply low_high_paid; lra.
  - apply pair_paid_comm, low_high_paid; lra.
  - apply high_high_paid; lra.
Qed.

(** ** One neighbour *)

(** Some β makes it a valid step to fill a vertex with the load x. *)
Lemma single_paid x : 0 <= x <= 1 -> exists b,
  0 <= b /\ alpha_of x <= alpha_of 1 /\ alpha_of 1 + b >= 3/4 /\
  1 - x >= (alpha_of 1 - alpha_of x) + b.
Proof.
  intros [nonneg at_most_one].
  destruct (Rle_or_lt x (1/2)) as [low | high%Rlt_le].
  - destruct (Theorem13.low x nonneg low) as (ends_high & b_nonneg & rises & pays & covered & _).
    exists (low_beta x).
    rewrite (alpha_of_high 1 ends_high), (alpha_of_low x low).
    unfold dual_gain, edge_cover, low_alpha, high_alpha in *.
    lra.
  - destruct (Theorem13.high x high at_most_one)
      as (ends_high & b_nonneg & rises & pays & covered & _).
    exists 0.
    rewrite (alpha_of_high 1 ends_high), (alpha_of_high x high).
    unfold dual_gain, edge_cover, high_alpha in *.
    lra.
Qed.

(** ** The induction *)

(** Every arrival has a valid step. *)
Lemma water_level_step x held a : at_most_two a ->
  (forall i, 0 <= x i <= 1) -> (forall i, held i = alpha_of (x i)) ->
  exists b, valid_step (3/4) a held (alpha_of (new_load x a)) b
              (sum (fun i => new_load x a - x i) a).
Proof.
  intros [-> | [[i ->] | (i1 & i2 & -> & _)]]%degree_cases in_range follows_load.
  - exists 0.
    apply valid_step_none.
  - destruct (single_paid (x i) (in_range i)) as [b conditions].
    exists b.
    rewrite new_load_single by apply in_range.
    apply valid_step_single; rewrite ?follows_load; simpl; lra.
  - destruct (any_pair_paid _ _ (in_range i1) (in_range i2)) as [b conditions].
    exists b.
    rewrite new_load_pair.
    apply valid_step_pair; rewrite ?follows_load; simpl; lra.
Qed.

(** The invariant after G: the loads are in range, and the amount poured pays for a dual solution
    whose α follow the loads. *)
Definition water_invariant (V : list nat) (G : instance) :=
  let x := loads_after water_level [] (fun _ => 0) G in
  (forall i, 0 <= x i <= 1) /\
  exists held, (forall i, held i = alpha_of (x i)) /\
    dual_solution (3/4) V G held (fractional_size water_level G).

(** It holds at the start. *)
Lemma water_invariant_start V : water_invariant V [].
Proof.
  split; simpl.
  - intros _.
    lra.
  - exists (fun _ => 0).
    split; [|apply dual_solution_start].
    intros _.
    rewrite alpha_of_low by lra.
    unfold low_alpha.
    ring.
Qed.

(** Every arrival keeps it. *)
Lemma water_invariant_step V G a : NoDup V -> at_most_two a -> incl a V ->
  water_invariant V G -> water_invariant V (G ++ [a]).
Proof.
  intros V_distinct allowed included (in_range & held & follows_load & solution).
  unfold water_invariant, fractional_size.
  rewrite loads_after_snoc, poured_snoc, water_level_pours.
  set (x := loads_after water_level [] (fun _ => 0) G) in *.
  split; [exact (loads_stay_in_range _ _ x a water_level_online allowed in_range)|].
  destruct (water_level_step x held a allowed in_range follows_load) as [b valid].
  exists (update a (alpha_of (new_load x a)) held).
  split.
  - intros i.
    rewrite water_level_update.
    unfold update.
    now destruct (in_dec Nat.eq_dec i a).
  - destruct allowed as [a_distinct _].
    now apply dual_solution_step with (b := b).
Qed.

(** Theorem 13. *)
Theorem water_level_competitive : theorem_13.
Proof.
  split; [exact water_level_online|].
  intros G M allowed is_matching.
  assert (at_the_end : water_invariant (offline G) G).
  { apply (arrivals_ind _ _ G allowed).
    - apply water_invariant_start.
    - intros earlier a.
      apply water_invariant_step, offline_distinct. }
  destruct at_the_end as (_ & held & _ & solution).
  exact (dual_solution_ratio _ G held _ M solution is_matching).
Qed.
