(** * The guide that a split makes

    [y_after] applies a split at each arrival with two neighbours. It may hold its y in any type:
    as real numbers, or as integers that stand for real numbers. Either way it reads only the
    weights seen so far. If the split stays within ε of the balance point, and is even between equal
    weights, then its guide extends Half-Half with any ratio from 0 to η − ε. *)

Require Import Arith Reals List.
From Certify Require Import Spec Balance BiasedCoin WeightedDuals NearBalance.
Import ListNotations.
Open Scope R_scope.

Section Split.

Variables (X : Type) (zero one : X) (split : split_rule X).

(** The y as they are held, for given weights. *)
Local Notation held := (y_after zero one split).

(** ** Any split *)

(** Only the neighbours' y change. *)
Lemma y_after_local w past a i : ~ In i a -> held w (a :: past) i = held w past i.
Proof.
  intros outside.
  destruct a as [|u [|v [|third more]]]; simpl in *; try reflexivity.
  - destruct (Nat.eq_dec i u); intuition congruence.
  - destruct (Nat.eq_dec i u), (Nat.eq_dec i v); intuition congruence.
Qed.

(** A lone neighbour gets [zero]. *)
Lemma y_after_single w past u : held w ([u] :: past) u = zero.
Proof.
  simpl.
  now destruct (Nat.eq_dec u u).
Qed.

(** Two neighbours get the two parts of the split. *)
Lemma y_after_pair w past u v : u <> v ->
  split (w u) (w v) (held w past u) (held w past v)
  = (held w ([u; v] :: past) u, held w ([u; v] :: past) v).
Proof.
  intros different.
  simpl.
  destruct (Nat.eq_dec u u), (Nat.eq_dec v u), (Nat.eq_dec v v); try congruence.
  apply surjective_pairing.
Qed.

(** The y depend only on the weights seen so far. *)
Lemma y_after_seen w w' past :
  (forall i, In i (concat past) -> w i = w' i) -> forall i, held w past i = held w' past i.
Proof.
  induction past as [|a past IH]; intros same_weights i.
  - reflexivity.
  - assert (same_before : forall j, held w past j = held w' past j).
    { apply IH.
      intros j seen.
      apply same_weights, in_or_app.
      now right. }
    destruct a as [|u [|v [|third more]]]; simpl; rewrite ?same_before; try reflexivity.
    now rewrite (same_weights u), (same_weights v) by (simpl; auto).
Qed.

(** ** A split near the balance point *)

(** Each [valid] member of X stands for a real number between 0 and 1, its [value]. *)
Variables (valid : X -> Prop) (value : X -> R).
Hypotheses (zero_valid : valid zero) (one_valid : valid one).
Hypotheses (zero_value : value zero = 0) (one_value : value one = 1).
Hypothesis value_range : forall x, valid x -> 0 <= value x <= 1.

Variables (s : R -> R) (eps : R).

(** From valid y, the split makes valid y, near the balance point and equal for equal weights. *)
Definition splits_near := forall w1 w2 y1 y2 a b,
  0 < w1 -> 0 < w2 -> valid y1 -> valid y2 -> split w1 w2 y1 y2 = (a, b) ->
  valid a /\ valid b /\ (w1 = w2 -> a = b) /\
  near_balance s eps w1 w2 (value y1) (value y2) (value a) (value b).

Hypothesis split_near : splits_near.

(** The guide: the y as real numbers. *)
Definition split_guide (w : vertex_weight) : guide := fun past i => value (held w past i).

(** All y stay valid. *)
Lemma y_after_valid w : (forall i, 0 < w i) -> forall past i, valid (held w past i).
Proof.
  intros w_positive.
  induction past as [|a past IH]; intros i; [exact one_valid|].
  destruct a as [|u [|v [|third more]]]; simpl; try apply IH.
  - now destruct (Nat.eq_dec i u).
  - destruct (split (w u) (w v) (held w past u) (held w past v)) as [a b] eqn:parts.
    apply split_near in parts as (a_valid & b_valid & _); auto.
    now destruct (Nat.eq_dec i u), (Nat.eq_dec i v).
Qed.

(** So at every arrival with two neighbours, the split does as it promises. *)
Lemma split_guide_pair w past u v : (forall i, 0 < w i) -> u <> v ->
  let old := split_guide w past in
  let new := split_guide w ([u; v] :: past) in
  (w u = w v -> new u = new v) /\
  near_balance s eps (w u) (w v) (old u) (old v) (new u) (new v).
Proof.
  intros w_positive different.
  pose proof (y_after_pair w past u v different) as parts.
  apply split_near in parts as (_ & _ & even & near); auto using y_after_valid.
  split.
  - intros tie.
    exact (f_equal value (even tie)).
  - exact near.
Qed.

(** The guide is sound. *)
Lemma split_guide_sound w : (forall i, 0 < w i) -> sound_guide (split_guide w).
Proof.
  intros w_positive.
  repeat split.
  - intros i.
    exact one_value.
  - intros past i.
    now apply value_range, y_after_valid.
  - intros past a i outside.
    unfold split_guide.
    now rewrite y_after_local.
  - intros past u v different.
    now destruct (split_guide_pair w past u v w_positive different) as (_ & _ & _ & total & _).
Qed.

(** It is a guide of the kind that NearBalance.v asks for. *)
Lemma split_guide_near w : (forall i, 0 < w i) -> near_guide s eps w (split_guide w).
Proof.
  intros w_positive.
  split.
  - now apply split_guide_sound.
  - intros past i.
    now apply value_range, y_after_valid.
  - intros past u.
    unfold split_guide.
    now rewrite y_after_single.
  - intros past u v different.
    now apply split_guide_pair.
Qed.

(** So it extends Half-Half. *)
Theorem split_extends_half_half r :
  is_s s -> 0 <= eps -> 0 <= r <= 1 - s 1 - eps -> extends_half_half split_guide r.
Proof.
  intros s_limit eps_nonneg r_range.
  split.
  - intros w w' h a same_weights.
    apply guided_ext.
    intros i.
    now apply (f_equal value), y_after_seen.
  - intros w w_positive.
    pose proof (split_guide_sound w w_positive) as is_sound.
    assert (steps_pass : no_step_fails w (split_guide w) r).
    { apply (near_guide_never_fails s eps); auto using split_guide_near. }
    split; [exact is_sound|].
    split; [exact steps_pass|].
    split; [now apply guided_online|].
    split; [|now apply passing_steps_competitive].
    apply guided_fair.
    intros past u v different.
    now apply split_guide_pair.
Qed.

End Split.
