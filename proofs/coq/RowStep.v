(** * A row keeps the invariant, and pays

    Let the set S have the near part A, within the slots N of the row, and the far part F. Primes
    mean "after the arrival", and "mean" is the ideal mean, which a row does not change. The cover
    of A bounds the chance that S stays free, and each test's weight bounds its mean. So

        E'[X_S · H] ≤ y_F · mean(H) · (the weight of the cover of A).

    By the condition "product" that weight is at most y'_A, which gives the bound of the invariant.
    The case of a single slot and H = 1 gives the bound that the dual was checked with. *)

Require Import Qreals Reals List Arith Lra Permutation.
From Certify Require Import Sums Partners ListTests Assignments Averages Masses Bits.
From Certify Require Import TablePlay TableCheck TablePlans RowConditions TableConditions.
From Certify Require Import TableInvariant TableDual RowCover RowTests.
Import ListNotations.
Open Scope R_scope.

(** ** Near and far parts *)

(** The far part and the near part make up the set. *)
Lemma far_and_near N vs : NoDup N -> NoDup vs -> Permutation (without N vs ++ near_part N vs) vs.
Proof.
  intros N_distinct vs_distinct.
  apply NoDup_Permutation.
  - apply distinct_app; try now apply NoDup_filter.
    intros v [_ far]%in_without [near _]%in_near_part.
    contradiction.
  - exact vs_distinct.
  - intros v.
    rewrite in_app_iff, in_without, in_near_part.
    destruct (in_dec Nat.eq_dec v N); tauto.
Qed.

(** The order of the slots does not matter to y_S. *)
Lemma y_of_rearranged t st vs ws : Permutation vs ws -> y_of t st vs = y_of t st ws.
Proof.
  intros rearranged.
  unfold y_of.
  induction rearranged; simpl; try congruence.
  ring.
Qed.

