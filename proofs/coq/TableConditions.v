(** * What the check of a table establishes

    [valid] of TableCheck.v is a computation on fractions. This file restates its outcome as the
    record [table_holds], from which the rest of the proof works. There a law counts as listed if
    the list has the same law, however it is written. *)

Require Import QArith Qreals Reals List Arith Bool Lia.
From Certify Require Import ListTests KeySort Assignments Averages Masses.
From Certify Require Import TablePlay TableCheck TablePlans RowConditions.
Import ListNotations.
Open Scope R_scope.

Section Table.

Variable t : table.

(** ** Levels *)

(** The condition "levels". *)
Record levels_hold : Prop := {
  degree_positive : (1 <= degree t)%nat;
  top_not_clean : (last_clean t < top_level t)%nat;
  y_nonneg : forall l, 0 <= Q2R (y_at t l);
  fresh_reserve : Q2R (reserve_at t 0) = 1 - Q2R (ratio t);
  fresh_floor : Q2R (floor_at t 0) <= Q2R (ratio t)
}.

(** That is what [levels_ok] computes. *)
Lemma levels_ok_sound : levels_ok t = true -> levels_hold.
Proof.
  intros checked.
  apply andb_prop in checked as [checked floor].
  apply andb_prop in checked as [checked reserve].
  apply andb_prop in checked as [checked signs].
  apply andb_prop in checked as [positive not_clean].
  constructor.
  - now apply Nat.leb_le.
  - now apply Nat.ltb_lt.
  - intros l.
    apply nonneg_sound.
    unfold y_at.
    destruct (nth_in_or_default l (ys t) 0%Q) as [inside | past_the_end].
    + exact (all_in _ signs inside).
    + now rewrite past_the_end.
  - rewrite <- Q2R_one, <- Q2R_minus.
    now apply eq_sound.
  - now apply le_sound.
Qed.

(** ** The list of laws *)

(** The list has an entry with these levels and with the law D. *)
Definition is_listed (levels : list nat) (D : masses (list bool)) :=
  exists D0, In (levels, D0) (laws t) /\ same_means D0 D.

(** That is what [listed] computes. *)
Lemma listed_sound levels D : listed t levels D = true -> is_listed levels D.
Proof.
  intros found%any_iff.
  destruct found as ([levels0 D0] & inside & same).
  cbn [fst snd] in same.
  destruct (levels_spec levels0 levels) as [-> | different]; [|discriminate].
  exists D0.
  split; [exact inside|].
  now rewrite same_law_iff in same.
Qed.

(** A law is listed however it is written. *)
Lemma is_listed_same levels D D' : same_means D D' -> is_listed levels D -> is_listed levels D'.
Proof.
  intros same (D0 & inside & same_as_entry).
  exists D0.
  split; [exact inside|].
  intros f.
  now rewrite same_as_entry.
Qed.

(** The law of up to d fresh vertices is listed. *)
Definition fresh_listed := forall n,
  (n <= degree t)%nat -> is_listed (repeat 0%nat n) [(1%Q, repeat true n)].

(** That is what [fresh_ok] computes. *)
Lemma fresh_ok_sound : fresh_ok t = true -> fresh_listed.
Proof.
  intros checked n small.
  apply listed_sound, (all_in n checked), in_seq.
  lia.
Qed.

(** A special step leads from listed laws to listed laws. *)
Definition successors_listed := forall l others D pattern,
  is_listed (l :: others) D -> (l < last_clean t)%nat ->
  In pattern (patterns t) -> is_pattern (length others) pattern = true ->
  is_listed (fill pattern [S l; S l; S l] others) (stepped_law l pattern D).

