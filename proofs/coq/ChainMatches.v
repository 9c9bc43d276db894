(** * The chain plays as well as possible

    A gate of the chain that holds a 1 removes one: call that a match. (Chain.v defines gates, the
    chain and its loss.) This file shows that the chain cannot get more matches by acting otherwise.

    More ones give more matches, so it does not pay to remove more ones than one. More ones also
    give a larger loss, and every one is in the end either matched or lost. So a further one brings
    at most one further match, and it does not pay to pass a match up either. *)

Require Import Reals List Arith Lra Lia Permutation.
From Certify Require Import Spec Sums Deals Assignments Averages Bits GatePlacements Chain.
Import ListNotations.
Open Scope R_scope.

(** The expected number of matches in these gates, from the state x. *)
Fixpoint matches (gates : list (list nat)) (x : bits) : R :=
  match gates with
  | [] => 0
  | g :: rest => INR (Nat.min 1 (held g x)) + after_gate g (matches rest) x
  end.

(** ** More ones give more *)

(** The state x' has a 1 wherever x has. *)
Definition bits_le (x x' : bits) := forall c, x c = true -> x' c = true.

(** A function of the state rises if more ones never lower it. *)
Definition rises (f : bits -> R) := forall x x', bits_le x x' -> f x <= f x'.

(** With more ones in the state, a gate holds more. *)
Lemma held_le g x x' : bits_le x x' -> (held g x <= held g x')%nat.
Proof.
  intros more.
  apply INR_le.
  unfold held.
  rewrite !ones_as_sum.
  apply sum_le.
  intros c _.
  apply ind_le, more.
Qed.

(** Writing more ones into a state with more ones gives more ones. *)
Lemma assign_le g row y y' x x' : bits_le y y' -> bits_le x x' ->
  bits_le (assign g (map y row) x) (assign g (map y' row) x').
Proof.
  intros more_written more_kept c.
  unfold assign.
  generalize (place c g).
  induction row as [|v row IH]; intros [|i]; simpl; auto.
Qed.

(** One way to place K ones uniformly is to put them first, and then rotate at random. *)
Lemma spread_by_rotation g K f x : is_gate g -> (K <= length g)%nat ->
  let row := seq 0 (length g) in
  spread g K f x = average (deals row) (fun i => f (assign g (map (leading K) (rotated row i)) x)).
Proof.
  intros [_ short] room row.
  unfold row.
  rewrite (rotations_uniform (leading K) _ (fun T => f (assign g T x))).
  - now rewrite seq_length, ones_leading, Nat.min_l.
  - now rewrite seq_length.
Qed.

(** More ones in the gate, and more outside it, give a larger mean: compare the two sides at the
    same rotation. *)
Lemma spread_le g f K K' x x' : is_gate g -> rises f ->
  (K <= K' <= length g)%nat -> bits_le x x' -> spread g K f x <= spread g K' f x'.
Proof.
  intros gate f_rises more_inside more_outside.
  rewrite !(spread_by_rotation g _ f _ gate) by lia.
  apply avg_le.
  - apply average_averaging.
    rewrite deals_length, seq_length.
    apply gate.
  - intros i.
    apply f_rises, assign_le; [|exact more_outside].
    intros j.
    unfold leading.
    rewrite !Nat.ltb_lt.
    lia.
Qed.

(** So the mean of a rising function after a gate rises. *)
Lemma after_gate_rises g f : is_gate g -> rises f -> rises (after_gate g f).
Proof.
  intros gate f_rises x x' more.
  pose proof (held_le g x x' more) as holds_more.
  pose proof (held_le_length g x') as room.
  apply spread_le; auto.
  lia.
Qed.

(** More ones give more matches. *)
Lemma matches_rises gates : Forall is_gate gates -> rises (matches gates).
Proof.
  intros all_gates.
  induction all_gates as [|g rest gate _ IH]; intros x x' more; cbn [matches].
  - apply Rle_refl.
  - apply Rplus_le_compat.
    + now apply le_INR, Nat.min_le_compat_l, held_le.
    + now apply after_gate_rises.
Qed.

(** Adding the bit that dies keeps a function rising. *)
Lemma dying_rises g f : rises f -> rises (fun x => dying g x + f x).
Proof.
  intros f_rises x x' more.
  apply Rplus_le_compat.
  - apply ind_le, more.
  - now apply f_rises.
Qed.

(** More ones give a larger loss. *)
Lemma loss_rises gates : Forall is_gate gates -> rises (loss_from gates).
Proof.
  intros all_gates.
  induction all_gates as [|g rest gate _ IH]; cbn [loss_from].
  - intros x x' _.
    apply Rle_refl.
  - now apply after_gate_rises, dying_rises.
Qed.

(** ** Every one is matched or lost *)

(** The number of ones in some cells, as a real number. *)
Definition ones_in (cells : list nat) (x : bits) : R := sum (fun c => ind (x c)) cells.

(** The gates account for the living cells if, from any state, their matches and their loss add up
    to the ones in those cells. *)
Definition accounts_for (alive : list nat) (gates : list (list nat)) :=
  forall x, matches gates x + loss_from gates x = ones_in alive x.

(** Suppose that the later gates do so. If a gate leaves K ones, then these and the ones outside it
    are all matched later, or lost now or later. *)
Lemma spread_accounts g others rest K x :
  is_gate g -> (forall c, In c others -> ~ In c g) -> accounts_for (tl g ++ others) rest ->
  (K <= length g)%nat ->
  spread g K (matches rest) x + spread g K (fun y => dying g y + loss_from rest y) x
  = INR K + ones_in others x.
Proof.
  intros [distinct short] outside later room.
  pose proof (placements_averaging _ _ room) as mean.
  assert (any_state : forall y,
    matches rest y + (dying g y + loss_from rest y) = ones_in g y + ones_in others y).
  { intros y.
    specialize (later y).
    unfold ones_in, dying in *.
    rewrite sum_app in later.
    destruct g as [|first g]; simpl in *; [lia | lra]. }
  unfold spread.
  rewrite <- (avg_add mean), <- (avg_const mean (INR K + _)).
  apply average_ext.
  intros T placed.
  apply placement_shape in placed as [fits counted].
  rewrite any_state.
  unfold ones_in.
  f_equal.
  - now rewrite <- ones_as_sum, assign_all, counted.
  - apply sum_ext.
    intros c other.
    rewrite assign_out; auto.
Qed.

(** So gates that run account for their cells. *)
Lemma matched_or_lost d alive gates : runs d alive gates -> accounts_for alive gates.
Proof.
  intros running.
  induction running as [|alive g others rest gate _ parts outside _ IH]; intros x.
  - apply Rplus_0_r.
  - pose proof (held_le_length g x) as room.
    cbn [matches loss_from].
    unfold after_gate.
    rewrite Rplus_assoc, (spread_accounts g others) by (assumption || lia).
    rewrite <- Rplus_assoc, <- plus_INR.
    replace (Nat.min 1 (held g x) + (held g x - 1))%nat with (held g x) by lia.
    unfold held, ones_in.
    rewrite ones_as_sum, <- sum_app.
    now apply sum_rearranged.
Qed.

(** ** No other move is better *)

(** A match that leaves fewer ones in the gate, and no new ones, is no better than the chain's. *)
Lemma matching_no_better g rest x x' : is_gate g -> Forall is_gate rest ->
  bits_le x' x -> (held g x' < held g x)%nat ->
  1 + spread g (held g x') (matches rest) x' <= matches (g :: rest) x.
Proof.
  intros gate later_gates no_new fewer.
  pose proof (held_le_length g x) as room.
  cbn [matches].
  rewrite Nat.min_l by lia.
  apply Rplus_le_compat_l, spread_le; auto using matches_rises.
  lia.
Qed.

(** Nor is it better to keep all the ones: the loss is then no smaller. *)
Lemma passing_no_better d g others rest x :
  is_gate g -> (forall c, In c others -> ~ In c g) -> runs d (tl g ++ others) rest ->
  spread g (held g x) (matches rest) x <= matches (g :: rest) x.
Proof.
  intros gate outside running.
  pose proof (held_le_length g x) as room.
  pose proof (matched_or_lost _ _ _ running) as later.
  cbn [matches].
  unfold after_gate.
  set (K := held g x) in *.
  pose proof (spread_accounts g others rest K x gate outside later room) as if_passed.
  pose proof (spread_accounts g others rest (K - 1) x gate outside later ltac:(lia)) as if_matched.
  set (lost := fun y => dying g y + loss_from rest y) in *.
  assert (loses_more : spread g (K - 1) lost x <= spread g K lost x).
  { apply spread_le; [exact gate | | lia | easy].
    apply dying_rises, loss_rises, (runs_gates _ _ _ running). }
  assert (one_removed : INR K = INR (Nat.min 1 K) + INR (K - 1)).
  { rewrite <- plus_INR.
    f_equal.
    lia. }
  lra.
Qed.
