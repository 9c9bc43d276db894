(** * Claim 7: Half-Half's expected matching is at least its primal value

    A single arrival may add less than ΔP in expectation, so the induction is on something stronger
    than the claim: for every set S, the chance that all of S is free is at most the product of the
    y over S. For single vertices, that says that i is matched with probability at least x(i). *)

Require Import Reals List Lra Lia.
From Certify Require Import Spec Generated Sums Products Instances Expectation Levels HalfHalf.
Import ListNotations.
Open Scope R_scope.

(** F(S), the chance that all of S is free after Half-Half has played G. *)
Definition chance_free (G : instance) (S : list nat) : R :=
  expect half_half [] G (fun h => all_free h S).

(** The invariant: F(S) ≤ Π y, for every set S. *)
Definition free_bounded (G : instance) (y : nat -> R) :=
  forall S, NoDup S -> chance_free G S <= product y S.

(** The invariant depends only on the values of y. *)
Lemma free_bounded_ext G y y' : (forall i, y i = y' i) -> free_bounded G y -> free_bounded G y'.
Proof.
  intros equal bounded S distinct.
  rewrite <- (product_ext y y'); auto.
Qed.

(** If the next arrival turns "S is free" into c times "S' is free" from every history, then it
    does so on average. *)
Lemma chance_free_snoc G a S c S' :
  (forall h, expect half_half h [a] (fun h' => all_free h' S) = c * all_free h S') ->
  chance_free (G ++ [a]) S = c * chance_free G S'.
Proof.
  intros from_each_history.
  unfold chance_free.
  rewrite expect_app, <- expect_scale.
  now apply expect_ext.
Qed.

(** An update does not change a product over vertices that are not neighbours. *)
Lemma product_update a new y rest :
  (forall i, In i a -> ~ In i rest) -> product (update a new y) rest = product y rest.
Proof.
  intros disjoint.
  apply product_ext.
  intros i in_rest.
  apply update_out.
  intros neighbour.
  now apply (disjoint i).
Qed.

(** ** The invariant survives each arrival *)

(** An arrival without neighbours changes nothing. *)
Lemma free_bounded_none G y : free_bounded G y -> free_bounded (G ++ [[]]) y.
Proof.
  intros bounded S distinct.
  rewrite chance_free_snoc with (c := 1) (S' := S).
  - rewrite Rmult_1_l.
    now apply bounded.
  - intros h.
    simpl.
    rewrite all_free_skip.
    ring.
Qed.

(** A lone neighbour is certainly matched afterwards, so its y may drop to 0. *)
Lemma free_bounded_single G y i : free_bounded G y -> free_bounded (G ++ [[i]]) (update [i] 0 y).
Proof.
  intros bounded S distinct.
  destruct (product_extract i S distinct) as (holds & rest & rest_distinct & outside & _ & splits).
  rewrite chance_free_snoc with (c := if holds then 0 else 1) (S' := rest).
  - rewrite splits, update_in by now left.
    rewrite product_update by now intros j [<- | []].
    specialize (bounded rest rest_distinct).
    destruct holds; lra.
  - intros h.
    rewrite <- (single_move h i holds rest outside).
    apply expect_ext.
    intros h'.
    apply splits.
Qed.

(** The recurrence for F at an arrival with two neighbours, when S splits into those neighbours
    that it holds and a rest. *)
Lemma chance_free_pair G i1 i2 S (holds1 holds2 : bool) rest :
  i1 <> i2 -> ~ In i1 rest -> ~ In i2 rest ->
  (forall f, product f S =
     (if holds1 then f i1 else 1) * ((if holds2 then f i2 else 1) * product f rest)) ->
  chance_free (G ++ [[i1; i2]]) S =
    match holds1, holds2 with
    | true, true => 0 * chance_free G rest
    | false, false => 1 * chance_free G rest
    | _, _ => 1/2 * chance_free G (i1 :: i2 :: rest)
    end.
Proof.
  intros different outside1 outside2 splits.
  pose proof (fun h => pair_move h i1 i2 holds1 holds2 rest different outside1 outside2) as move.
  destruct holds1, holds2.
  all: apply chance_free_snoc; intros h.
  all: rewrite (expect_ext _ _ _ _ _ (fun h' => splits (free h'))).
  all: apply (eq_trans (move h)).
  all: unfold all_free; simpl; ring.
Qed.

(** Two neighbours both take the y of the exported rule. *)
Lemma free_bounded_pair G y i1 i2 : i1 <> i2 -> (forall i, 0 <= y i) -> free_bounded G y ->
  free_bounded (G ++ [[i1; i2]]) (update [i1; i2] (half_half_free (y i1) (y i2)) y).
Proof.
  intros different y_nonneg bounded S distinct.
  destruct (product_extract_two i1 i2 S distinct)
    as (holds1 & holds2 & rest & rest_distinct & outside1 & outside2 & splits).
  rewrite chance_free_pair with (holds1 := holds1) (holds2 := holds2) (rest := rest) by assumption.
  rewrite splits, !update_in by (simpl; auto).
  rewrite product_update by now intros j [<- | [<- | []]].
  assert (with_both : chance_free G (i1 :: i2 :: rest) <= product y rest * y i1 * y i2).
  { replace (product y rest * y i1 * y i2) with (product y (i1 :: i2 :: rest)) by (simpl; ring).
    apply bounded.
    rewrite !NoDup_cons_iff, not_in_cons.
    auto. }
  destruct holds1, holds2.
  - (* S holds both. *)
    pose proof (Claim7.new_y _ _ (y_nonneg i1) (y_nonneg i2)) as new_nonneg.
    pose proof (Claim7.s_holds_both _ _ (product_nonneg y rest y_nonneg) new_nonneg) as holds_both.
    lra.
  - (* S holds the first. *)
    apply Claim7.s_holds_one in with_both.
    unfold half_half_free in *.
    lra.
  - (* S holds the second. *)
    apply Claim7.s_holds_one in with_both.
    unfold half_half_free in *.
    lra.
  - (* S holds neither. *)
    specialize (bounded rest rest_distinct).
    lra.
Qed.

(** So any arrival keeps the invariant for the y of the levels. *)
Lemma free_bounded_step G levels a : at_most_two a ->
  free_bounded G (fun i => y_of (levels i)) ->
  free_bounded (G ++ [a]) (update a (y_of (new_level levels a)) (fun i => y_of (levels i))).
Proof.
  intros [-> | [[i ->] | (i1 & i2 & -> & different)]]%degree_cases bounded.
  - now apply free_bounded_none.
  - rewrite new_level_single.
    now apply free_bounded_single.
  - rewrite new_level_pair.
    apply (free_bounded_pair G (fun i => y_of (levels i))); [exact different | | exact bounded].
    intros i.
    apply y_of_range.
Qed.

(** The invariant holds after every instance. *)
Lemma free_bounded_levels G : Forall at_most_two G ->
  free_bounded G (fun i => y_of (levels_after G i)).
Proof.
  intros allowed.
  apply arrivals_ind with (kind := at_most_two) (whole := G); [exact allowed | |].
  - intros S _.
    now apply Req_le, product_ext.
  - intros earlier a a_allowed _ bounded.
    apply (free_bounded_step _ _ a a_allowed) in bounded.
    revert bounded.
    apply free_bounded_ext.
    intros i.
    rewrite levels_after_snoc.
    symmetry.
    apply update_map.
Qed.

(** ** From single vertices to the matching *)

(** Each vertex is matched with probability at least x. *)
Lemma chance_matched G i : Forall at_most_two G ->
  x_of (levels_after G i) <= expect half_half [] G (fun h => 1 - free h i).
Proof.
  intros allowed.
  destruct (single_at_most_two i) as [distinct _].
  pose proof (free_bounded_levels G allowed [i] distinct) as rarely_free.
  rewrite (expect_ext _ _ _ (fun h => 1 + -1 * all_free h [i])).
  - rewrite (expect_shift _ half_half_online), expect_scale, x_of_y_of.
    fold (chance_free G [i]).
    simpl in rarely_free.
    lra.
  - intros h.
    unfold all_free.
    simpl.
    ring.
Qed.

(** Claim 7. *)
Theorem expected_size_ge_primal : claim_7.
Proof.
  intros G allowed.
  apply Rle_ge.
  apply Rle_trans with (expect half_half [] G (fun h => sum (fun i => 1 - free h i) (offline G))).
  - rewrite (expect_sum _ half_half_online).
    apply sum_le.
    intros i _.
    now apply chance_matched.
  - apply (expect_le _ half_half_online).
    intros h.
    apply matched_le_size, offline_distinct.
Qed.
