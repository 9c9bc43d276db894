(** * The trio and the split keep the invariant *)

Require Import QArith Qreals Reals List Bool Lra Lia FunctionalExtensionality.
From Certify Require Import Spec Sums Products.
From Certify Require Import ListTests Masks KeySort Assignments Averages Masses Bits Association TablePlay TableCheck TableInvariant.
Import ListNotations.
Open Scope R_scope.

Lemma coin_proper l : proper (coin l) = true.
Proof. now destruct l. Qed.

Lemma leaves_length l z m : length (leaves l z m) = 3%nat.
Proof. now destruct m. Qed.

Lemma assign_three {X} a b c (za zb zc : X) f v : assign [a; b; c] [za; zb; zc] f v =
  if (v =? a)%nat then za else if (v =? b)%nat then zb else if (v =? c)%nat then zc else f v.
Proof. unfold assign. simpl. now destruct (v =? a)%nat, (v =? b)%nat, (v =? c)%nat. Qed.

Section Step.

Variables (t : table) (st : state) (a b c : nat).
Hypothesis distinct : NoDup [a; b; c].
Local Notation l := (level st c).
Local Notation st' := (advance st (Special a b c)).
Local Notation put := (assign [a; b; c]).

Lemma apart : a <> b /\ a <> c /\ b <> c.
Proof.
  pose proof distinct as different. rewrite !NoDup_cons_iff in different. simpl in different.
  intuition congruence.
Qed.

