(** * Expectation

    Two random variables on histories, the size of the matching and "vertex i is free", and the
    rules for [expect]: it is linear for any algorithm, and monotone for one that keeps the rules of
    the game. All are proved by induction on the arrivals that are still to come. *)

Require Import Reals List Lra.
From Certify Require Import Spec Sums.
Import ListNotations.
Open Scope R_scope.

(** ** Two random variables *)

(** The number of edges in the matching so far. *)
Definition size (h : history) : R := INR (length (taken h)).

(** The indicator of "i is free": 1 if it is, and 0 if it is matched. *)
Definition free (h : history) (i : nat) : R := if is_free h i then 1 else 0.

(** [is_free] says that a vertex is not taken. *)
Lemma is_free_iff h i : is_free h i = true <-> ~ In i (taken h).
Proof.
  unfold is_free.
  now destruct (in_dec Nat.eq_dec i (taken h)).
Qed.

(** An indicator is 0 or 1. *)
Lemma free_cases h i : free h i = 0 \/ free h i = 1.
Proof.
  unfold free.
  destruct (is_free h i); auto.
Qed.

(** So it lies between 0 and 1. *)
Lemma free_range h i : 0 <= free h i <= 1.
Proof.
  destruct (free_cases h i); lra.
Qed.

(** A vertex that has just been taken is not free. *)
Lemma free_take_same a i h : free ((a, Some i) :: h) i = 0.
Proof.
  unfold free, is_free.
  destruct (in_dec Nat.eq_dec i _) as [_ | not_taken].
  - reflexivity.
  - destruct not_taken.
    now left.
Qed.

(** Taking one vertex does not affect another. *)
Lemma free_take_other a i h other : i <> other -> free ((a, Some i) :: h) other = free h other.
Proof.
  intros different.
  unfold free, is_free.
  change (taken ((a, Some i) :: h)) with (i :: taken h).
  destruct (in_dec Nat.eq_dec other (i :: taken h)), (in_dec Nat.eq_dec other (taken h));
    simpl in *; tauto.
Qed.

(** An arrival that takes nothing affects no vertex. *)
Lemma free_skip a h i : free ((a, None) :: h) i = free h i.
Proof.
  reflexivity.
Qed.

(** A matched vertex never becomes free again. *)
Lemma free_falls a choice h i : free ((a, choice) :: h) i <= free h i.
Proof.
  destruct choice as [chosen|].
  - destruct (Nat.eq_dec chosen i) as [-> | different].
    + rewrite free_take_same.
      apply free_range.
    + rewrite free_take_other by exact different.
      lra.
  - rewrite free_skip.
    lra.
Qed.

(** Taking a vertex adds one edge. *)
Lemma size_take a i h : size ((a, Some i) :: h) = size h + 1.
Proof.
  apply S_INR.
Qed.

(** Taking nothing adds none. *)
Lemma size_skip a h : size ((a, None) :: h) = size h.
Proof.
  reflexivity.
Qed.

(** The matching has an edge for each matched vertex of a set. *)
Lemma matched_le_size h V : NoDup V -> sum (fun i => 1 - free h i) V <= size h.
Proof.
  intros distinct.
  set (matched := filter (fun i => negb (is_free h i)) V).
  replace (sum _ V) with (INR (length matched)).
  - apply le_INR, NoDup_incl_length; [now apply NoDup_filter|].
    intros i [_ not_free]%filter_In.
    unfold is_free in not_free.
    now destruct (in_dec Nat.eq_dec i (taken h)).
  - unfold matched.
    rewrite <- sum_indicator.
    apply sum_ext.
    intros i _.
    unfold free.
    destruct (is_free h i); simpl; lra.
Qed.

(** ** Rules that hold for any algorithm *)

(** To play two lists of arrivals is to play the first, and then the second. *)
Lemma expect_app A G1 G2 f h :
  expect A h (G1 ++ G2) f = expect A h G1 (fun h' => expect A h' G2 f).
Proof.
  revert h.
  induction G1 as [|a G1 IH]; intros h; simpl.
  - reflexivity.
  - apply sum_ext.
    intros lot _.
    now rewrite IH.
