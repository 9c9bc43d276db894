(** * The invariant holds at the start

    Before the first arrival nothing is random. Every vertex is fresh, so it is clean and free. The
    only slots that are not clean are the dummies, and they are not free. *)

Require Import QArith Reals List Arith Lra Lia.
From Certify Require Import ListTests Averages Masses Bits Association.
From Certify Require Import TablePlay TableConditions TableInvariant.
Import ListNotations.
Open Scope R_scope.

(** A function that is constant on a list maps it to copies of that constant. *)
Lemma map_constant {X Y} (f : X -> Y) c l :
  (forall x, In x l -> f x = c) -> map f l = repeat c (length l).
Proof.
  induction l as [|x l IH]; simpl; intros constant.
  - reflexivity.
  - f_equal; auto.
Qed.

Section Table.

Variable t : table.
Hypothesis t_holds : table_holds t.

(** The true mean at the start is the value at the bits of the empty history. *)
Local Notation E := (fun f : bits -> R => f (bits_of t [])).

(** The ideal mean at the start is the value when all is free. *)
Lemma start_mean f : mean (ideal (start t)) f = f (fun _ => true).
Proof.
  unfold mean.
  simpl.
  rewrite Q2R_one.
  ring.
Qed.

(** A law with one outcome is negatively associated. *)
Lemma start_negative : negative (mean (ideal (start t))).
Proof.
  split.
  - now apply proper_averaging.
  - intros B f g _ _.
    rewrite !start_mean.
    apply Rle_refl.
Qed.

(** A slot that is not clean is a dummy, so it is not free. *)
Lemma not_clean_at_start v : clean_in t (start t) v = false -> bits_of t [] v = false.
Proof.
  unfold clean_in, bits_of.
  cbn [start level_of].
  now destruct (degree t <=? v)%nat.
Qed.

(** A slot that is clean is not a dummy, so it is fresh. *)
Lemma clean_at_start v : clean_in t (start t) v = true -> level_of (start t) v = 0%nat.
Proof.
  intros v_clean%Nat.leb_le.
  pose proof (top_not_clean (table_levels t_holds)) as top_above.
  cbn [start level_of] in *.
  destruct (degree t <=? v)%nat; lia.
Qed.

(** If S is empty, the bound holds because H is non-decreasing. Otherwise X_S = 0. *)
Lemma start_bounded : products_bounded t E (start t).
Proof.
  intros vs H _ not_clean H_increasing H_nonneg.
  rewrite start_mean.
  destruct vs as [|v vs].
  - apply (Rmult_le_compat_l 1); [lra|].
    now apply H_increasing.
  - unfold all_free.
    cbn [all].
    rewrite not_clean_at_start by (apply not_clean; now left).
    rewrite Rmult_0_l.
    apply Rmult_le_pos.
    + apply y_of_nonneg, (table_levels t_holds).
    + apply H_nonneg.
Qed.

(** The only laws so far are those of fresh vertices. *)
Lemma start_listed : laws_listed t (start t).
Proof.
  intros vs _ short all_clean.
  rewrite (map_constant _ 0%nat) by auto using clean_at_start.
  change (law_of (start t) vs) with [(1%Q, map (fun _ => true) vs)].
  rewrite (map_constant _ true) by reflexivity.
  now apply (table_fresh t_holds).
Qed.

(** So the whole invariant holds. *)
Theorem start_invariant : invariant t E (start t).
Proof.
  constructor.
  - constructor; auto.
  - exact start_negative.
  - exact start_bounded.
  - exact start_listed.
  - intros s.
    cbn [start level_of].
    destruct (degree t <=? s)%nat; lia.
  - intros s dummy.
    cbn [start level_of].
    destruct (Nat.leb_spec (degree t) s); lia.
Qed.

End Table.
