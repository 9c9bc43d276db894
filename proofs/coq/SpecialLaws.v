(** * The trio and the split lead to listed laws

    Take some clean slots vs after a special step on a, b, c. Their bits are made from the move, the
    old bit of c, and the old bits of the others: those of vs that are not a, b or c. If vs holds
    none of a, b, c, its law has not changed. Otherwise c and the others are at most d slots, so
    their law was listed, and the check has listed all that a step makes of it. *)

Require Import Reals List Arith Bool Lia.
From Certify Require Import ListTests Masks Assignments Averages Masses Bits.
From Certify Require Import TablePlay TableCheck TablePlans TableConditions TableInvariant.
From Certify Require Import SpecialSwaps.
Import ListNotations.
Open Scope nat_scope.

Section Step.

Variables (t : table) (st : state) (a b c : nat).
Local Notation l := (level_of st c).
Local Notation st' := (advance st (Special a b c)).

(** The slots of vs that the step does not touch. *)
Local Notation others vs := (without [a; b; c] vs).

(** ** Patterns *)

(** The pattern of vs has 0 for a, 1 for b, 2 for c, and 3 for any other slot. *)
Definition pattern_of (vs : list nat) : list nat := map (fun v => place v [a; b; c]) vs.

(** It has a 3 for each of the others. *)
Lemma count_others vs : count_occ Nat.eq_dec (pattern_of vs) 3 = length (others vs).
Proof.
  unfold pattern_of.
  induction vs as [|v vs IH]; [reflexivity|].
  cbn [map count_occ].
  rewrite IH.
  unfold without, mem.
  simpl.
  now destruct (v =? a), (v =? b), (v =? c).
Qed.

(** It has 0, 1 or 2 no more often than vs has a, b or c. *)
Lemma count_own vs i : i < 3 ->
  count_occ Nat.eq_dec (pattern_of vs) i <= count_occ Nat.eq_dec vs (nth i [a; b; c] 0).
Proof.
  intros own.
  induction vs as [|v vs IH]; [reflexivity|].
  cbn [pattern_of map count_occ].
  fold (pattern_of vs).
  destruct (Nat.eq_dec (place v _) i) as [at_i | elsewhere].
  - assert (is_v : nth i [a; b; c] 0 = v).
    { rewrite <- at_i.
      apply place_in.
      destruct (in_dec Nat.eq_dec v [a; b; c]) as [near | far]; [exact near|].
      rewrite (place_out _ _ far) in at_i.
      simpl in at_i.
      lia. }
    destruct (Nat.eq_dec v _); [lia | congruence].
  - destruct (Nat.eq_dec v _); lia.
Qed.

(** So slots without repeats have a pattern of the kind that is checked. *)
Lemma pattern_of_is_pattern vs : NoDup vs -> is_pattern (length (others vs)) (pattern_of vs) = true.
Proof.
  intros distinct.
  apply andb_true_intro.
  split.
  - apply Nat.eqb_eq, count_others.
  - apply all_iff.
    intros i own%(in_seq 3 0).
    apply Nat.leb_le.
    eapply Nat.le_trans.
    + apply count_own.
      lia.
    + now apply NoDup_count_occ.
Qed.

(** The check goes through the patterns of all lists of at most d slots. *)
Lemma pattern_of_in_patterns vs : length vs <= degree t -> In (pattern_of vs) (patterns t).
Proof.
  intros short.
  apply in_flat_map.
  exists (length vs).
  split.
  - apply in_seq.
    lia.
  - apply in_tuples.
    intros v.
    simpl.
    destruct (v =? a), (v =? b), (v =? c); auto.
Qed.

(** ** The law after the step *)

(** New values at a, b, c do not show in a list that holds none of them. *)
Lemma map_untouched {X} (values : list X) f vs :
  others vs = vs -> length values = 3 -> map (assign [a; b; c] values f) vs = map f vs.
Proof.
  intros untouched three.
  apply map_ext_in.
  intros v inside.
  rewrite <- untouched in inside.
  apply in_without in inside as [_ far].
  now apply assign_out.
Qed.

