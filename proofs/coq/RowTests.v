(** * A test's weight bounds its mean

    A test asks that some slots which are not clean be free, and that the clean slots meet some
    clauses. So its value is X_U · g, for a set U and a non-decreasing function g of clean bits.

    Let F be a set of slots outside N that are not clean, and let H read only clean slots outside N.
    The invariant, for the set F ∪ U and the function g · H, and then negative association give

        E[X_F · H · test] ≤ y_F · y_U · mean(g · H) ≤ y_F · mean(H) · (y_U · mean(g)),

    where "mean" is the ideal mean. The last factor is the test's weight. *)

Require Import Qreals Reals List Bool Lra.
From Certify Require Import Products ListTests Masks Averages Masses Bits.
From Certify Require Import TablePlay TableCheck TablePlans TableConditions TableInvariant RowCover.
Import ListNotations.
Open Scope R_scope.

(** ** Products and functions of bits *)

(** y_S is a product, so it splits with S. *)
Lemma y_of_app t st vs ws : y_of t st (vs ++ ws) = y_of t st vs * y_of t st ws.
Proof.
  unfold y_of.
  induction vs as [|v vs IH]; simpl.
  - ring.
  - rewrite IH.
    ring.
Qed.

(** The check computes y_S from the levels of S. *)
Lemma y_product_levels t st vs : Q2R (y_product t (map (level_of st) vs)) = y_of t st vs.
Proof.
  induction vs as [|v vs IH]; simpl.
  - apply Q2R_one.
  - now rewrite Q2R_mult, IH.
Qed.

(** Clauses on the slots vs that are met stay met when more of vs is free. *)
Lemma meets_increasing clauses vs (B : nat -> bool) :
  (forall v, In v vs -> B v = true) -> increasing B (fun x => ind (meets clauses (map x vs))).
Proof.
  intros within x x' below.
  apply ind_le.
  unfold meets.
  rewrite !all_iff.
  intros met clause inside.
  specialize (met clause inside).
  rewrite select_map, any_iff in met |- *.
  destruct met as (bit & in_clause & is_true).
  apply in_map_iff in in_clause as (v & <- & selected).
  exists (x' v).
  split.
  - now apply in_map.
  - apply below; [|exact is_true].
    apply within, (select_in _ _ _ selected).
Qed.

Section Test.

Context {t : table} {st : state} {N : list nat} {r : row}.
Hypothesis played : row_played t st N r.
Variable u : test.
Local Notation st' := (advance st (Ordinary N r)).

(** ** The two parts of a test *)

(** U: the slots that the test asks to be free. *)
Local Notation U := (select (fst u) (other_slots t st N)).

(** g: 1 if the clean slots meet the test's clauses, and else 0. *)
Let g (x : bits) : R := ind (meets (snd u) (map x (clean_slots t st N))).

(** The slots of U are in N, and are not clean. *)
Lemma in_asked v : In v U -> In v N /\ clean_in t st v = false.
Proof.
  intros other%select_in.
  apply filter_In in other.
  now rewrite negb_true_iff in other.
Qed.

(** The value of the test is X_U · g. *)
Lemma test_value_parts x : test_value t st N u x = all_free U x * g x.
Proof.
  unfold test_value, passes, is_subset, all_free, g.
  rewrite select_map, all_map.
  now rewrite <- ind_and.
Qed.

(** Its weight is y_U · mean(g). *)
Lemma test_weight_parts : Q2R (test_weight t r u) = y_of t st U * mean (ideal st) g.
Proof.
  unfold test_weight.
  rewrite Q2R_mult.
  f_equal.
  - rewrite (suits_levels (played_at played)), (at_other_slots played), select_map.
    apply y_product_levels.
  - rewrite Q2R_chance, (suits_law (played_at played)).
    unfold law_of.
    now rewrite mean_image.
Qed.

(** ** The bound *)

Variables (E : (bits -> R) -> R) (F : list nat) (H : bits -> R).
Hypothesis levels : levels_hold t.
Hypothesis before : invariant t E st.
Hypothesis F_distinct : NoDup F.
Hypothesis F_far : forall v, In v F -> ~ In v N.
Hypothesis F_not_clean : forall v, In v F -> clean_in t st v = false.
Hypothesis H_increasing : increasing (clean_in t st') H.
Hypothesis H_nonneg : forall x, 0 <= H x.

(** The product g · H is non-decreasing in the bits that were clean before the arrival. *)
Lemma joint_increasing : increasing (clean_in t st) (fun x => g x * H x).
Proof.
  intros x x' below.
  apply Rmult_le_compat.
  - apply ind_range.
  - apply H_nonneg.
  - apply (meets_increasing _ _ (clean_in t st)); [|exact below].
    now intros v inside%filter_In.
  - now apply (increasing_larger_block _ _ H (clean_was_clean played) H_increasing).
Qed.

(** So the invariant applies to it, with the set F ∪ U. *)
Lemma joint_bound :
  E (fun x => all_free (F ++ U) x * (g x * H x))
  <= y_of t st (F ++ U) * mean (ideal st) (fun x => g x * H x).
Proof.
  apply (true_bounded before).
  - apply distinct_app.
    + exact F_distinct.
    + apply select_distinct, NoDup_filter, (played_distinct played).
    + intros v far%F_far [near _]%in_asked.
      contradiction.
  - intros v [in_F | in_U]%in_app_iff.
    + now apply F_not_clean.
    + now apply in_asked.
  - exact joint_increasing.
  - intros x.
    apply Rmult_le_pos.
    + apply ind_range.
    + apply H_nonneg.
Qed.

(** As g reads only slots in N and H only slots outside it, negative association parts them. *)
Lemma joint_mean_le : mean (ideal st) (fun x => g x * H x) <= mean (ideal st) g * mean (ideal st) H.
Proof.
  destruct (ideal_negative before) as [_ is_associated].
  apply (is_associated (fun v => mem v N)).
  - apply meets_increasing.
    intros v [near _]%filter_In.
    now destruct (mem_spec v N).
  - apply increasing_larger_block with (2 := H_increasing).
    intros v far%(clean_is_far played).
    now destruct (mem_spec v N).
Qed.

(** E[X_F · H · test] ≤ y_F · mean(H) · (the test's weight). *)
Theorem test_bound :
  E (fun x => all_free F x * H x * test_value t st N u x)
  <= y_of t st F * mean (ideal st) H * Q2R (test_weight t r u).
Proof.
  rewrite (avg_ext (true_averaging before) _ (fun x => all_free (F ++ U) x * (g x * H x))).
  - apply (Rle_trans _ _ _ joint_bound).
    apply Rle_trans with (y_of t st (F ++ U) * (mean (ideal st) g * mean (ideal st) H)).
    + apply Rmult_le_compat_l.
      * now apply y_of_nonneg.
      * exact joint_mean_le.
    + rewrite y_of_app, test_weight_parts.
      lra.
  - intros x.
    rewrite test_value_parts.
    unfold all_free.
    rewrite all_app, ind_and.
    ring.
Qed.

End Test.
