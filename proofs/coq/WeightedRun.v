(** * Biased coins on fractions

    Coq cannot compute with real numbers. But if the weights are integers, and the guide's y are
    whole numbers of units, then every coin is a fraction. This file defines [rational_weight],
    which plays out every outcome of the coins on fractions, and shows that it is the expected
    weight of the matching. That holds for any such guide, sound or not. *)

Require Import QArith Qreals Reals ZArith List Lra Lia.
From Certify Require Import Spec RationalRun IntegerSeries.
Import ListNotations.
Open Scope R_scope.

(** [biased_coin], as a fraction. The unit cancels. *)
Definition rational_coin (a b : Z) : Q :=
  if Z_lt_le_dec 0 (a + b) then a # Z.to_pos (a + b) else 1 # 2.

(** It is the same coin. *)
Lemma rational_coin_right a b : biased_coin (unscaled a) (unscaled b) = Q2R (rational_coin a b).
Proof.
  unfold biased_coin, rational_coin, Q2R.
  rewrite <- unscaled_add.
  destruct (Z_lt_le_dec 0 (a + b)) as [total_positive | no_total]; cbn [Qnum Qden].
  - rewrite Z2Pos.id by exact total_positive.
    apply IZR_lt in total_positive.
    destruct (Rlt_dec 0 (unscaled (a + b))) as [_ | absurd]; [|count_units].
    pose proof y_unit_positive as unit_positive.
    rewrite !unscaled_units.
    field.
    lra.
  - to_reals no_total.
    rewrite <- plus_IZR in no_total.
    destruct (Rlt_dec 0 (unscaled (a + b))) as [absurd | _]; [count_units | reflexivity].
Qed.

Section Run.

(** The weights and the guide, in integers. *)
Variables (w : nat -> Z) (y : list arrival -> nat -> Z).

(** The weight of a list of vertices, as a fraction. *)
Definition rational_worth (vertices : list nat) : Q :=
  fold_right (fun i rest => inject_Z (w i) + rest)%Q 0%Q vertices.

(** It is the sum of their weights. *)
Lemma rational_worth_right vertices :
  sum (fun i => IZR (w i)) vertices = Q2R (rational_worth vertices).
Proof.
  induction vertices as [|i rest IH]; simpl.
  - now rewrite RMicromega.Q2R_0.
  - rewrite Q2R_plus, <- IH.
    unfold Q2R.
    simpl.
    lra.
Qed.

(** The expected weight at the end, when G is played from the history h. *)
Fixpoint rational_weight (h : history) (G : instance) : Q :=
  match G with
  | [] => rational_worth (taken h)
  | a :: later =>
      let after choice := rational_weight ((a, choice) :: h) later in
      match filter (is_free h) a with
      | [] => after None
      | [i] => after (Some i)
      | u :: v :: _ =>
          let theta := rational_coin (y (a :: map fst h) u) (y (a :: map fst h) v) in
          Qred ((1 - theta) * after (Some u) + theta * after (Some v))
      end
  end.

(** From any history, the run on fractions agrees with [expect]. *)
Lemma rational_weight_right G h :
  expect (guided (fun past i => unscaled (y past i))) h G
    (fun h' => sum (fun i => IZR (w i)) (taken h'))
  = Q2R (rational_weight h G).
Proof.
  revert h.
  induction G as [|a later IH]; intros h; cbn [expect rational_weight].
  - apply rational_worth_right.
  - unfold guided at 2.
    destruct (filter (is_free h) a) as [|u [|v others]]; cbn [sum fold_right fst snd].
    all: rewrite !IH.
    + ring.
    + ring.
    + rewrite Q2R_reduced, Q2R_plus, !Q2R_mult, Q2R_minus, RMicromega.Q2R_1, rational_coin_right.
      ring.
Qed.

(** So the expected weight can be computed. *)
Theorem weight_by_fractions G result : rational_weight [] G = result ->
  expected_weight (fun i => IZR (w i)) (guided (fun past i => unscaled (y past i))) G = Q2R result.
Proof.
  intros <-.
  apply rational_weight_right.
Qed.

End Run.