(** That is what [successors_ok] computes, entry by entry. *)
Lemma successors_ok_sound : all (successors_ok t) (laws t) = true -> successors_listed.
Proof.
  intros checked l others D pattern (D0 & inside & same) below_last%Nat.ltb_lt short well_formed.
  pose proof (all_in _ checked inside) as for_entry.
  unfold successors_ok in for_entry.
  cbn [fst snd] in for_entry.
  rewrite below_last in for_entry.
  pose proof (all_in pattern for_entry short) as for_pattern.
  cbv beta in for_pattern.
  rewrite well_formed in for_pattern.
  apply is_listed_same with (stepped_law l pattern D0).
  - intros f.
    unfold stepped_law.
    now rewrite !mean_bind.
  - now apply listed_sound.
Qed.

(** By a listed law, a single vertex is free with probability at most y. *)
Definition singles_bounded := forall l D,
  is_listed [l] D -> mean D (fun T => ind (hd false T)) <= Q2R (y_at t l).

(** That is what [single_ok] computes, entry by entry. *)
Lemma single_ok_sound : all (single_ok t) (laws t) = true -> singles_bounded.
Proof.
  intros checked l D (D0 & inside & same).
  rewrite <- same, <- Q2R_chance.
  apply le_sound, (all_in _ checked inside).
Qed.

(** ** The whole table *)

(** The condition "one row for each case". *)
Definition cases_have_rows := forall levels D,
  In levels (level_lists t) -> rising 0 levels = true -> is_special t levels = false ->
  is_listed (filter (is_clean t) levels) D ->
  exists r, In r (rows t) /\ suits levels D r.

(** That is what [cases_ok] computes, for all the lists of levels. *)
Lemma cases_ok_sound : all (cases_ok t) (level_lists t) = true -> cases_have_rows.
Proof.
  intros checked levels D in_range sorted not_special (D0 & inside & same).
  pose proof (all_in levels checked in_range) as for_levels.
  unfold cases_ok in for_levels.
  rewrite sorted, not_special in for_levels.
  pose proof (all_in _ for_levels inside) as for_entry.
  cbn [fst snd] in for_entry.
  set (clean_levels := filter (is_clean t) levels) in for_entry.
  destruct (levels_spec clean_levels clean_levels) as [_ | different]; [|contradiction].
  apply any_iff in for_entry as (r & in_table & fitting).
  exists r.
  split; [exact in_table|].
  now apply (suits_same _ _ _ _ same), fits_iff.
Qed.

(** The conditions that a valid table meets. *)
Record table_holds : Prop := {
  table_levels : levels_hold;
  table_fresh : fresh_listed;
  table_successors : successors_listed;
  table_singles : singles_bounded;
  table_specials : forall l, (l < last_clean t)%nat -> special_ok t l = true;
  table_cases : cases_have_rows;
  table_rows : forall r, In r (rows t) -> row_holds t r
}.

(** A table that passes the check meets the conditions. *)
Theorem valid_sound : valid t = true -> table_holds.
Proof.
  intros checked.
  apply andb_prop in checked as [checked all_rows].
  apply andb_prop in checked as [checked all_cases].
  apply andb_prop in checked as [checked all_specials].
  apply andb_prop in checked as [checked all_singles].
  apply andb_prop in checked as [checked all_successors].
  apply andb_prop in checked as [levels fresh].
  constructor.
  - now apply levels_ok_sound.
  - now apply fresh_ok_sound.
  - now apply successors_ok_sound.
  - now apply single_ok_sound.
  - intros l below_last.
    apply (all_in l all_specials), in_seq.
    lia.
  - now apply cases_ok_sound.
  - intros r in_table.
    apply row_ok_sound, (all_in r all_rows in_table).
Qed.

End Table.

Arguments degree_positive {t}.
Arguments top_not_clean {t}.
Arguments y_nonneg {t}.
Arguments fresh_reserve {t}.
Arguments fresh_floor {t}.
Arguments table_levels {t}.
Arguments table_fresh {t}.
Arguments table_successors {t}.
Arguments table_singles {t}.
Arguments table_specials {t}.
Arguments table_cases {t}.
Arguments table_rows {t}.
