(** * Under a sound guide, the expected weight is at least the primal value

    This is Claim 7 with a biased coin, and it has the same proof: for every set S, the chance that
    all of S is free is at most the product of the y over S. For single vertices, that says that i
    is matched with probability at least 1 − y(i). So the expected weight is at least
    P = Σ w·(1 − y). The new y of two neighbours need only have a + b ≥ y_u·y_v. *)

Require Import Bool Reals List Lra.
From Certify Require Import Spec Sums Products Instances Expectation HalfHalf BiasedCoin.
Import ListNotations.
Open Scope R_scope.

(** Two random variables need only agree on the histories that hold the arrivals played. *)
Lemma expect_ext_played A G f g h :
  (forall h', map fst h' = rev G ++ map fst h -> f h' = g h') -> expect A h G f = expect A h G g.
Proof.
  revert h.
  induction G as [|a G IH]; intros h equal; simpl.
  - now apply equal.
  - apply sum_ext.
    intros lot _.
    f_equal.
    apply IH.
    intros h' played.
    apply equal.
    simpl.
    now rewrite <- app_assoc.
Qed.

(** The matching weighs at least as much as the matched vertices of a set. *)
Lemma matched_le_weight w h V : (forall i, 0 <= w i) -> NoDup V ->
  sum (fun i => w i * (1 - free h i)) V <= sum w (taken h).
Proof.
  intros w_nonneg distinct.
  replace (sum _ V) with (sum w (filter (fun i => negb (is_free h i)) V)).
  - apply sum_subset_le; [exact w_nonneg | now apply NoDup_filter |].
    intros i [_ not_free]%filter_In.
    unfold is_free in not_free.
    now destruct (in_dec Nat.eq_dec i (taken h)).
  - clear distinct.
    unfold free.
    induction V as [|i V IH]; simpl.
    + reflexivity.
    + destruct (is_free h i); simpl; lra.
Qed.

Section Guide.

Variable y : guide.
Hypothesis y_sound : sound_guide y.

(** F(S), the chance that all of S is free after the arrivals [past], newest first. *)
Definition guided_chance (past : list arrival) (S : list nat) : R :=
  expect (guided y) [] (rev past) (fun h => all_free h S).

(** The invariant: F(S) ≤ Π y, for every set S. *)
Definition guide_bounds (past : list arrival) :=
  forall S, NoDup S -> guided_chance past S <= product (y past) S.

(** If the next arrival turns "S is free" into c times "S' is free" from every history that can
    occur, then it does so on average. *)
