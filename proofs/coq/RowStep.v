(** * A row keeps the invariant *)

Require Import QArith Qreals Reals List Bool Lra Lia Permutation.
From Certify Require Import Spec Sums Products.
From Certify Require Import ListTests Masks KeySort Assignments Averages Masses Bits Association TablePlay TableCheck TableInvariant.
Import ListNotations.
Open Scope R_scope.

Lemma product_app f l1 l2 : product f (l1 ++ l2) = product f l1 * product f l2.
Proof. induction l1; simpl; [|rewrite IHl1]; ring. Qed.

Lemma product_rearranged f l l' : Permutation l l' -> product f l = product f l'.
Proof. induction 1; simpl; try congruence. ring. Qed.

Lemma meets_increasing clauses vs (x x' : bits) : (forall v, In v vs -> x v = true -> x' v = true) ->
  meets clauses (map x vs) = true -> meets clauses (map x' vs) = true.
Proof.
  unfold meets. rewrite !all_iff. intros below met clause inside%met. revert inside.
  rewrite !select_map, !any_iff. intros (z & (v & <- & chosen)%in_map_iff & free).
  exists (x' v). eauto using in_map, select_in.
Qed.

Section Step.

Variables (t : table) (st : state) (E : (bits -> R) -> R) (N : list nat) (r : row).
Local Notation cleans := (filter (clean_in t st) N).
Local Notation others := (filter (fun v => negb (clean_in t st v)) N).
Local Notation st' := (advance st (Ordinary N r)).
Local Notation E' := (next E st (Ordinary N r)).
Local Notation part vs := (map (fun v => mem v vs) N).

Hypothesis t_levels : levels_ok t = true.
Hypothesis r_ok : row_ok t r = true.
Hypothesis distinct : NoDup N.
Hypothesis r_old : old r = map (level st) N.
Hypothesis r_law : forall f, mean (law r) f = mean (law_of st cleans) f.
Hypothesis avg : averaging E.
Hypothesis ideal_negative : negative (mean (ideal st)).
Hypothesis before : bounded t E st.

Lemma row_facts : picks_ok r = true /\ covers_ok t r = true /\ length (new r) = length N /\
  all (fun l => negb (is_clean t l)) (new r) = true.
Proof.
  pose proof r_ok as ok. unfold row_ok in ok.
  rewrite !andb_true_iff, Nat.eqb_eq, r_old, map_length in ok. tauto.
Qed.

Lemma is_mask (f : nat -> bool) : In (map f N) (masks (length (old r))).
Proof. rewrite r_old, map_length. apply in_masks. Qed.

Lemma new_levels : map (level st') N = new r.
Proof. apply assign_all; [easy | apply row_facts]. Qed.

Lemma level_far v : ~ In v N -> level st' v = level st v.
Proof. apply assign_out, row_facts. Qed.

Lemma clean_after v : clean_in t st' v = true -> ~ In v N /\ clean_in t st v = true.
Proof.
  unfold clean_in. intros is_so. destruct (mem_spec v N) as [near | far].
  - apply (in_map (level st')) in near. rewrite new_levels in near.
    apply (all_in _ (proj2 (proj2 (proj2 row_facts)))) in near. now rewrite is_so in near.
  - now rewrite <- level_far.
Qed.

Lemma select_cleans {X} (f : nat -> X) : select (clean_mask t r) (map f N) = map f cleans.
Proof. unfold clean_mask. now rewrite r_old, map_map, select_map, select_filter. Qed.

Lemma select_others {X} (f : nat -> X) : select (other_mask t r) (map f N) = map f others.
Proof. unfold other_mask. now rewrite r_old, map_map, select_map, select_filter. Qed.

Lemma y_product_of (s : state) vs : Q2R (y_product t (map (level s) vs)) = y_of t s vs.
Proof. induction vs; simpl; [apply Q2R_one | now rewrite Q2R_mult, IHvs]. Qed.

Lemma cover_facts vs : nonneg (cover r (part vs)) = true /\
  (forall x : bits, dominates t r (part vs) (map x N) = true) /\
  Q2R (bound t r (part vs)) <= y_of t st' (filter (fun v => mem v vs) N).
Proof.
  pose proof (all_in _ (proj1 (proj2 row_facts)) (is_mask (fun v => mem v vs))) as ok.
  cbv beta in ok. rewrite !andb_true_iff in ok. destruct ok as [[signs covered] small%le_sound].
  rewrite <- new_levels, select_map, select_filter, y_product_of in small.
  repeat split; auto. intros x. apply (all_in _ covered), is_mask.
Qed.

(** C3: the chance that all of vs stays free is at most the cover. *)
Lemma stay_le_cover vs (x : bits) :
  mean (pick r (map x N)) (fun i => all_free vs (take [nth i N 0%nat] x))
  <= all_free (without N vs) x * mean (cover r (part vs)) (fun u => ind (passes (map x cleans) (map x others) u)).
Proof.
  destruct (cover_facts vs) as (signs & covered & _). specialize (covered x).
  pose proof (all_in _ (proj1 row_facts) (is_mask x)) as [[pick_signs _]%andb_prop in_range]%andb_prop.
  apply Rle_trans with (mean (pick r (map x N)) (fun i => all_free vs x * ind (negb (nth i (part vs) false)))).
  { apply mean_le; auto. intros [p i] small%(all_in _ in_range)%Nat.ltb_lt.
    rewrite r_old, map_length in small. cbn [snd] in *. unfold all_free. rewrite <- ind_and.
    apply ind_le. rewrite andb_true_iff, !all_iff. intros stays. split; [eauto using take_falls|].
    rewrite (nth_indep _ _ (mem 0 vs)), (map_nth (fun v => mem v vs)) by now rewrite map_length.
    destruct (mem_spec (nth i N 0%nat) vs) as [hit%stays | _]; [|easy].
    unfold take, write in hit. simpl in hit.
    destruct (x (nth i N 0%nat)) eqn:was; [now rewrite Nat.eqb_refl in hit | congruence]. }
  rewrite mean_scale. unfold all_free. destruct (all x vs) eqn:all_were.
  - rewrite all_iff in all_were. unfold dominates in covered.
    rewrite select_cleans, select_others, select_map, select_filter, all_map in covered.
    rewrite (proj2 (all_iff _ _)) in covered.
    2: { intros v [_ inside]%filter_In. destruct (mem_spec v vs); now auto. }
    rewrite (proj2 (all_iff _ _)) by (intros v [inside _]%in_without; auto).
    apply le_sound in covered. rewrite !Q2R_chance in covered. simpl. lra.
  - simpl. rewrite Rmult_0_l. apply Rmult_le_pos; [apply ind_range|].
    rewrite <- (Rmult_0_l (mean (cover r (part vs)) (fun _ => 0))), <- mean_scale.
    apply mean_le; auto. intros. rewrite Rmult_0_l. apply ind_range.
Qed.

Section Far.

Variables (vs : list nat) (H : bits -> R).
Hypothesis vs_distinct : NoDup vs.
Hypothesis not_clean : forall v, In v (without N vs) -> clean_in t st v = false.
Hypothesis H_up : increasing (clean_in t st') H.
Hypothesis H_nonneg : forall x, 0 <= H x.

(** The invariant bounds each test, and negative association takes its clean factor away from H. *)
Lemma test_bound u :
  E (fun x => all_free (without N vs) x * H x * ind (passes (map x cleans) (map x others) u))
  <= y_of t st (without N vs) * mean (ideal st) H * Q2R (test_weight t r u).
Proof.
  set (g := fun x : bits => ind (meets (snd u) (map x cleans))).
  assert (g_up : forall B, (forall v, In v cleans -> B v = true) -> increasing B g).
  { intros B wide x x' below. apply ind_le, meets_increasing. auto. }
  unfold test_weight. rewrite Q2R_mult, Q2R_chance, r_law, r_old, select_others, select_map, y_product_of.
  unfold law_of. rewrite mean_image. fold g.
  rewrite (avg_ext avg _ (fun x => all_free (without N vs ++ select (fst u) others) x * (g x * H x))).
  2: { intros x. unfold all_free, passes, g. rewrite all_app, ind_and, select_map, all_map.
       change (fun v => x v) with x. destruct (all x (select _ _)); simpl; ring. }
  eapply Rle_trans; [apply before|].
  - apply distinct_app; [now apply NoDup_filter | now apply select_distinct, NoDup_filter |].
    now intros v [_ far]%in_without [near _]%select_in%filter_In.
  - intros v [far | [_ other%negb_true_iff]%select_in%filter_In]%in_app_iff; auto.
  - intros x x' below. apply Rmult_le_compat; [apply ind_range | easy | |].
    + apply (g_up (clean_in t st)); auto. now intros v inside%filter_In.
    + apply H_up. intros v [_ is_so]%clean_after. auto.
  - intros x. apply Rmult_le_pos; [apply ind_range | easy].
  - eapply Rle_trans.
    + apply Rmult_le_compat_l; [now apply y_of_nonneg|].
      apply (proj2 ideal_negative (fun v => mem v N)).
      * apply g_up. intros v [near _]%filter_In. now destruct (mem_spec v N).
      * intros x x' below. apply H_up. intros v [far _]%clean_after. apply below. now destruct (mem_spec v N).
    + unfold y_of. rewrite product_app. lra.
Qed.

Lemma row_bound :
  E' (fun x => all_free vs x * H x)
  <= y_of t st (without N vs) * mean (ideal st) H * Q2R (bound t r (part vs)).
Proof.
  apply Rle_trans with (E (fun x => mean (cover r (part vs))
    (fun u => all_free (without N vs) x * H x * ind (passes (map x cleans) (map x others) u)))).
  - apply avg. intros x. cbn [lottery]. rewrite mean_image, mean_scale.
    pose proof (all_in _ (proj1 row_facts) (is_mask x)) as [pick_avg%proper_averaging _]%andb_prop.
    apply Rle_trans with (mean (pick r (map x N)) (fun i => H x * all_free vs (take [nth i N 0%nat] x))).
    + apply pick_avg. intros i. rewrite Rmult_comm. apply Rmult_le_compat_r; [apply ind_range|].
      apply H_up. intros v _. apply take_falls.
    + rewrite mean_scale, (Rmult_comm (all_free _ x)), Rmult_assoc.
      apply Rmult_le_compat_l; [easy | apply stay_le_cover].
  - rewrite (avg_mean avg). unfold bound. rewrite Q2R_total.
    rewrite (sum_ext _ _ _ (fun o _ => Q2R_mult _ _)).
    change (sum _ (cover r (part vs))) with (mean (cover r (part vs)) (fun u => Q2R (test_weight t r u))).
    rewrite <- mean_scale. apply mean_le; [apply cover_facts|]. intros o _. apply test_bound.
Qed.

End Far.

Lemma ordinary_bounded : bounded t E' st'.
Proof.
  intros vs H vs_distinct not_clean H_up H_nonneg.
  eapply Rle_trans; [apply row_bound; auto|].
  { intros v [inside%not_clean far]%in_without. unfold clean_in in *. now rewrite <- level_far. }
  replace (y_of t st' vs) with (y_of t st (without N vs) * y_of t st' (filter (fun v => mem v vs) N)).
  - destruct (cover_facts vs) as (_ & _ & small).
    apply (Rmult_le_compat_l (y_of t st (without N vs) * mean (ideal st) H)) in small.
    + change (ideal st') with (ideal st). lra.
    + apply Rmult_le_pos; [now apply y_of_nonneg | now apply (avg_nonneg (proj1 ideal_negative))].
  - replace (y_of t st (without N vs)) with (y_of t st' (without N vs)).
    2: { apply product_ext. intros v [_ far]%in_without. now rewrite level_far. }
    unfold y_of. rewrite <- product_app. apply product_rearranged, NoDup_Permutation; auto.
    + apply distinct_app; try now apply NoDup_filter. now intros v [_ far]%in_without [near _]%filter_In.
    + intros v. rewrite in_app_iff, in_without, filter_In.
      destruct (mem_spec v vs), (mem_spec v N); intuition congruence.
Qed.

Lemma ordinary_known : known t st -> known t st'.
Proof.
  intros was vs vs_distinct short vs_clean. rewrite (map_ext_in _ (level st)).
  - apply was; auto. now intros v inside%vs_clean%clean_after.
  - intros v inside%vs_clean%clean_after. now apply level_far.
Qed.

(** Position i is afterwards free with probability at most m_i. *)
Lemma ordinary_single v : In v N ->
  E' (fun x => ind (x v)) <= Q2R (bound t r (map (Nat.eqb (place v N)) (seq 0 (length (old r))))).
Proof.
  intros near. destruct (place_in v N near) as [in_range at_place].
  assert (nothing_far : without N [v] = []) by (simpl; now destruct (mem_spec v N)).
  replace (map _ (seq 0 _)) with (part [v]).
  - eapply Rle_trans; [|eapply Rle_trans; [apply (row_bound [v] (fun _ => 1))|]].
    + apply avg. intros x. apply Req_le, mean_ext. intros slots. unfold all_free. simpl.
      destruct (take slots x v); simpl; ring.
    + repeat constructor. easy.
    + now rewrite nothing_far.
    + intros x x' _. lra.
    + intros _. lra.
    + rewrite nothing_far, (avg_const (proj1 ideal_negative)).
      change (y_of t st []) with 1. rewrite !Rmult_1_l. apply Rle_refl.
  - rewrite r_old, map_length. apply (nth_ext _ _ (mem 0 [v]) (place v N =? 0)%nat).
    + now rewrite !map_length, seq_length.
    + intros i small. rewrite map_length in small.
      rewrite (map_nth (fun w => mem w [v])), map_nth, seq_nth by easy. unfold mem. simpl.
      destruct (Nat.eqb_spec (nth i N 0%nat) v) as [here | elsewhere], (Nat.eqb_spec (place v N) i) as [same | other];
        try congruence.
      destruct other. apply (proj1 (NoDup_nth N 0%nat) distinct); congruence.
Qed.

End Step.
