(** * Finite products

    Products over sets of vertices. Claim 7 compares two of them: the product of the indicators
    "i is free", and the product of the 2^−level. *)

Require Import Reals List.
Import ListNotations.
Open Scope R_scope.

(** The product of f(i) over the members i of a list. *)
Fixpoint product (f : nat -> R) (l : list nat) : R :=
  match l with
  | [] => 1
  | i :: rest => f i * product f rest
  end.

(** Equal factors give equal products. *)
Lemma product_ext f g l : (forall i, In i l -> f i = g i) -> product f l = product g l.
Proof.
  induction l as [|i l IH]; simpl; intros factorwise.
  - reflexivity.
  - f_equal; auto.
Qed.

(** A product of factors that are not negative is not negative. *)
Lemma product_nonneg f l : (forall i, 0 <= f i) -> 0 <= product f l.
Proof.
  intros nonneg.
  induction l as [|i l IH]; simpl.
  - apply Rle_0_1.
  - now apply Rmult_le_pos.
Qed.

(** A factor can be moved from the middle to the front. *)
Lemma product_middle f i before after :
  product f (before ++ i :: after) = f i * product f (before ++ after).
Proof.
  induction before as [|j before IH]; simpl.
  - reflexivity.
  - rewrite IH.
    ring.
Qed.

(** A set S consists of the vertex i, if S [holds] it, and a rest without i. Every product over S
    splits accordingly. *)
Lemma product_extract i S : NoDup S ->
  exists (holds : bool) rest, NoDup rest /\ ~ In i rest /\ incl rest S /\
    forall f, product f S = (if holds then f i else 1) * product f rest.
Proof.
  intros distinct.
  destruct (in_dec Nat.eq_dec i S) as [(before & after & ->)%in_split | absent].
  - apply NoDup_remove in distinct as [rest_distinct absent].
    exists true, (before ++ after).
    repeat split; auto with datatypes.
    intros f.
    apply product_middle.
  - exists false, S.
    repeat split; auto with datatypes.
    intros f.
    ring.
Qed.

(** The same for two vertices. *)
Lemma product_extract_two i1 i2 S : NoDup S ->
  exists (holds1 holds2 : bool) rest, NoDup rest /\ ~ In i1 rest /\ ~ In i2 rest /\
    forall f, product f S =
      (if holds1 then f i1 else 1) * ((if holds2 then f i2 else 1) * product f rest).
Proof.
  intros distinct.
  destruct (product_extract i1 S distinct) as (holds1 & S' & S'_distinct & outside1 & _ & splits1).
  destruct (product_extract i2 S' S'_distinct)
    as (holds2 & rest & rest_distinct & outside2 & included & splits2).
  exists holds1, holds2, rest.
  repeat split; auto.
  intros f.
  now rewrite splits1, splits2.
Qed.
