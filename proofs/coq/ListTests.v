(** * Tests on lists

    A test is a function to [bool], so Coq can run it. The check of a table is built from the tests
    of this file: all members of a list pass, some member passes, a number is in a list, and two
    lists are equal. Each stops as soon as its answer is known, and each has a lemma that says what
    the answer means. Last come three plain facts about [NoDup] and [filter]. *)

Require Import List Arith Bool Lia.
Import ListNotations.
Open Scope nat_scope.

(** ** All members, and some member *)

(** Every member passes p. This is [forallb], but it stops early under [vm_compute]. *)
Fixpoint all {X} (p : X -> bool) (l : list X) : bool :=
  match l with
  | [] => true
  | x :: rest => if p x then all p rest else false
  end.

(** Some member passes p. This is [existsb], but it stops early under [vm_compute]. *)
Fixpoint any {X} (p : X -> bool) (l : list X) : bool :=
  match l with
  | [] => false
  | x :: rest => if p x then true else any p rest
  end.

(** [all] gives the same answer as the library's test. *)
Lemma all_forallb {X} (p : X -> bool) l : all p l = forallb p l.
Proof.
  induction l as [|x l IH]; simpl.
  - reflexivity.
  - now rewrite IH.
Qed.

(** So does [any]. *)
Lemma any_existsb {X} (p : X -> bool) l : any p l = existsb p l.
Proof.
  induction l as [|x l IH]; simpl.
  - reflexivity.
  - now rewrite IH.
Qed.

(** [all] says that every member passes. *)
Lemma all_iff {X} (p : X -> bool) l : all p l = true <-> forall x, In x l -> p x = true.
Proof.
  rewrite all_forallb.
  apply forallb_forall.
Qed.

(** [any] says that some member passes. *)
Lemma any_iff {X} (p : X -> bool) l : any p l = true <-> exists x, In x l /\ p x = true.
Proof.
  rewrite any_existsb.
  apply existsb_exists.
Qed.

(** If all members pass, a given one does. *)
Lemma all_in {X} {p : X -> bool} {l} x : all p l = true -> In x l -> p x = true.
Proof.
  intros all_pass.
  now apply all_iff.
Qed.

(** A change of variable. *)
Lemma all_map {X Y} (f : X -> Y) p l : all p (map f l) = all (fun x => p (f x)) l.
Proof.
  induction l as [|x l IH]; simpl.
  - reflexivity.
  - now rewrite IH.
Qed.

(** Two lists, one after the other, pass if each does. *)
Lemma all_app {X} (p : X -> bool) l1 l2 : all p (l1 ++ l2) = all p l1 && all p l2.
Proof.
  rewrite !all_forallb.
  apply forallb_app.
Qed.

(** ** Membership and equality

    [reflect P b] says that b is true exactly when P holds. To destruct it is to argue by cases. *)

(** The number v is in the list. *)
Definition mem (v : nat) (l : list nat) : bool := any (Nat.eqb v) l.

(** [mem] decides membership. *)
Lemma mem_spec v l : reflect (In v l) (mem v l).
Proof.
  apply iff_reflect.
  unfold mem.
  rewrite any_iff.
  split.
  - intros inside.
    exists v.
    now rewrite Nat.eqb_refl.
  - intros (w & inside & same).
    apply Nat.eqb_eq in same.
    now rewrite same.
Qed.

(** The two lists have the same length, and their members agree by [eqb], place by place. *)
Fixpoint equal {X} (eqb : X -> X -> bool) (l1 l2 : list X) : bool :=
  match l1, l2 with
  | [], [] => true
  | x :: r1, y :: r2 => if eqb x y then equal eqb r1 r2 else false
  | _, _ => false
  end.

(** If [eqb] decides equality of members, [equal eqb] decides equality of lists. *)
Lemma equal_spec {X} (eqb : X -> X -> bool) : (forall x y, reflect (x = y) (eqb x y)) ->
  forall l1 l2, reflect (l1 = l2) (equal eqb l1 l2).
Proof.
  intros eqb_decides.
  induction l1 as [|x l1 IH]; intros [|y l2]; simpl.
  - now apply ReflectT.
  - now apply ReflectF.
  - now apply ReflectF.
  - destruct (eqb_decides x y) as [same_head | heads_differ].
    + destruct (IH l2) as [same_tail | tails_differ].
      * apply ReflectT.
        congruence.
      * apply ReflectF.
        congruence.
    + apply ReflectF.
      congruence.
Qed.

(** So equality is decided for lists of numbers, such as levels. *)
Definition levels_spec := equal_spec Nat.eqb Nat.eqb_spec.

(** It is also decided for lists of bits. *)
Definition bits_spec := equal_spec Bool.eqb Bool.eqb_spec.

(** ** Repeats and filters *)

(** Two lists with no repeats and no common member have no repeats together. *)
Lemma distinct_app {X} (l1 l2 : list X) :
  NoDup l1 -> NoDup l2 -> (forall x, In x l1 -> ~ In x l2) -> NoDup (l1 ++ l2).
Proof.
  intros distinct1 distinct2.
  induction distinct1 as [|x l1 x_absent _ IH]; simpl; intros apart.
  - exact distinct2.
  - constructor.
    + rewrite in_app_iff.
      intros [in_first | in_second].
      * contradiction.
      * apply (apart x); auto.
    + apply IH.
      auto.
Qed.

(** A filter keeps the whole list, or makes it shorter. *)
Lemma filter_short {X} (p : X -> bool) l : filter p l = l \/ length (filter p l) < length l.
Proof.
  induction l as [|x l [whole | shorter]]; simpl.
  - now left.
  - rewrite whole.
    destruct (p x).
    + now left.
    + right.
      lia.
  - right.
    destruct (p x); simpl; lia.
Qed.

(** A filter after a map can be done before it. *)
Lemma filter_of_map {X Y} (f : X -> Y) p l :
  filter p (map f l) = map f (filter (fun x => p (f x)) l).
Proof.
  induction l as [|x l IH]; simpl.
  - reflexivity.
  - rewrite IH.
    now destruct (p (f x)).
Qed.