(** So such a list keeps its law. *)
Lemma law_untouched vs : others vs = vs -> same_means (law_of st vs) (law_of st' vs).
Proof.
  intros untouched f.
  unfold law_of.
  rewrite !mean_image, ideal_after.
  apply mean_ext.
  intros x.
  rewrite <- (avg_const (proper_averaging _ (coin_proper l)) (f (map x vs))).
  apply mean_ext.
  intros m.
  now rewrite map_untouched by auto using bits_left_length.
Qed.

(** The new law of any list is the one that the check computes from that of c and the others. *)
Lemma law_stepped vs :
  same_means (stepped_law l (pattern_of vs) (law_of st (c :: others vs))) (law_of st' vs).
Proof.
  intros f.
  unfold stepped_law, law_of.
  rewrite mean_bind, !mean_image, ideal_after.
  apply mean_ext.
  intros x.
  rewrite mean_image.
  apply mean_ext.
  intros m.
  now rewrite assign_fill by apply bits_left_length.
Qed.

(** ** The levels after the step *)

(** The step raises a, b and c to the level l + 1. *)
Lemma three_raised v : In v [a; b; c] -> level_of st' v = S l.
Proof.
  intros near.
  cbn [advance level_of].
  rewrite assign_three.
  destruct near as [<- | [<- | [<- | []]]]; compare_vertices.
Qed.

(** It moves no other slot. *)
Lemma rest_unmoved v : ~ In v [a; b; c] -> level_of st' v = level_of st v.
Proof.
  now apply assign_out.
Qed.

Hypothesis special : special_at t st a b c.

(** The three slots are clean before the step. *)
Lemma three_clean v : In v [a; b; c] -> clean_in t st v = true.
Proof.
  destruct special as [a_fresh b_fresh below_last].
  intros near.
  apply Nat.leb_le.
  destruct near as [<- | [<- | [<- | []]]]; lia.
Qed.

(** The level l + 1 is clean too, so the same slots are clean before and after. *)
Lemma same_clean v : clean_in t st' v = clean_in t st v.
Proof.
  unfold clean_in at 1.
  destruct (in_dec Nat.eq_dec v [a; b; c]) as [near | far].
  - rewrite three_raised, three_clean by exact near.
    apply Nat.leb_le, (third_below_last special).
  - now rewrite rest_unmoved.
Qed.

(** ** The new laws are listed *)

(** If the others are fewer than d, then their joint law with c was listed before the step. *)
Lemma source_listed vs : laws_listed t st ->
  NoDup vs -> length (others vs) < degree t -> (forall v, In v vs -> clean_in t st v = true) ->
  is_listed t (l :: map (level_of st) (others vs)) (law_of st (c :: others vs)).
Proof.
  intros before distinct few all_clean.
  assert (c_near : In c [a; b; c]) by (simpl; tauto).
  apply (before (c :: others vs)).
  - constructor.
    + now intros [_ c_far]%in_without.
    + now apply NoDup_filter.
  - exact few.
  - intros v [<- | other].
    + now apply three_clean.
    + apply in_without in other as [inside _].
      now apply all_clean.
Qed.

(** If all laws were listed before the step, all are listed after it. *)
Theorem special_listed : successors_listed t -> laws_listed t st -> laws_listed t st'.
Proof.
  intros successors before vs distinct short clean_after.
  assert (clean_before : forall v, In v vs -> clean_in t st v = true).
  { intros v inside.
    rewrite <- same_clean.
    now apply clean_after. }
  assert (cases : others vs = vs \/ length (others vs) < length vs) by apply filter_short.
  change (level_of st') with (assign [a; b; c] [S l; S l; S l] (level_of st)).
  destruct cases as [untouched | fewer].
  - rewrite map_untouched by auto.
    apply (is_listed_same _ _ _ _ (law_untouched vs untouched)).
    now apply before.
  - rewrite assign_fill by reflexivity.
    apply (is_listed_same _ _ _ _ (law_stepped vs)).
    apply successors.
    + apply (source_listed vs before); auto.
      lia.
    + exact (third_below_last special).
    + now apply pattern_of_in_patterns.
    + rewrite map_length.
      now apply pattern_of_is_pattern.
Qed.

End Step.

Arguments three_clean {t st a b c}.
Arguments same_clean {t st a b c}.
Arguments special_listed {t st a b c}.
