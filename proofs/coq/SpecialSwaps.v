(** * The trio and the split keep the ideal law negatively associated

    [swap u k v p] gives the slot u the constant bit k, and then exchanges the bits of u and v with
    probability p. Association.v shows that this keeps negative association. Here each special step
    on the slots a, b, c is shown to have the law of a few such swaps. *)

Require Import QArith Reals List Arith Lra FunctionalExtensionality.
From Certify Require Import Assignments Masses Bits Association TablePlay.
Import ListNotations.
Open Scope R_scope.

(** Three new values, spelt out. *)
Lemma assign_three {X} a b c (za zb zc : X) f v :
  assign [a; b; c] [za; zb; zc] f v
  = if (v =? a)%nat then za else if (v =? b)%nat then zb else if (v =? c)%nat then zc else f v.
Proof.
  unfold assign.
  simpl.
  now destruct (v =? a)%nat, (v =? b)%nat, (v =? c)%nat.
Qed.

(** Three slots without repeats differ in pairs. *)
Lemma three_differ (a b c : nat) : NoDup [a; b; c] -> a <> b /\ a <> c /\ b <> c.
Proof.
  rewrite !NoDup_cons_iff.
  simpl.
  intros distinct.
  repeat split; intros ->; tauto.
Qed.

Section Step.

Variables a b c : nat.
Hypothesis distinct : NoDup [a; b; c].

(** [put [za; zb; zc] x] is x with these three bits at a, b and c. *)
Local Notation put := (assign [a; b; c]).

(** The mean of f after the special step from the bits x, when c is at the level l. *)
Definition step_mean (l : nat) (f : bits -> R) (x : bits) : R :=
  mean (coin l) (fun m => f (put (bits_left l (x c) m) x)).

(** The ideal mean after the step is the old ideal mean of that. *)
Lemma ideal_after st f :
  mean (ideal (advance st (Special a b c))) f = mean (ideal st) (step_mean (level_of st c) f).
Proof.
  cbn [advance ideal].
  rewrite mean_bind.
  apply mean_ext.
  intros x.
  apply mean_image.
Qed.

(** ** Reading and writing the three bits *)

(** Proves that two expressions have the same bit at a slot, by asking which of a, b, c it is. *)
Local Ltac by_slot :=
  destruct (three_differ a b c distinct) as (a_not_b & a_not_c & b_not_c);
  unfold write;
  rewrite !assign_three;
  compare_vertices.

(** Any bits can be written with [put]. *)
Lemma put_same (x : bits) : put [x a; x b; x c] x = x.
Proof.
  extensionality v.
  by_slot.
Qed.

(** Reading a gives the first bit. *)
Lemma read_first (za zb zc : bool) x : put [za; zb; zc] x a = za.
Proof.
  by_slot.
Qed.

(** Reading b gives the second bit. *)
Lemma read_second (za zb zc : bool) x : put [za; zb; zc] x b = zb.
Proof.
  by_slot.
Qed.

(** Reading c gives the third bit. *)
Lemma read_third (za zb zc : bool) x : put [za; zb; zc] x c = zc.
Proof.
  by_slot.
Qed.

(** A second [put] undoes the first. *)
Lemma put_twice (za zb zc za' zb' zc' : bool) x :
  put [za; zb; zc] (put [za'; zb'; zc'] x) = put [za; zb; zc] x.
Proof.
  extensionality v.
  by_slot.
Qed.

(** Writing to a changes the first bit. *)
Lemma write_first z za zb zc x : write a z (put [za; zb; zc] x) = put [z; zb; zc] x.
Proof.
  extensionality v.
  by_slot.
Qed.

(** Writing to b changes the second. *)
Lemma write_second z za zb zc x : write b z (put [za; zb; zc] x) = put [za; z; zc] x.
Proof.
  extensionality v.
  by_slot.
Qed.

(** Writing to c changes the third. *)
Lemma write_third z za zb zc x : write c z (put [za; zb; zc] x) = put [za; zb; z] x.
Proof.
  extensionality v.
  by_slot.
Qed.

(** Carries out all the reads and writes, until each outcome is a single [put]. *)
Local Ltac carry_out :=
  repeat first [ rewrite write_first | rewrite write_second | rewrite write_third
               | rewrite read_first | rewrite read_second | rewrite read_third
               | rewrite put_twice ].

(** ** The swaps *)

(** The trio: let a be matched. Let b be free, and exchange it with a with probability 2/3. Let c be
    free, and exchange it with b with probability 1/2. *)
Lemma trio_by_swaps D f :
  mean D (step_mean 0 f)
  = swap c true b (1/2) (swap b true a (2/3) (swap a false b 0 (mean D))) f.
Proof.
  apply mean_ext.
  intros x.
  rewrite <- (put_same x).
  unfold step_mean, mean, Q2R.
  cbn - [assign write].
  carry_out.
  lra.
Qed.

(** The split: let a be matched, and exchange it with c with probability 1/6. Let b be free, and
    exchange it with a with probability 1/2. *)
Lemma split_by_swaps l D f :
  mean D (step_mean (S l) f) = swap b true a (1/2) (swap a false c (1/6) (mean D)) f.
Proof.
  apply mean_ext.
  intros x.
  rewrite <- (put_same x).
  unfold step_mean, mean, Q2R.
  cbn - [assign write].
  carry_out.
  lra.
Qed.

(** So both steps keep the ideal law negatively associated. *)
Theorem special_negative st :
  negative (mean (ideal st)) -> negative (mean (ideal (advance st (Special a b c)))).
Proof.
  intros before.
  rewrite (functional_extensionality _ _ (ideal_after st)).
  destruct (level_of st c) as [|l].
  - rewrite (functional_extensionality _ _ (trio_by_swaps (ideal st))).
    do 3 (apply swap_negative; [lra|]).
    exact before.
  - rewrite (functional_extensionality _ _ (split_by_swaps l (ideal st))).
    do 2 (apply swap_negative; [lra|]).
    exact before.
Qed.

End Step.
