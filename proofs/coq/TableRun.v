(** * Running a table on fractions *)

Require Import QArith Qreals Reals List.
From Certify Require Import Spec Sums RationalRun Averages Masses TablePlay.
Import ListNotations.
Open Scope R_scope.

Section Table.

Variable t : table.

Fixpoint size_from (st : state) (G : instance) : history -> Q :=
  match G with
  | [] => fun h => inject_Z (Z.of_nat (length (taken h)))
  | a :: later =>
      let p := plan_for t st a in
      let size_later := size_from (advance st p) later in
      fun h => Qred (total (fun o => fst o * size_later ((a, choice t h (snd o)) :: h))%Q
                           (lottery st p (bit t h)))
  end.

Definition rational_size (G : instance) : Q := size_from (start t) G [].

Lemma size_from_right G h :
  expect (play t) h G (fun h' => INR (length (taken h')))
  = Q2R (size_from (state_after t (map fst h)) G h).
Proof.
  revert h.
  induction G as [|a later IH]; intros h; cbn [expect size_from].
  - unfold Q2R. simpl. rewrite INR_IZR_INZ. field.
  - rewrite Q2R_reduced, Q2R_total.
    unfold play at 2.
    rewrite sum_map.
    apply sum_ext.
    intros o _.
    now rewrite Q2R_mult, IH.
Qed.

Theorem size_is_rational G : expected_size (play t) G = Q2R (rational_size G).
Proof.
  apply size_from_right.
Qed.

End Table.