(** The mask of a single slot of N holds that slot's position alone. *)
Lemma near_mask_single N v : NoDup N -> In v N ->
  near_mask N [v] = map (Nat.eqb (place v N)) (seq 0 (length N)).
Proof.
  intros distinct near.
  destruct (place_in v N near) as [in_range at_place].
  unfold near_mask.
  rewrite <- (map_nth_positions N) at 1.
  rewrite map_map.
  apply map_ext_in.
  intros i [_ i_in_range]%in_seq.
  destruct (mem_spec (nth i N 0%nat) [v]) as [[here | []] | elsewhere]; symmetry.
  - apply Nat.eqb_eq.
    rewrite (NoDup_nth N 0%nat) in distinct.
    apply distinct; [exact in_range | exact i_in_range | congruence].
  - apply Nat.eqb_neq.
    intros <-.
    apply elsewhere.
    now left.
Qed.

Section Step.

Context {t : table} {st : state} {N : list nat} {r : row} {E : (bits -> R) -> R}.
Hypothesis levels : levels_hold t.
Hypothesis played : row_played t st N r.
Hypothesis before : invariant t E st.
Local Notation st' := (advance st (Ordinary N r)).
Local Notation E' := (mean_after E st (Ordinary N r)).

(** ** The bound by the cover's weight *)

(** A cover's weight is the sum of its tests' weights, each times its coefficient. *)
Lemma cover_weight_by_tests A :
  Q2R (cover_weight t r A) = mean (cover r A) (fun u => Q2R (test_weight t r u)).
Proof.
  unfold cover_weight.
  rewrite Q2R_total.
  apply sum_ext.
  intros term _.
  apply Q2R_mult.
Qed.

(** From any bits x, the mean of X_S · H after the pick is at most X_F · H times the cover. *)
Lemma row_step_le vs H x : increasing (clean_in t st') H -> (forall x, 0 <= H x) ->
  mean (lottery st (Ordinary N r) x) (fun slots => all_free vs (take slots x) * H (take slots x))
  <= mean (cover r (near_mask N vs))
          (fun u => all_free (without N vs) x * H x * test_value t st N u x).
Proof.
  intros H_increasing H_nonneg.
  cbn [lottery].
  rewrite mean_image.
  apply Rle_trans with (mean (pick r (map x N)) (fun i => H x * all_free vs (take [nth i N O] x))).
  - (* H does not rise when a slot is taken. *)
    apply (avg_le (proper_averaging _ (pick_is_proper played x))).
    intros i.
    rewrite Rmult_comm.
    apply Rmult_le_compat_r; [apply ind_range|].
    apply H_increasing.
    intros v _.
    apply take_falls.
  - rewrite !mean_scale, (Rmult_comm _ (H x)), Rmult_assoc.
    apply Rmult_le_compat_l; [apply H_nonneg|].
    apply (stay_le_cover played).
Qed.

(** E'[X_S · H] ≤ y_F · mean(H) · (the weight of the cover of A). *)
Lemma row_bound vs H :
  NoDup vs -> (forall v, In v (without N vs) -> clean_in t st v = false) ->
  increasing (clean_in t st') H -> (forall x, 0 <= H x) ->
  E' (fun x => all_free vs x * H x)
  <= y_of t st (without N vs) * mean (ideal st) H * Q2R (cover_weight t r (near_mask N vs)).
Proof.
  intros distinct far_not_clean H_increasing H_nonneg.
  eapply Rle_trans.
  - apply (avg_le (true_averaging before)).
    intros x.
    now apply row_step_le.
  - rewrite (avg_mean (true_averaging before)), cover_weight_by_tests, <- mean_scale.
    apply mean_le; [apply (near_cover_nonneg played)|].
    intros term _.
    apply (test_bound played); try assumption.
    + now apply NoDup_filter.
    + now intros v inside%in_without.
Qed.

(** ** The invariant *)

(** The condition "product", on slots: the weight of the cover of A is at most y'_A. *)
Lemma cover_weight_le vs : Q2R (cover_weight t r (near_mask N vs)) <= y_of t st' (near_part N vs).
Proof.
  rewrite <- y_product_levels, <- select_near, (near_moved played).
  apply (cover_le_product (played_holds played)), (one_for_each played).
Qed.

(** The far part keeps its levels, so y'_S = y_F · y'_A. *)
Lemma y_after vs : NoDup vs ->
  y_of t st' vs = y_of t st (without N vs) * y_of t st' (near_part N vs).
Proof.
  intros distinct.
  rewrite <- (y_of_rearranged t st' _ _ (far_and_near N vs (played_distinct played) distinct)).
  rewrite y_of_app.
  f_equal.
  apply y_of_ext.
  intros v [_ far]%in_without.
  now apply (far_unmoved played).
Qed.

(** The bound on products holds after the row. *)
Theorem row_bounded : products_bounded t E' st'.
Proof.
  intros vs H distinct not_clean H_increasing H_nonneg.
  assert (far_not_clean : forall v, In v (without N vs) -> clean_in t st v = false).
  { intros v [inside far]%in_without.
    unfold clean_in.
    rewrite <- (far_unmoved played v far).
    now apply not_clean. }
  apply (Rle_trans _ _ _ (row_bound vs H distinct far_not_clean H_increasing H_nonneg)).
  apply Rle_trans with (y_of t st (without N vs) * mean (ideal st) H * y_of t st' (near_part N vs)).
  - apply Rmult_le_compat_l; [|apply cover_weight_le].
    apply Rmult_le_pos.
    + now apply y_of_nonneg.
    + destruct (ideal_negative before) as [ideal_avg _].
      now apply (avg_nonneg ideal_avg).
  - rewrite (y_after vs distinct).
    change (ideal st') with (ideal st).
    lra.
Qed.

(** Slots that are clean after the row have the levels and the law that they had before it. *)
Theorem row_listed : laws_listed t st'.
Proof.
  intros vs distinct short all_clean.
  rewrite (map_ext_in _ (level_of st)).
  - apply (ideal_listed before vs distinct short).
    intros v inside.
    now apply (clean_was_clean played), all_clean.
  - intros v inside.
    now apply (far_unmoved played), (clean_is_far played), all_clean.
Qed.

(** ** The dual *)

(** A slot of N is afterwards free with probability at most the weight of its own cover. *)
Lemma row_free_chance v :
  In v N -> free_chance E' v <= Q2R (cover_weight t r (near_mask N [v])).
Proof.
  intros near.
  assert (nothing_far : without N [v] = []).
  { simpl.
    now destruct (mem_spec v N). }
  assert (as_product : free_chance E' v = E' (fun x => all_free [v] x * 1)).
  { apply (avg_ext (true_averaging before)).
    intros x.
    apply mean_ext.
    intros slots.
    unfold all_free.
    simpl.
    destruct (take slots x v); ring. }
  rewrite as_product.
  eapply Rle_trans; [apply (row_bound [v] (fun _ => 1))|].
  - now repeat constructor.
  - now rewrite nothing_far.
  - intros x x' _.
    apply Rle_refl.
  - intros _.
    apply Rle_0_1.
  - destruct (ideal_negative before) as [ideal_avg _].
    rewrite nothing_far, (avg_const ideal_avg).
    change (y_of t st []) with 1.
    lra.
Qed.

(** That is the bound with which the row was checked. *)
Theorem row_pays : step_pays t N st st' E'.
Proof.
  apply pays_by_check with (m := fun i => cover_weight t r (only r i)).
  - exact (far_unmoved played).
  - rewrite (near_moved played), <- (suits_levels (played_at played)).
    exact (row_dual (played_holds played)).
  - intros v near.
    unfold only.
    rewrite (row_at_length (played_at played)).
    rewrite <- (near_mask_single N v (played_distinct played) near).
    now apply row_free_chance.
Qed.

End Step.
