(** * Random pasts

    The adversary of Theorem 5 fixes its instance in advance, so when it chooses the next arrivals
    it knows the algorithm's past only in distribution. A prior is such a distribution. It is given
    by its mean, and its outcomes may remember more than the latest history. *)

Require Import Reals List Lra.
From Certify Require Import Spec Expectation.
Import ListNotations.
Open Scope R_scope.

(** A prior: outcomes, the history in each, and a mean that is monotone and additive. *)
Record prior := {
  outcome : Type;
  past : outcome -> history;
  mean : (outcome -> R) -> R;
  mean_le : forall f g, (forall x, f x <= g x) -> mean f <= mean g;
  mean_add : forall f g, mean (fun x => f x + g x) = mean f + mean g
}.

(** An inequality between means survives when the left side grows by no more than the right. *)
Lemma mean_shift P f g f' g' :
  mean P f <= mean P g -> (forall x, f' x - f x <= g' x - g x) -> mean P f' <= mean P g'.
Proof.
  intros known grows_less.
  enough (mean P f' + mean P g <= mean P g' + mean P f) as crossed by lra.
  rewrite <- !mean_add.
  apply mean_le.
  intros x.
  specialize (grows_less x).
  lra.
Qed.

(** One of two random variables has a mean that is at most that of their average. *)
Lemma mean_pick P f1 f2 average bound :
  (forall x, f1 x + f2 x = 2 * average x) -> mean P average <= bound ->
  mean P f1 <= bound \/ mean P f2 <= bound.
Proof.
  intros is_average bounded.
  enough (mean P f1 + mean P f2 <= mean P average + mean P average) as together by lra.
  rewrite <- !mean_add.
  apply mean_le.
  intros x.
  rewrite is_average.
  lra.
Qed.

(** The prior before any arrival: one outcome, with the empty history. *)
Definition at_start : prior := {|
  outcome := unit;
  past _ := [];
  mean f := f tt;
  mean_le f g smaller := smaller tt;
  mean_add f g := eq_refl
|}.

Section Play.

Variable A : algorithm.
Hypothesis A_online : online A.
Variables (P : prior) (G : instance).

(** The mean of f(x, h), where x is drawn from P, and h is the history once A has also played G. *)
Definition mean_after (f : outcome P * history -> R) : R :=
  mean P (fun x => expect A (past P x) G (fun h => f (x, h))).

(** It is monotone. *)
Lemma mean_after_le f g : (forall x, f x <= g x) -> mean_after f <= mean_after g.
Proof.
  intros smaller.
  apply mean_le.
  intros x.
  now apply (expect_le A A_online).
Qed.

(** It is additive. *)
Lemma mean_after_add f g : mean_after (fun x => f x + g x) = mean_after f + mean_after g.
Proof.
  unfold mean_after.
  rewrite <- mean_add.
  apply Rle_antisym.
  all: apply mean_le; intros x.
  all: rewrite expect_add; apply Rle_refl.
Qed.

(** So it is the mean of a prior: the prior after G. *)
Definition after : prior := {|
  outcome := outcome P * history;
  past := snd;
  mean := mean_after;
  mean_le := mean_after_le;
  mean_add := mean_after_add
|}.

End Play.
