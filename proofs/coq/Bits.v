(** * Which vertices are free, as bits

    Each vertex has a bit, which is true while the vertex is free. This file has the two ways to
    change the bits: write one of them, or take the first free vertex of a list.

    A block is a set of vertices, given by its test. A function of the bits is increasing on a block
    if it reads no bit outside the block, and does not fall when a bit turns from false to true. *)

Require Import Arith Reals List.
From Certify Require Import ListTests Averages.
Open Scope R_scope.

(** For each vertex, whether it is free. *)
Definition bits := nat -> bool.

(** The indicator of "all the vertices vs are free". *)
Definition all_free (vs : list nat) (x : bits) : R := ind (all x vs).

(** ** Changing the bits *)

(** The bits x, except that u has the bit z. *)
Definition write (u : nat) (z : bool) (x : bits) : bits :=
  fun v => if (v =? u)%nat then z else x v.

(** The vertex that is written has the new bit. *)
Lemma write_here u z x : write u z x u = z.
Proof.
  unfold write.
  now rewrite Nat.eqb_refl.
Qed.

(** Any other vertex keeps its bit. *)
Lemma write_elsewhere u z x v : v <> u -> write u z x v = x v.
Proof.
  intros different.
  unfold write.
  now destruct (Nat.eqb_spec v u).
Qed.

(** Argue by cases on each test "a =? b" in the goal, and close the cases that follow from the
    equalities and inequalities alone. *)
Ltac compare_vertices :=
  repeat match goal with
  | |- context [(?a =? ?b)%nat] => destruct (Nat.eqb_spec a b); subst; try congruence
  end.

(** The bits after the first free vertex among the [slots] is taken. If none is free, they stay. *)
Definition take (slots : list nat) (x : bits) : bits :=
  match find x slots with
  | Some s => write s false x
  | None => x
  end.

(** A vertex that is free afterwards was free before. *)
Lemma take_falls slots x v : take slots x v = true -> x v = true.
Proof.
  unfold take, write.
  intros free_after.
  destruct (find x slots) as [chosen|].
  - destruct (v =? chosen)%nat.
    + discriminate.
    + exact free_after.
  - exact free_after.
Qed.

(** ** Increasing functions *)

(** f reads only the bits in the block B, and is non-decreasing in them. *)
Definition increasing (B : nat -> bool) (f : bits -> R) :=
  forall x x' : bits, (forall v, B v = true -> x v = true -> x' v = true) -> f x <= f x'.

(** Bits that agree on the block give the same value. *)
Lemma increasing_agree B f (x x' : bits) :
  increasing B f -> (forall v, B v = true -> x v = x' v) -> f x = f x'.
Proof.
  intros f_increasing agree.
  apply Rle_antisym.
  - apply f_increasing.
    intros v inside.
    now rewrite (agree v inside).
  - apply f_increasing.
    intros v inside.
    now rewrite (agree v inside).
Qed.

(** So a write outside the block goes unnoticed. *)
Lemma increasing_ignores B f u z x : increasing B f -> B u = false -> f (write u z x) = f x.
Proof.
  intros f_increasing u_outside.
  apply (increasing_agree B); [exact f_increasing|].
  intros v inside.
  apply write_elsewhere.
  congruence.
Qed.

(** To write a larger bit gives a value that is at least as large. *)
Lemma increasing_in_bit B f u (z z' : bool) x :
  increasing B f -> (z = true -> z' = true) -> f (write u z x) <= f (write u z' x).
Proof.
  intros f_increasing larger.
  apply f_increasing.
  intros v _.
  unfold write.
  now destruct (v =? u)%nat.
Qed.

(** A function is still increasing when one of its bits is held constant. *)
Lemma increasing_held B f u z : increasing B f -> increasing B (fun x => f (write u z x)).
Proof.
  intros f_increasing x x' below.
  apply f_increasing.
  intros v inside.
  unfold write.
  destruct (v =? u)%nat.
  - trivial.
  - now apply below.
Qed.

(** It is also increasing on any larger block. *)
Lemma increasing_larger_block (B B' : nat -> bool) f :
  (forall v, B v = true -> B' v = true) -> increasing B f -> increasing B' f.
Proof.
  intros included f_increasing x x' below.
  apply f_increasing.
  intros v inside.
  now apply below, included.
Qed.
