(** * What a step gives to the dual

    A step, be it a row or a special step, moves the slots N from the state st to the state st'. Its
    β is the reserve that they release. This file turns the check [dual_ok], which is about
    positions and bounds, into facts about those slots and their true chances of being free. *)

Require Import QArith Qreals Reals List Arith Bool Lia.
From Certify Require Import Spec Sums ListTests Assignments Averages Bits.
From Certify Require Import TablePlay TableCheck TableInvariant.
Import ListNotations.
Open Scope R_scope.

Section Table.

Variable t : table.

(** The reserve and the floor of a level, as real numbers. *)
Local Notation reserve l := (Q2R (reserve_at t l)).
Local Notation floor l := (Q2R (floor_at t l)).

(** The conditions on a slot that moves from the level l to l', and is then free with chance p. *)
Record position_holds (beta : R) (l l' : nat) (p : R) : Prop := {
  (* "New levels" *)
  level_rises : (l <= l')%nat;
  level_in_range : (l' <= top_level t)%nat;
  (* "Floor" *)
  floor_le_beta : floor l' <= beta;
  floor_falls : floor l' <= floor l;
  (* "New edges" *)
  new_edges : p <= reserve l' + beta;
  (* "Old edges" *)
  old_edges : l' = l \/ p <= reserve l' + floor l
}.

(** What was checked for the bound m holds for any chance p ≤ m. *)
Lemma position_ok_sound beta l l' m p :
  position_ok t beta l l' m = true -> p <= Q2R m -> position_holds (Q2R beta) l l' p.
Proof.
  intros checked p_le_m.
  apply andb_prop in checked as [checked for_old].
  apply andb_prop in checked as [checked for_new].
  apply andb_prop in checked as [checked below_floor].
  apply andb_prop in checked as [checked below_beta].
  apply andb_prop in checked as [rises in_range].
  constructor.
  - now apply Nat.leb_le.
  - now apply Nat.leb_le.
  - now apply le_sound.
  - now apply le_sound.
  - rewrite <- Q2R_plus.
    now apply (Rle_trans _ _ _ p_le_m), le_sound.
  - apply orb_prop in for_old as [stays | enough].
    + left.
      symmetry.
      now apply Nat.eqb_eq.
    + right.
      rewrite <- Q2R_plus.
      now apply (Rle_trans _ _ _ p_le_m), le_sound.
Qed.

(** The β of a step. *)
Definition beta_of (N : list nat) (st st' : state) : R :=
  sum (fun v => reserve (level_of st v) - reserve (level_of st' v)) N.

(** It is the β that the check computes. *)
Lemma released_is_beta N st st' :
  Q2R (released t (map (level_of st) N) (map (level_of st') N)) = beta_of N st st'.
Proof.
  unfold released, beta_of.
  now rewrite Q2R_minus, !Q2R_total, !sum_map, sum_sub.
Qed.

(** All that the dual needs of a step. E' is the true mean after it. *)
Record step_pays (N : list nat) (st st' : state) (E' : (bits -> R) -> R) : Prop := {
  others_stay : forall v, ~ In v N -> level_of st' v = level_of st v;
  beta_nonneg : 0 <= beta_of N st st';
  each_neighbour : forall v, In v N ->
    position_holds (beta_of N st st') (level_of st v) (level_of st' v) (free_chance E' v)
}.

(** A step pays if it moves only N, and passes the check with bounds m that are true. *)
Lemma pays_by_check N st st' E' m :
  (forall v, ~ In v N -> level_of st' v = level_of st v) ->
  dual_ok t (map (level_of st) N) (map (level_of st') N) m = true ->
  (forall v, In v N -> free_chance E' v <= Q2R (m (place v N))) ->
  step_pays N st st' E'.
Proof.
  intros only_N [sign all_positions]%andb_prop true_bounds.
  constructor.
  - exact only_N.
  - rewrite <- released_is_beta.
    now apply nonneg_sound.
  - intros v near.
    rewrite <- released_is_beta.
    apply position_ok_sound with (m (place v N)); [|now apply true_bounds].
    rewrite <- (nth_place (level_of st) v N 0%nat near).
    rewrite <- (nth_place (level_of st') v N 0%nat near).
    apply (all_in (place v N) all_positions), in_seq.
    destruct (place_in v N near) as [in_range _].
    rewrite map_length.
    lia.
Qed.

(** In a step that pays, no level falls and none passes the top. *)
Lemma levels_climb N st st' E' v : step_pays N st st' E' ->
  (level_of st v <= top_level t -> level_of st v <= level_of st' v <= top_level t)%nat.
Proof.
  intros paying in_range.
  destruct (in_dec Nat.eq_dec v N) as [near | far].
  - split; apply (each_neighbour _ _ _ _ paying v near).
  - rewrite (others_stay _ _ _ _ paying v far).
    lia.
Qed.

End Table.

Arguments others_stay {t N st st' E'}.
Arguments beta_nonneg {t N st st' E'}.
Arguments each_neighbour {t N st st' E'}.