Lemma guided_chance_next past a S c S' :
  (forall h, map fst h = past ->
     expect (guided y) h [a] (fun h' => all_free h' S) = c * all_free h S') ->
  guided_chance (a :: past) S = c * guided_chance past S'.
Proof.
  intros from_each_history.
  unfold guided_chance.
  cbn [rev].
  rewrite expect_app, <- expect_scale.
  apply expect_ext_played.
  intros h.
  rewrite rev_involutive, app_nil_r.
  apply from_each_history.
Qed.

(** An arrival does not change a product of y over vertices that are not its neighbours. *)
Lemma guide_product_local past a rest :
  (forall i, In i a -> ~ In i rest) -> product (y (a :: past)) rest = product (y past) rest.
Proof.
  intros disjoint.
  destruct y_sound as (_ & _ & y_local & _).
  apply product_ext.
  intros i in_rest.
  apply y_local.
  intros neighbour.
  now apply (disjoint i).
Qed.

(** ** The invariant survives each arrival *)

(** An arrival without neighbours changes nothing. *)
Lemma guide_bounds_none past : guide_bounds past -> guide_bounds ([] :: past).
Proof.
  intros bounded S distinct.
  rewrite guided_chance_next with (c := 1) (S' := S).
  - rewrite Rmult_1_l, guide_product_local by contradiction.
    now apply bounded.
  - intros h _.
    simpl.
    rewrite all_free_skip.
    ring.
Qed.

(** A lone neighbour is certainly matched afterwards, so any y ≥ 0 will do for it. *)
Lemma guide_bounds_single past u : guide_bounds past -> guide_bounds ([u] :: past).
Proof.
  intros bounded S distinct.
  destruct y_sound as (_ & y_nonneg & _).
  destruct (product_extract u S distinct) as (holds & rest & rest_distinct & outside & _ & splits).
  rewrite guided_chance_next with (c := if holds then 0 else 1) (S' := rest).
  - destruct holds.
    + rewrite Rmult_0_l.
      now apply product_nonneg.
    + rewrite splits, !Rmult_1_l, guide_product_local by now intros i [<- | []].
      now apply bounded.
  - intros h _.
    rewrite <- (single_move h u holds rest outside).
    rewrite (expect_ext _ _ _ _ _ (fun h' => splits (free h'))).
    cbn [expect].
    now rewrite guided_single.
Qed.

(** A set that holds one of two neighbours has its F ≤ m·Π multiplied by one side of the coin. *)
Lemma coin_side_bound side F m others new :
  0 <= side -> 0 <= others -> F <= m * others -> m * side <= new -> side * F <= new * others.
Proof.
  intros side_nonneg others_nonneg before part.
  apply (Rmult_le_compat_l side _ _ side_nonneg) in before.
  apply (Rmult_le_compat_l others _ _ others_nonneg) in part.
  lra.
Qed.

(** With two neighbours, the coin cuts y_u·y_v into parts that their new y cover. *)
Lemma guide_bounds_pair past u v : u <> v -> guide_bounds past -> guide_bounds ([u; v] :: past).
Proof.
  intros different bounded S distinct.
  destruct y_sound as (_ & y_nonneg & _ & y_pair).
  destruct (product_extract_two u v S distinct)
    as (holds1 & holds2 & rest & rest_distinct & outside1 & outside2 & splits).
  rewrite splits, guide_product_local by now intros i [<- | [<- | []]].
  set (a := y ([u; v] :: past) u).
  set (b := y ([u; v] :: past) v).
  rewrite guided_chance_next with (c := stays_free_factor (biased_coin a b) holds1 holds2)
                                  (S' := if holds1 || holds2 then u :: v :: rest else rest).
  2: { intros h <-.
       rewrite (expect_ext _ _ _ _ _ (fun h' => splits (free h'))).
       now apply guided_pair_move. }
  assert (with_both :
    guided_chance past (u :: v :: rest) <= y past u * y past v * product (y past) rest).
  { rewrite Rmult_assoc.
    apply (bounded (u :: v :: rest)).
    rewrite !NoDup_cons_iff, not_in_cons.
    auto. }
  pose proof (product_nonneg _ rest (y_nonneg past)) as rest_nonneg.
  pose proof (biased_coin_range a b (y_nonneg _ _) (y_nonneg _ _)) as probability.
  destruct (biased_coin_parts a b _ (y_nonneg _ _) (y_nonneg _ _) (y_pair past u v different))
    as [first_part second_part].
  destruct holds1, holds2; simpl; rewrite ?Rmult_1_l.
  - (* S holds both. *)
    rewrite Rmult_0_l.
    now repeat (apply Rmult_le_pos; [apply y_nonneg|]).
  - (* S holds the first. *)
    now apply coin_side_bound with (m := y past u * y past v).
  - (* S holds the second. *)
    apply coin_side_bound with (m := y past u * y past v); lra.
  - (* S holds neither. *)
    now apply bounded.
Qed.

(** The invariant holds after every instance. *)
Lemma guide_bounds_always past : Forall at_most_two past -> guide_bounds past.
Proof.
  induction 1 as [|a past allowed _ IH].
  - intros S _.
    destruct y_sound as [y_start _].
    apply Req_le, product_ext.
    intros i _.
    now rewrite y_start.
  - destruct (degree_cases a allowed) as [-> | [[u ->] | (u & v & -> & different)]].
    + now apply guide_bounds_none.
    + now apply guide_bounds_single.
    + now apply guide_bounds_pair.
Qed.

(** ** From single vertices to the matching *)

(** Each vertex is matched with probability at least 1 − y. *)
Lemma guided_chance_matched G i : Forall at_most_two G ->
  1 - y (rev G) i <= expect (guided y) [] G (fun h => 1 - free h i).
Proof.
  intros allowed%Forall_rev.
  destruct (single_at_most_two i) as [distinct _].
  pose proof (guide_bounds_always (rev G) allowed [i] distinct) as rarely_free.
  unfold guided_chance in rarely_free.
  rewrite rev_involutive in rarely_free.
  rewrite (expect_ext _ _ _ (fun h => 1 + -1 * all_free h [i])).
  - rewrite (expect_shift _ (guided_online y y_sound)), expect_scale.
    simpl in rarely_free.
    lra.
  - intros h.
    unfold all_free.
    simpl.
    ring.
Qed.

(** The expected weight is at least P. *)
Theorem expected_weight_ge_primal w G : (forall i, 0 < w i) -> Forall at_most_two G ->
  expected_weight w (guided y) G >= sum (fun i => w i * (1 - y (rev G) i)) (offline G).
Proof.
  intros w_positive allowed.
  pose proof (fun i => Rlt_le _ _ (w_positive i)) as w_nonneg.
  pose proof (guided_online y y_sound) as is_online.
  apply Rle_ge, Rle_trans
    with (expect (guided y) [] G (fun h => sum (fun i => w i * (1 - free h i)) (offline G))).
  - rewrite (expect_sum _ is_online).
    apply sum_le.
    intros i _.
    rewrite expect_scale.
    now apply Rmult_le_compat_l, guided_chance_matched.
  - apply (expect_le _ is_online).
    intros h.
    now apply matched_le_weight, offline_distinct.
Qed.

End Guide.