Lemma ideal_after f :
  mean (ideal st') f = mean (ideal st) (fun x => mean (coin l) (fun m => f (put (leaves l (x c) m) x))).
Proof. cbn [advance ideal]. rewrite mean_bind. apply mean_ext. intros x. apply mean_image. Qed.

(** ** Each step is a sequence of swaps *)

Lemma as_swaps : mean (ideal st') =
  match l with
  | O => swap c true b (1/2) (swap b true a (2/3) (swap a false b 0 (mean (ideal st))))
  | _ => swap b true a (1/2) (swap a false c (1/6) (mean (ideal st)))
  end.
Proof.
  destruct apart as (ab & ac & bc).
  assert (normal : forall x : bits, x = put [x a; x b; x c] x).
  { intros x. extensionality v. rewrite assign_three. compare_vertices. }
  assert (writes : forall z za zb zc (x : bits),
    write a z (put [za; zb; zc] x) = put [z; zb; zc] x /\
    write b z (put [za; zb; zc] x) = put [za; z; zc] x /\
    write c z (put [za; zb; zc] x) = put [za; zb; z] x).
  { repeat split; extensionality v; unfold write; rewrite !assign_three; compare_vertices. }
  assert (reads : forall (za zb zc : bool) x,
    put [za; zb; zc] x a = za /\ put [za; zb; zc] x b = zb /\ put [za; zb; zc] x c = zc).
  { repeat split; rewrite assign_three; compare_vertices. }
  extensionality f. rewrite ideal_after.
  destruct l; unfold swap; apply mean_ext; intros x; specialize (normal x);
    set (left_side := mean _ _); rewrite normal; subst left_side;
    repeat first [ rewrite (proj1 (writes _ _ _ _ _)) | rewrite (proj1 (proj2 (writes _ _ _ _ _)))
                 | rewrite (proj2 (proj2 (writes _ _ _ _ _))) | rewrite (proj1 (reads _ _ _ _))
                 | rewrite (proj1 (proj2 (reads _ _ _ _))) | rewrite (proj2 (proj2 (reads _ _ _ _))) ];
    unfold mean, Q2R; simpl; lra.
Qed.

Lemma special_negative : negative (mean (ideal st)) -> negative (mean (ideal st')).
Proof. intros before. rewrite as_swaps. destruct l; repeat apply swap_negative; auto; lra. Qed.

(** ** The bound *)

Hypothesis all_clean : forall v, In v [a; b; c] -> clean_in t st v = true.
Hypothesis room : (l < clean t)%nat.

Lemma same_clean v : clean_in t st' v = clean_in t st v.
Proof.
  assert (stays : is_clean t (S l) = true) by now apply Nat.leb_le.
  unfold clean_in at 1. cbn [advance level]. rewrite assign_three.
  compare_vertices; try reflexivity; rewrite all_clean; simpl; auto.
Qed.

Lemma take_below m x v : take (tries a b c m) x v = true -> put (leaves l (x c) m) x v = true.
Proof.
  destruct apart as (ab & ac & bc). unfold take, write, leaves.
  destruct m; rewrite assign_three; simpl;
    destruct (x a) eqn:xa, (x b) eqn:xb, (x c) eqn:xc; rewrite ?orb_true_r; compare_vertices.
Qed.

Lemma special_bounded E : averaging E -> bounded t E st -> bounded t (next E st (Special a b c)) st'.
Proof.
  intros avg before vs H vs_distinct not_clean H_up H_nonneg.
  pose proof (proper_averaging _ (coin_proper l)) as coin_avg.
  setoid_rewrite same_clean in not_clean.
  rewrite ideal_after. replace (y_of t st' vs) with (y_of t st vs).
  2: { apply product_ext. intros v inside%not_clean. cbn [advance level]. rewrite assign_out; auto.
       intros near%all_clean. congruence. }
  eapply Rle_trans; [|apply before; auto].
  - apply avg. intros x. cbn [lottery]. rewrite mean_image, <- mean_scale. apply coin_avg. intros m.
    apply Rmult_le_compat; [apply ind_range | easy | |].
    + apply ind_le. rewrite !all_iff. eauto using take_falls.
    + apply H_up. intros v _. apply take_below.
  - intros x x' below. apply coin_avg. intros m. apply H_up. intros v. rewrite same_clean.
    assert (third : x c = true -> x' c = true) by (apply below, all_clean; simpl; auto).
    specialize (below v). unfold leaves.
    destruct m; rewrite !assign_three; destruct (v =? a)%nat, (v =? b)%nat, (v =? c)%nat;
      rewrite ?orb_true_iff; tauto.
  - intros x. now apply (avg_nonneg coin_avg).
Qed.

(** ** The list of laws *)

Local Notation pattern := (map (fun v => place v [a; b; c])).

Lemma pattern_ok vs : NoDup vs -> is_pattern (length (without [a; b; c] vs)) (pattern vs) = true.
Proof.
  intros vs_distinct. apply andb_true_intro. split.
  - apply Nat.eqb_eq. clear vs_distinct. induction vs as [|v vs IH]; [easy|].
    cbn [map count_occ]. rewrite IH. simpl. unfold mem. simpl.
    now destruct (v =? a)%nat, (v =? b)%nat, (v =? c)%nat.
  - apply all_iff. intros i small. apply Nat.leb_le.
    apply Nat.le_trans with (count_occ Nat.eq_dec vs (nth i [a; b; c] 0%nat)).
    2: now apply NoDup_count_occ.
    clear vs_distinct. induction vs as [|v vs IH]; [easy|]. cbn [map count_occ].
    destruct (Nat.eq_dec (place v _) i) as [at_i | _], (Nat.eq_dec v _) as [_ | other]; try lia.
    destruct other. revert small. rewrite <- at_i. simpl. compare_vertices. lia.
Qed.

Lemma special_known : closed t = true -> known t st -> known t st'.
Proof.
  intros t_closed before vs vs_distinct short vs_clean. setoid_rewrite same_clean in vs_clean.
  destruct (filter_short (fun v => negb (mem v [a; b; c])) vs) as [untouched | fewer].
  - assert (unchanged : forall X (zs : list X) f, length zs = 3%nat -> map (put zs f) vs = map f vs).
    { intros X zs f three. apply map_ext_in. intros v inside. apply assign_out; auto.
      rewrite <- untouched in inside. now apply in_without in inside. }
    cbn [advance level]. rewrite unchanged by easy. eapply listed_same; [|now apply before].
    intros f. unfold law_of. rewrite !mean_image. rewrite ideal_after. apply mean_ext. intros x.
    rewrite <- (avg_const (proper_averaging _ (coin_proper l)) (f (map x vs))).
    apply mean_ext. intros m. now rewrite unchanged by apply leaves_length.
  - fold (without [a; b; c] vs) in fewer.
    assert (entry : listed t (map (level st) (c :: without [a; b; c] vs)) (law_of st (c :: without [a; b; c] vs)) = true).
    { apply before.
      - constructor; [rewrite in_without; simpl; tauto | now apply NoDup_filter].
      - cbn [length]. lia.
      - intros v [<- | [inside _]%in_without]; [apply all_clean; simpl|]; auto. }
    apply listed_iff in entry as (D & inside & same).
    apply (all_in _ t_closed) in inside. cbn [fst snd map] in inside.
    rewrite (proj2 (Nat.ltb_lt _ _) room) in inside. apply (all_in (pattern vs)) in inside.
    + rewrite map_length, pattern_ok, <- assign_fill in inside by easy.
      revert inside. apply listed_same. intros f. unfold pushed. rewrite mean_bind, same.
      unfold law_of. rewrite !mean_image, ideal_after. apply mean_ext. intros x.
      rewrite mean_image. apply mean_ext. intros m. now rewrite assign_fill by apply leaves_length.
    + apply in_flat_map. exists (length vs). split; [apply in_seq; lia|].
      apply in_tuples. intros v. simpl. destruct (v =? a)%nat, (v =? b)%nat, (v =? c)%nat; auto.
Qed.

End Step.
