(** * Masks and tuples

    A mask is a list of bits. It names a part of another list: the members at the places where the
    mask is true. That is how a table names a set of an arrival's neighbours.

    A tuple is a list of a given length, with entries from a given list. A check of all masks, or of
    all the levels that the neighbours can have, runs through a list of tuples. This file shows that
    the list misses none. *)

Require Import List.
Import ListNotations.
Open Scope nat_scope.

(** ** The part that a mask names *)

(** The members of l at the places where the mask is true. It stops when either list ends. *)
Fixpoint select {X} (mask : list bool) (l : list X) : list X :=
  match mask, l with
  | b :: mask', x :: l' => if b then x :: select mask' l' else select mask' l'
  | _, _ => []
  end.

(** A selection after a map can be done before it. *)
Lemma select_map {X Y} (f : X -> Y) mask l : select mask (map f l) = map f (select mask l).
Proof.
  revert l.
  induction mask as [|b mask IH]; intros l.
  - reflexivity.
  - destruct l as [|x l]; simpl.
    + reflexivity.
    + rewrite IH.
      now destruct b.
Qed.

(** The mask of a test's answers selects the members that pass it. *)
Lemma select_filter {X} (p : X -> bool) l : select (map p l) l = filter p l.
Proof.
  induction l as [|x l IH]; simpl.
  - reflexivity.
  - now rewrite IH.
Qed.

(** What is selected from a list is in that list. *)
Lemma select_in {X} (x : X) mask l : In x (select mask l) -> In x l.
Proof.
  revert l.
  induction mask as [|b mask IH]; intros l selected.
  - contradiction.
  - destruct l as [|first l]; [contradiction|].
    destruct b.
    + destruct selected as [is_first | later].
      * now left.
      * right.
        now apply IH.
    + right.
      now apply IH.
Qed.

(** A selection from a list with no repeats has no repeats. *)
Lemma select_distinct {X} mask (l : list X) : NoDup l -> NoDup (select mask l).
Proof.
  intros distinct.
  revert mask.
  induction distinct as [|x l x_absent _ IH]; intros mask.
  - destruct mask; constructor.
  - destruct mask as [|[|] mask]; simpl.
    + constructor.
    + constructor.
      * intros selected.
        now apply select_in in selected.
      * apply IH.
    + apply IH.
Qed.

(** ** All tuples, and all masks *)

(** The lists of length n whose entries are in xs. *)
Fixpoint tuples {X} (xs : list X) (n : nat) : list (list X) :=
  match n with
  | 0 => [[]]
  | S k => let rest := tuples xs k in flat_map (fun x => map (cons x) rest) xs
  end.

(** If f takes its values in xs, its values on any list are one of the tuples. *)
Lemma in_tuples {X Y} (f : Y -> X) xs l :
  (forall v, In (f v) xs) -> In (map f l) (tuples xs (length l)).
Proof.
  intros in_range.
  induction l as [|v l IH]; simpl.
  - now left.
  - apply in_flat_map.
    exists (f v).
    split.
    + apply in_range.
    + now apply in_map.
Qed.

(** The masks of length n. *)
Definition masks (n : nat) := tuples [false; true] n.

(** The answers of a test on any list are one of the masks. *)
Lemma in_masks {Y} (f : Y -> bool) l : In (map f l) (masks (length l)).
Proof.
  apply in_tuples.
  intros v.
  destruct (f v); simpl; auto.
Qed.
