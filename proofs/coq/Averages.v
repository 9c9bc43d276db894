(** * Indicators, rationals and averages

    Three tools for probabilities that are computed exactly.

    - The indicator of a bit is 1 if it is true, and 0 if it is false.
    - A check computes with rationals, and the theorems speak of reals. [Q2R q] is the rational q
      as a real. Comparisons and sums of rationals carry over to the reals.
    - An average gives a number to each random variable. It is monotone and linear, and gives each
      constant its own value. An argument that uses only these rules serves for the expectation
      over an algorithm's coins, and for the mean of a finite distribution. *)

Require Import ZArith QArith Qreals Reals List Bool Lra.
From Certify Require Import Spec.
Open Scope R_scope.

(** ** Indicators *)

(** The indicator of a bit. *)
Definition ind (b : bool) : R := if b then 1 else 0.

(** It lies between 0 and 1. *)
Lemma ind_range b : 0 <= ind b <= 1.
Proof.
  destruct b; simpl; lra.
Qed.

(** If one bit implies another, its indicator is at most the other's. *)
Lemma ind_le (a b : bool) : (a = true -> b = true) -> ind a <= ind b.
Proof.
  intros implies.
  destruct a.
  - rewrite (implies eq_refl).
    apply Rle_refl.
  - apply ind_range.
Qed.

(** The indicator of "both" is the product of the two indicators. *)
Lemma ind_and a b : ind (a && b) = ind a * ind b.
Proof.
  destruct a, b; simpl; ring.
Qed.

(** ** Rationals as reals *)

(** The rational 0 is the real 0. *)
Lemma Q2R_zero : Q2R 0 = 0.
Proof.
  unfold Q2R.
  simpl.
  lra.
Qed.

(** The rational 1 is the real 1. *)
Lemma Q2R_one : Q2R 1 = 1.
Proof.
  unfold Q2R.
  simpl.
  lra.
Qed.

(** If the test p ≤ q passes, then p ≤ q as reals. *)
Lemma le_sound p q : Qle_bool p q = true -> Q2R p <= Q2R q.
Proof.
  intros passed.
  now apply Qle_Rle, Qle_bool_iff.
Qed.

(** The same for the test 0 ≤ q. *)
Lemma nonneg_sound q : Qle_bool 0 q = true -> 0 <= Q2R q.
Proof.
  rewrite <- Q2R_zero.
  apply le_sound.
Qed.

(** The same for the test p = q. *)
Lemma eq_sound p q : Qeq_bool p q = true -> Q2R p = Q2R q.
Proof.
  intros passed.
  now apply Qeq_eqR, Qeq_bool_iff.
Qed.

(** Addition that keeps a common denominator. The library's addition multiplies the denominators,
    which makes a long sum slow. *)
Definition plus (p q : Q) : Q :=
  if (Qnum q =? 0)%Z then p
  else if (Qden p =? Qden q)%positive then (Qnum p + Qnum q) # Qden p else p + q.

(** In each of its three cases, [plus] gives the sum. *)
Lemma Q2R_add p q : Q2R (plus p q) = Q2R p + Q2R q.
Proof.
  unfold plus.
  destruct (Z.eqb_spec (Qnum q) 0) as [q_zero | _].
  - unfold Q2R.
    rewrite q_zero.
    ring.
  - destruct (Pos.eqb_spec (Qden p) (Qden q)) as [same_denominator | _].
    + unfold Q2R.
      simpl.
      rewrite plus_IZR, same_denominator.
      ring.
    + apply Q2R_plus.
Qed.

(** The sum of the rationals f(x) over the members x of a list. *)
Definition total {X} (f : X -> Q) (l : list X) : Q := fold_right (fun x => plus (f x)) 0%Q l.

(** As a real, it is the [sum] of the same terms. *)
Lemma Q2R_total {X} (f : X -> Q) l : Q2R (total f l) = sum (fun x => Q2R (f x)) l.
Proof.
  induction l as [|x l IH]; simpl.
  - apply Q2R_zero.
  - now rewrite Q2R_add, IH.
Qed.

(** ** Averages *)

(** E is an average of the random variables on the outcomes X: it is monotone, it adds, a constant
    factor comes out of it, and it gives a constant its own value. *)
Record averaging {X} (E : (X -> R) -> R) : Prop := {
  avg_le : forall f g, (forall x, f x <= g x) -> E f <= E g;
  avg_add : forall f g, E (fun x => f x + g x) = E f + E g;
  avg_scale : forall c f, E (fun x => c * f x) = c * E f;
  avg_const : forall c, E (fun _ => c) = c
}.
Arguments avg_le {X E}.
Arguments avg_add {X E}.
Arguments avg_scale {X E}.
Arguments avg_const {X E}.

(** Equal random variables have equal averages. *)
Lemma avg_ext {X E} (avg : @averaging X E) f g : (forall x, f x = g x) -> E f = E g.
Proof.
  intros same.
  apply Rle_antisym.
  - apply (avg_le avg).
    intros x.
    now apply Req_le.
  - apply (avg_le avg).
    intros x.
    now apply Req_le.
Qed.

(** A random variable that is never negative has an average that is not negative. *)
Lemma avg_nonneg {X E} (avg : @averaging X E) f : (forall x, 0 <= f x) -> 0 <= E f.
Proof.
  intros nonneg.
  rewrite <- (avg_const avg 0).
  now apply (avg_le avg).
Qed.
