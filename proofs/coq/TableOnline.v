(** * A valid table gives an online algorithm

    [play] keeps the rules of the game at every history and every arrival, even one with too many
    neighbours. Its lottery is a distribution, and names only neighbours. Of the check, this needs
    just the condition "pick". *)

Require Import Reals List Arith Bool Lia.
From Certify Require Import Spec Sums Expectation ListTests Averages Masses.
From Certify Require Import TablePlay TablePlans RowConditions TableConditions.
Import ListNotations.
Open Scope R_scope.

(** The vertex that is chosen from some slots is in one of them, and is free. *)
Lemma first_free_sound t h slots v :
  first_free t h slots = Some v -> In (degree t + v)%nat slots /\ is_free h v = true.
Proof.
  unfold first_free.
  destruct (find _ _) as [s|] eqn:search; [|discriminate].
  intros [= <-].
  apply find_some in search as [inside slot_free].
  apply andb_prop in slot_free as [not_dummy%Nat.leb_le vertex_free].
  now replace (degree t + (s - degree t))%nat with s by lia.
Qed.

Section Table.

Variable t : table.
Hypothesis t_holds : table_holds t.

(** The lottery of an arrival's plan is a distribution. *)
Lemma lottery_proper st a x : proper (lottery st (plan_for t st a) x) = true.
Proof.
  destruct (plan_cases t st a) as [u v w _ _ | r in_table suited | _ _]; cbn [lottery].
  - rewrite proper_image.
    apply coin_proper.
  - rewrite proper_image.
    apply (pick_proper (table_rows t_holds r in_table)).
    now rewrite map_length, (row_at_length suited).
  - reflexivity.
Qed.

(** It names only the arrival's neighbours. *)
Lemma lottery_within st a x lot :
  In lot (lottery st (plan_for t st a) x) -> incl (snd lot) (neighbours t st a).
Proof.
  destruct (plan_cases t st a) as [u v w -> _ | r in_table suited | _ _]; intros drawn.
  - apply in_map_iff in drawn as ([p m] & <- & _).
    intros s.
    destruct m; simpl; tauto.
  - apply in_map_iff in drawn as (picked & <- & in_pick).
    intros s [<- | []].
    apply nth_In.
    rewrite <- (row_at_length suited).
    apply (pick_in_range (table_rows t_holds r in_table)) with (2 := in_pick).
    now rewrite map_length, (row_at_length suited).
  - destruct drawn as [<- | []].
    intros s [].
Qed.

(** So [play] keeps the rules. *)
Theorem play_online : online (play t).
Proof.
  intros h a.
  unfold play.
  set (st := state_after t (map fst h)).
  pose proof (lottery_proper st a (bits_of t h)) as is_proper.
  split.
  - rewrite sum_map, <- (avg_const (proper_averaging _ is_proper) 1).
    apply sum_ext.
    intros lot _.
    now rewrite Rmult_1_r.
  - intros p choice offered.
    apply in_map_iff in offered as (lot & [= <- <-] & drawn).
    split.
    + apply andb_prop in is_proper as [signs _].
      apply nonneg_sound, (all_in lot signs drawn).
    + intros v [named v_free]%first_free_sound.
      split.
      * apply (vertex_in_neighbours t st), (lottery_within _ _ _ _ drawn), named.
      * now apply is_free_iff.
Qed.

End Table.