Qed.

(** Equal random variables have equal expectations. *)
Lemma expect_ext A G f g h : (forall h', f h' = g h') -> expect A h G f = expect A h G g.
Proof.
  intros equal.
  revert h.
  induction G as [|a G IH]; intros h; simpl.
  - apply equal.
  - apply sum_ext.
    intros lot _.
    now rewrite IH.
Qed.

(** Expectations add. *)
Lemma expect_add A G f g h :
  expect A h G (fun h' => f h' + g h') = expect A h G f + expect A h G g.
Proof.
  revert h.
  induction G as [|a G IH]; intros h; simpl.
  - reflexivity.
  - rewrite <- sum_add.
    apply sum_ext.
    intros lot _.
    rewrite IH.
    ring.
Qed.

(** A constant factor comes out of an expectation. *)
Lemma expect_scale A G c f h : expect A h G (fun h' => c * f h') = c * expect A h G f.
Proof.
  revert h.
  induction G as [|a G IH]; intros h; simpl.
  - reflexivity.
  - rewrite <- sum_scale.
    apply sum_ext.
    intros lot _.
    rewrite IH.
    ring.
Qed.

(** ** Rules that need the lotteries to be probability distributions *)

Section Online.

Variable A : algorithm.
Hypothesis A_online : online A.

(** The expectation of a constant is that constant. *)
Lemma expect_const G c h : expect A h G (fun _ => c) = c.
Proof.
  revert h.
  induction G as [|a G IH]; intros h; simpl.
  - reflexivity.
  - destruct (A_online h a) as [total_one _].
    rewrite (sum_ext _ (fun lot => fst lot * c)).
    + rewrite sum_scale_right, total_one.
      ring.
    + intros lot _.
      now rewrite IH.
Qed.

(** A constant term comes out of an expectation. *)
Lemma expect_shift G c f h : expect A h G (fun h' => c + f h') = c + expect A h G f.
Proof.
  now rewrite expect_add, expect_const.
Qed.

(** The expectation of a sum is the sum of the expectations. *)
Lemma expect_sum {X} G (f : history -> X -> R) l h :
  expect A h G (fun h' => sum (f h') l) = sum (fun x => expect A h G (fun h' => f h' x)) l.
Proof.
  induction l as [|x l IH]; simpl.
  - apply expect_const.
  - now rewrite expect_add, IH.
Qed.

(** Expectation is monotone. It is enough to compare f and g on the histories with a property
    that holds at the start and that no move can destroy. *)
Lemma expect_le_on (P : history -> Prop) G f g :
  (forall h move, P h -> P (move :: h)) ->
  (forall h, P h -> f h <= g h) ->
  forall h, P h -> expect A h G f <= expect A h G g.
Proof.
  intros lasting smaller.
  induction G as [|a G IH]; intros h holds; simpl.
  - now apply smaller.
  - apply sum_le.
    intros [p choice] possible.
    apply A_online in possible as [p_nonneg _].
    apply Rmult_le_compat_l; auto.
Qed.

(** A smaller random variable has a smaller expectation. *)
Lemma expect_le G f g h : (forall h', f h' <= g h') -> expect A h G f <= expect A h G g.
Proof.
  intros smaller.
  apply (expect_le_on (fun _ => True)); auto.
Qed.

(** A bound that holds after each legal answer to an arrival holds in expectation. *)
Lemma expect_one_arrival_le h a f bound :
  f ((a, None) :: h) <= bound ->
  (forall i, In i a -> free h i = 1 -> f ((a, Some i) :: h) <= bound) ->
  expect A h [a] f <= bound.
Proof.
  intros after_skip after_take.
  rewrite <- (expect_const [a] bound h).
  apply sum_le.
  intros [p choice] possible.
  apply A_online in possible as [p_nonneg legal].
  apply Rmult_le_compat_l; [exact p_nonneg|].
  destruct choice as [i|]; [|exact after_skip].
  destruct (legal i eq_refl) as [neighbour i_free%is_free_iff].
  apply (after_take i neighbour).
  unfold free.
  now rewrite i_free.
Qed.

End Online.
