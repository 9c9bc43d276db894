(** * Finite sums

    The usual rules for the [sum] of Spec.v: it is linear and monotone, it grows with the set that
    it runs over, and two sums may be swapped. All are proved by induction on the list. *)

Require Import Reals List Lra.
From Certify Require Import Spec.
Import ListNotations.
Open Scope R_scope.

(** The first term of a sum can be split off. *)
Lemma sum_cons {X} (f : X -> R) x l : sum f (x :: l) = f x + sum f l.
Proof.
  reflexivity.
Qed.

(** A sum over two lists, one after the other, is the sum of the two sums. *)
Lemma sum_app {X} (f : X -> R) l1 l2 : sum f (l1 ++ l2) = sum f l1 + sum f l2.
Proof.
  induction l1 as [|x l1 IH]; simpl; lra.
Qed.

(** The last term of a sum over a range of numbers can be split off. *)
Lemma sum_seq_last (f : nat -> R) first n :
  sum f (seq first (S n)) = sum f (seq first n) + f (first + n)%nat.
Proof.
  rewrite seq_S, sum_app.
  simpl.
  lra.
Qed.

(** Smaller terms give a smaller sum. *)
Lemma sum_le {X} (f g : X -> R) l : (forall x, In x l -> f x <= g x) -> sum f l <= sum g l.
Proof.
  induction l as [|x l IH]; simpl; intros termwise.
  - lra.
  - apply Rplus_le_compat; auto.
Qed.

(** Equal terms give equal sums. *)
Lemma sum_ext {X} (f g : X -> R) l : (forall x, In x l -> f x = g x) -> sum f l = sum g l.
Proof.
  induction l as [|x l IH]; simpl; intros termwise.
  - reflexivity.
  - f_equal; auto.
Qed.

(** Sums add term by term. *)
Lemma sum_add {X} (f g : X -> R) l : sum (fun x => f x + g x) l = sum f l + sum g l.
Proof.
  induction l as [|x l IH]; simpl; lra.
Qed.

(** Sums subtract term by term. *)
Lemma sum_sub {X} (f g : X -> R) l : sum (fun x => f x - g x) l = sum f l - sum g l.
Proof.
  induction l as [|x l IH]; simpl; lra.
Qed.

(** A constant factor on the left comes out of a sum. *)
Lemma sum_scale {X} c (f : X -> R) l : sum (fun x => c * f x) l = c * sum f l.
Proof.
  induction l as [|x l IH]; simpl.
  - ring.
  - rewrite IH.
    ring.
Qed.

(** A constant factor on the right comes out of a sum. *)
Lemma sum_scale_right {X} c (f : X -> R) l : sum (fun x => f x * c) l = sum f l * c.
Proof.
  rewrite Rmult_comm, <- sum_scale.
  apply sum_ext.
  intros x _.
  ring.
Qed.

(** The sum of a constant is that constant times the number of terms. *)
Lemma sum_const {X} c (l : list X) : sum (fun _ => c) l = c * INR (length l).
Proof.
  induction l as [|x l IH].
  - simpl.
    ring.
  - cbn [length].
    rewrite sum_cons, S_INR, IH.
    ring.
Qed.

(** A sum of zeros is zero. *)
Lemma sum_zero {X} (f : X -> R) l : (forall x, In x l -> f x = 0) -> sum f l = 0.
Proof.
  intros all_zero.
  rewrite (sum_ext f (fun _ => 0) l all_zero), sum_const.
  ring.
Qed.

(** A sum of terms that are not negative is not negative. *)
Lemma sum_nonneg {X} (f : X -> R) l : (forall x, 0 <= f x) -> 0 <= sum f l.
Proof.
  intros nonneg.
  induction l as [|x l IH]; simpl.
  - lra.
  - specialize (nonneg x).
    lra.
Qed.

(** A sum of indicators counts the members that pass a test. *)
Lemma sum_indicator {X} (test : X -> bool) l :
  sum (fun x => if test x then 1 else 0) l = INR (length (filter test l)).
Proof.
  induction l as [|x l IH].
  - reflexivity.
  - rewrite sum_cons, IH.
    cbn [filter].
    destruct (test x); cbn [length]; rewrite ?S_INR; ring.
Qed.

(** A change of variable. *)
Lemma sum_map {X Y} (g : X -> Y) (f : Y -> R) l : sum f (map g l) = sum (fun x => f (g x)) l.
Proof.
  induction l as [|x l IH]; simpl; lra.
Qed.

(** Two sums may be swapped. *)
Lemma sum_swap {X Y} (f : X -> Y -> R) xs ys :
  sum (fun x => sum (fun y => f x y) ys) xs = sum (fun y => sum (fun x => f x y) xs) ys.
Proof.
  induction xs as [|x xs IH]; simpl.
  - now rewrite sum_zero.
  - now rewrite sum_add, IH.
Qed.

(** Taking a member out of a set, and out of a subset of it, leaves a subset. *)
Lemma incl_remove {X} (x : X) part before after :
  ~ In x part -> incl part (before ++ x :: after) -> incl part (before ++ after).
Proof.
  intros x_absent included y y_in_part.
  destruct (in_elt_inv y x before after (included y y_in_part)) as [-> | y_in_rest].
  - contradiction.
  - exact y_in_rest.
Qed.

(** If no term is negative, the sum over a subset is at most the sum over the whole set. *)
Lemma sum_subset_le {X} (f : X -> R) part whole :
  (forall x, 0 <= f x) -> NoDup part -> incl part whole -> sum f part <= sum f whole.
Proof.
  intros nonneg distinct.
  revert whole.
  induction distinct as [|x part x_absent _ IH]; intros whole included.
  - now apply sum_nonneg.
  - apply incl_cons_inv in included as [x_in_whole included].
    destruct (in_split x whole x_in_whole) as (before & after & ->).
    specialize (IH _ (incl_remove x part before after x_absent included)).
    rewrite sum_app in *.
    simpl.
    lra.
Qed.

(** If all terms outside a subset are zero, the sum over the subset is the whole sum. *)
Lemma sum_support {X} (f : X -> R) part whole :
  NoDup part -> NoDup whole -> incl part whole ->
  (forall x, In x whole -> ~ In x part -> f x = 0) ->
  sum f whole = sum f part.
Proof.
  intros distinct.
  revert whole.
  induction distinct as [|x part x_absent _ IH]; intros whole whole_distinct included zero_outside.
  - apply sum_zero.
    auto.
  - apply incl_cons_inv in included as [x_in_whole included].
    destruct (in_split x whole x_in_whole) as (before & after & ->).
    apply NoDup_remove in whole_distinct as [rest_distinct x_once].
    rewrite sum_cons, <- (IH (before ++ after)).
    + rewrite !sum_app.
      simpl.
      lra.
    + exact rest_distinct.
    + now apply (incl_remove x).
    + intros y y_in_rest y_outside.
      apply zero_outside.
      * rewrite in_app_iff in *.
        simpl.
        tauto.
      * intros [-> | y_in_part]; contradiction.
Qed.
