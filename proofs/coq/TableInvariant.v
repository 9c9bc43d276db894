(** * The invariant of a table's algorithm

    The true mean [E f] is the expectation of f(x) over the algorithm's coins, where x is the bits
    after the arrivals so far. The ideal mean is the mean of f under the state's ideal law.

    For a set S of slots, let X_S be 1 if all of S is free and else 0, and let y_S be the product of
    y over their levels. The heart of the invariant is

        E[X_S · H] ≤ y_S · (the ideal mean of H),

    for every set S of slots that are not clean, and every function H ≥ 0 of the clean bits that is
    non-decreasing. One function H is enough, because the ideal law is negatively associated: for
    such functions of disjoint sets of bits, the mean of the product is at most the product of the
    means.

    This file states the invariant, and draws two consequences. *)

Require Import QArith Reals List Arith Lia.
From Certify Require Import Spec Products ListTests Masks KeySort Averages Masses Bits Association.
From Certify Require Import TablePlay TableCheck TablePlans TableConditions.
Import ListNotations.
Open Scope R_scope.

(** ** The true mean *)

(** The true mean after the plan p, if it was E before. *)
Definition mean_after (E : (bits -> R) -> R) (st : state) (p : plan) (f : bits -> R) : R :=
  E (fun x => mean (lottery st p x) (fun slots => f (take slots x))).

(** An average of averages is an average. *)
Lemma mean_after_averaging E st p :
  averaging E -> (forall x, proper (lottery st p x) = true) -> averaging (mean_after E st p).
Proof.
  intros E_avg is_proper.
  pose proof (fun x => proper_averaging _ (is_proper x)) as lottery_avg.
  unfold mean_after.
  constructor.
  - intros f g smaller.
    apply (avg_le E_avg).
    intros x.
    now apply (avg_le (lottery_avg x)).
  - intros f g.
    rewrite <- (avg_add E_avg).
    apply (avg_ext E_avg).
    intros x.
    apply (avg_add (lottery_avg x)).
  - intros c f.
    rewrite <- (avg_scale E_avg).
    apply (avg_ext E_avg).
    intros x.
    apply mean_scale.
  - intros c.
    rewrite (avg_ext E_avg _ (fun _ => c)).
    + apply (avg_const E_avg).
    + intros x.
      apply (avg_const (lottery_avg x)).
Qed.

(** The probability that the slot v is free. *)
Definition free_chance (E : (bits -> R) -> R) (v : nat) : R := E (fun x => ind (x v)).

(** Taking a slot makes no set free that was not. *)
Lemma all_free_falls vs slots x : all_free vs (take slots x) <= all_free vs x.
Proof.
  apply ind_le.
  rewrite !all_iff.
  intros free_after v inside.
  now apply (take_falls slots), free_after.
Qed.

Section Table.

Variable t : table.

(** ** The invariant *)

(** y_S, for the set S of the slots vs. *)
Definition y_of (st : state) (vs : list nat) : R :=
  product (fun v => Q2R (y_at t (level_of st v))) vs.

(** E[X_S · H] ≤ y_S · (the ideal mean of H). *)
Definition products_bounded (E : (bits -> R) -> R) (st : state) := forall vs H,
  NoDup vs -> (forall v, In v vs -> clean_in t st v = false) ->
  increasing (clean_in t st) H -> (forall x, 0 <= H x) ->
  E (fun x => all_free vs x * H x) <= y_of st vs * mean (ideal st) H.

(** The law of any d or fewer clean slots is in the table's list. *)
Definition laws_listed (st : state) := forall vs,
  NoDup vs -> (length vs <= degree t)%nat -> (forall v, In v vs -> clean_in t st v = true) ->
  is_listed t (map (level_of st) vs) (law_of st vs).

(** What holds of the true mean and the state after every arrival. *)
Record invariant (E : (bits -> R) -> R) (st : state) : Prop := {
  true_averaging : averaging E;
  ideal_negative : negative (mean (ideal st));
  true_bounded : products_bounded E st;
  ideal_listed : laws_listed st;
  below_top : forall s, (level_of st s <= top_level t)%nat;
  dummies_at_top : forall s, (s < degree t)%nat -> level_of st s = top_level t
}.

(** y_S is not negative. *)
Lemma y_of_nonneg st vs : levels_hold t -> 0 <= y_of st vs.
Proof.
  intros levels.
  apply product_nonneg.
  intros v.
  apply (y_nonneg levels).
Qed.

(** y_S depends only on the levels of S. *)
Lemma y_of_ext st st' vs :
  (forall v, In v vs -> level_of st' v = level_of st v) -> y_of st' vs = y_of st vs.
Proof.
  intros same_levels.
  apply product_ext.
  intros v inside.
  now rewrite same_levels.
Qed.

(** ** Two consequences *)

Hypothesis t_holds : table_holds t.

(** A clean slot is free with probability at most y. The ideal law bounds that probability, and the
    check has compared each listed law of a single vertex with y. *)
Lemma clean_free_chance E st v :
  averaging E -> products_bounded E st -> laws_listed st -> clean_in t st v = true ->
  free_chance E v <= Q2R (y_at t (level_of st v)).
Proof.
  intros E_avg bounded all_listed v_clean.
  apply Rle_trans with (y_of st [] * mean (ideal st) (fun x => ind (x v))).
  - unfold free_chance.
    rewrite (avg_ext E_avg _ (fun x => 1 * ind (x v))) by (intros x; ring).
    apply (bounded []).
    + constructor.
    + intros w [].
    + intros x x' below.
      now apply ind_le, below.
    + intros x.
      apply ind_range.
  - assert (v_listed : is_listed t [level_of st v] (law_of st [v])).
    { apply (all_listed [v]).
      - now repeat constructor.
      - exact (degree_positive (table_levels t_holds)).
      - now intros w [<- | []]. }
    apply (table_singles t_holds) in v_listed.
    unfold law_of in v_listed.
    rewrite mean_image in v_listed.
    now rewrite Rmult_1_l.
Qed.

(** The algorithm is never stuck: if no special step is due, the table has a row. *)
Lemma row_exists E st a : let N := neighbours t st a in
  invariant E st -> at_most (degree t) a -> is_special t (map (level_of st) N) = false ->
  exists r, In r (rows t) /\ row_at t st N r.
Proof.
  intros N holds [distinct short] not_special.
  pose proof (neighbours_length t st a short : length N = degree t) as full.
  apply (table_cases t_holds).
  - unfold level_lists.
    rewrite <- full.
    apply in_tuples.
    intros s.
    pose proof (below_top _ _ holds s) as in_range.
    apply in_seq.
    lia.
  - apply sort_rising.
  - exact not_special.
  - rewrite filter_of_map.
    change (fun v => is_clean t (level_of st v)) with (clean_in t st).
    apply (ideal_listed _ _ holds).
    + now apply NoDup_filter, neighbours_distinct.
    + destruct (filter_short (clean_in t st) N) as [-> | fewer]; lia.
    + now intros v inside%filter_In.
Qed.

End Table.

Arguments true_averaging {t E st}.
Arguments ideal_negative {t E st}.
Arguments true_bounded {t E st}.
Arguments ideal_listed {t E st}.
Arguments below_top {t E st}.
Arguments dummies_at_top {t E st}.
