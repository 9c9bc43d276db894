(** * A valid table gives an online algorithm with its ratio *)

Require Import QArith Qreals Reals List Bool Lra Lia Permutation FunctionalExtensionality.
From Certify Require Import Spec Sums Products Expectation.
From Certify Require Import ListTests Masks KeySort Assignments Averages Masses Bits Association TablePlay TableCheck Reserves TableInvariant SpecialStep RowStep.
Import ListNotations.
Open Scope R_scope.

(** Only the histories that record the arrivals of G matter. *)
Lemma expect_on_arrivals A G f g h :
  (forall h', map fst h' = rev G ++ map fst h -> f h' = g h') -> expect A h G f = expect A h G g.
Proof.
  revert h. induction G as [|a G IH]; intros h same; simpl; [now apply same|].
  apply sum_ext. intros lot _. f_equal. apply IH. intros h' recorded. apply same.
  simpl. now rewrite <- app_assoc.
Qed.

Lemma sum_permuted {X} (f : X -> R) l l' : Permutation l l' -> sum f l = sum f l'.
Proof. induction 1; simpl; lra. Qed.

Section Table.

Variable t : table.
Hypothesis t_valid : valid t = true.
Local Notation d := (degree t).
Local Notation neighbours st a := (sort (level st) (padded t a)).

Lemma valid_facts : levels_ok t = true /\ fresh_listed t = true /\ closed t = true /\
  singles_ok t = true /\ specials_ok t = true /\ complete t = true /\ all (row_ok t) (rows t) = true.
Proof. pose proof t_valid as ok. unfold valid in ok. rewrite !andb_true_iff in ok. tauto. Qed.

Let t_levels : levels_ok t = true.
Proof. apply valid_facts. Qed.

Lemma special_shape (lv : nat -> nat) N : is_special t (map lv N) = true ->
  exists a b c, N = [a; b; c] /\ lv a = 0%nat /\ lv b = 0%nat /\ (lv c < clean t)%nat.
Proof.
  destruct N as [|a [|b [|c [|]]]]; simpl; try destruct (lv a) eqn:la; try destruct (lv b) eqn:lb; try easy.
  intros room%Nat.ltb_lt. now exists a, b, c.
Qed.

(** ** The rules of the game *)

Lemma lottery_legal st a x : let D := lottery st (plan_for t st a) x in
  proper D = true /\ forall o, In o D -> incl (snd o) (neighbours st a).
Proof.
  unfold plan_for. generalize (neighbours st a). intros N.
  destruct (is_special t _) eqn:special; [|destruct (find _ _) as [r|] eqn:found]; cbn [lottery].
  - apply special_shape in special as (u & v & w & -> & _). rewrite proper_image.
    split; [apply coin_proper|]. intros o ([p m] & <- & _)%in_map_iff s. destruct m; simpl; tauto.
  - apply find_some in found as [ok fit]. apply (all_in (p := row_ok t)) in ok; [|apply valid_facts].
    unfold fits in fit. destruct (levels_spec (old r) (map (level st) N)) as [r_old | _]; [|easy].
    pose proof (all_in _ (proj1 (row_facts t st N r ok r_old)) (is_mask st N r r_old x))
      as [fair in_range]%andb_prop.
    rewrite proper_image. split; [easy|].
    intros o (o' & <- & small%(all_in _ in_range)%Nat.ltb_lt)%in_map_iff s [<- | []].
    rewrite r_old, map_length in small. now apply nth_In.
  - split; [easy|]. now intros o [<- | []].
Qed.

Lemma in_neighbours st a s :
  In s (neighbours st a) <-> (d <= s /\ In (s - d) a \/ s < d - length a)%nat.
Proof.
  rewrite sort_rearranges. unfold padded. rewrite in_app_iff, in_map_iff, in_seq. split.
  - intros [(v & <- & near) | dummy]; [left | lia]. replace (d + v - d)%nat with v by lia. split; [lia | easy].
  - intros [[real near] | dummy]; [left | lia]. exists (s - d)%nat. split; [lia | easy].
Qed.

Theorem play_online : online (play t).
Proof.
  intros h a. unfold play. set (st := state_after t (map fst h)).
  destruct (lottery_legal st a (bit t h)) as [fair legal]. split.
  - rewrite sum_map, <- (avg_const (proper_averaging _ fair) 1). apply sum_ext. intros. simpl. ring.
  - intros p c (o & [= <- <-] & inside)%in_map_iff. split.
    + apply andb_prop in fair as [signs _]. apply nonneg_sound, (all_in o signs inside).
    + unfold choice. destruct (find _ _) as [s|] eqn:found; [|easy]. intros i [= <-].
      apply find_some in found as [near%(legal o inside)%in_neighbours [real%Nat.leb_le free%is_free_iff]%andb_prop].
      split; [|easy]. destruct near; [easy | lia].
Qed.

(** ** The true mean *)

Definition truth (past : list arrival) (f : bits -> R) : R :=
  expect (play t) [] (rev past) (fun h => f (bit t h)).

Lemma truth_averaging past : averaging (truth past).
Proof.
  unfold truth. split; intros.
  - now apply (expect_le _ play_online).
  - apply expect_add.
  - apply expect_scale.
  - apply (expect_const _ play_online).
Qed.

Lemma bit_after a h slots : bit t ((a, choice t h slots) :: h) = take slots (bit t h).
Proof.
  unfold choice, take. destruct (find _ _) as [s|] eqn:found; [|reflexivity].
  apply find_some in found as [_ [real%Nat.leb_le _]%andb_prop].
  extensionality v. unfold write, bit, is_free. cbn [option_map].
  change (taken (_ :: h)) with ((s - d)%nat :: taken h).
  destruct (Nat.leb_spec d v), (Nat.eqb_spec v s), (in_dec Nat.eq_dec (v - d)%nat (_ :: _)),
    (in_dec Nat.eq_dec (v - d)%nat (taken h)); simpl in *; try reflexivity; exfalso; intuition lia.
Qed.

Lemma truth_next past a : let st := state_after t past in
  truth (a :: past) = next (truth past) st (plan_for t st a).
Proof.
  intros st. extensionality f. unfold next, truth. cbn [rev]. rewrite expect_app. apply expect_on_arrivals.
  intros h recorded. rewrite rev_involutive, app_nil_r in recorded.
  cbn [expect]. unfold play. rewrite sum_map, recorded. apply sum_ext. intros o _.
  cbn [fst snd]. now rewrite bit_after.
Qed.

(** ** One arrival *)

Definition good (E : (bits -> R) -> R) (st : state) :=
  bounded t E st /\ negative (mean (ideal st)) /\ known t st.

Definition in_range (st : state) :=
  forall s, (level st s <= top t /\ (s < d -> level st s = top t))%nat.

(** What both kinds of step give to the dual. *)
Definition accounts (N : list nat) (st st' : state) (E' : (bits -> R) -> R) :=
  (forall s, ~ In s N -> level st' s = level st s) /\
  exists m, dual_ok t (map (level st) N) (map (level st') N) m = true /\
    forall s, In s N -> E' (fun x => ind (x s)) <= Q2R (m (place s N)).

Lemma clean_single E st v : averaging E -> good E st -> clean_in t st v = true ->
  E (fun x => ind (x v)) <= Q2R (y t (level st v)).
Proof.
  intros avg (bounds & _ & laws_known) is_so.
  apply Rle_trans with (mean (ideal st) (fun x => ind (x v))).
  - rewrite (avg_ext avg _ (fun x => all_free [] x * ind (x v))) by (intros; unfold all_free; simpl; ring).
    rewrite <- (Rmult_1_l (mean _ _)). apply (bounds []); [constructor | easy | | intros; apply ind_range].
    intros x x' below. apply ind_le. auto.
  - assert (entry : listed t (map (level st) [v]) (law_of st [v]) = true).
    { apply laws_known; [now repeat constructor | now apply levels_facts | now intros w [<- | []]]. }
    apply listed_iff in entry as (D & inside & same).
    destruct valid_facts as (_ & _ & _ & singles & _). apply (all_in _ singles), le_sound in inside.
    cbn [snd] in inside. rewrite Q2R_chance, same in inside. unfold law_of in inside.
    now rewrite mean_image in inside.
Qed.

Lemma neighbours_shape st a : at_most d a -> NoDup (neighbours st a) /\ length (neighbours st a) = d.
Proof.
  intros [distinct short]. rewrite sort_rearranges. unfold padded. split.
  - apply distinct_app; [|apply seq_NoDup|].
    + apply FinFun.Injective_map_NoDup; [intros u v|]; (easy || lia).
    + intros s (v & <- & _)%in_map_iff dummy%in_seq. lia.
  - rewrite app_length, map_length, seq_length. lia.
Qed.

Lemma one_arrival E st a : averaging E -> at_most d a -> good E st -> in_range st ->
  let p := plan_for t st a in averaging (next E st p) ->
  good (next E st p) (advance st p) /\ accounts (neighbours st a) st (advance st p) (next E st p).
Proof.
  intros avg allowed (bounds & ideal_negative & laws_known) levels_in_range.
  destruct valid_facts as (_ & _ & t_closed & _ & t_specials & t_complete & t_rows).
  destruct (neighbours_shape st a allowed) as [distinct full].
  pose proof (sort_rising (level st) (padded t a)) as sorted.
  unfold plan_for. set (N := neighbours st a) in *. clearbody N. cbv zeta.
  fold (clean_in t st).
  destruct (is_special t _) eqn:special; [|destruct (find _ _) as [r|] eqn:found]; intros avg'.
  - apply special_shape in special as (u & v & w & -> & u_fresh & v_fresh & room). cbn [nth] in *.
    assert (all_clean : forall s, In s [u; v; w] -> clean_in t st s = true).
    { intros s [<- | [<- | [<- | []]]]; apply Nat.leb_le; lia. }
    assert (after : good (next E st (Special u v w)) (advance st (Special u v w))).
    { split; [|split]; auto using special_bounded, special_negative, special_known. }
    assert (raised : map (level (advance st (Special u v w))) [u; v; w] = repeat (S (level st w)) 3)
      by now apply assign_all.
    split; [exact after|]. split; [intros s; now apply assign_out|].
    exists (fun _ => y t (S (level st w))). split.
    + rewrite raised. cbn [map]. rewrite u_fresh, v_fresh. apply (all_in _ t_specials), in_seq. lia.
    + intros s near. pose proof (in_map (level (advance st (Special u v w))) _ _ near) as at_level.
      rewrite raised in at_level. apply repeat_spec in at_level. rewrite <- at_level.
      apply clean_single; auto. rewrite same_clean; auto.
  - apply find_some in found as [ok%(all_in _ t_rows) fit]. unfold fits in fit.
    destruct (levels_spec (old r) (map (level st) N)) as [r_old | _]; [|easy].
    rewrite same_law_iff in fit. split; split; [| split | |].
    + now apply ordinary_bounded.
    + exact ideal_negative.
    + now apply ordinary_known.
    + now apply (level_far t).
    + eexists. split.
      * rewrite (new_levels t), <- r_old by easy. apply andb_prop in ok. apply ok.
      * intros s. now apply ordinary_single.
  - exfalso. set (cleans := filter (clean_in t st) N) in *.
    assert (entry : listed t (map (level st) cleans) (law_of st cleans) = true).
    { apply laws_known; [now apply NoDup_filter | | now intros s inside%filter_In].
      destruct (filter_short (clean_in t st) N) as [whole | fewer]; unfold cleans; rewrite ?whole; lia. }
    apply listed_iff in entry as (D & inside & same).
    apply (all_in (map (level st) N)) in t_complete.
    2: { rewrite <- full. apply in_tuples. intros s. apply in_seq. specialize (levels_in_range s). lia. }
    cbv beta in t_complete. rewrite sorted, special in t_complete.
    apply (all_in _ t_complete) in inside. cbn [fst snd] in inside.
    rewrite filter_of_map in inside. revert inside. case levels_spec; [intros _ | easy].
    intros (r & missed%(find_none _ _ found) & fit)%any_iff. unfold fits in *.
    destruct (equal _ _ _); [|easy]. rewrite same_law_iff in fit.
    rewrite (proj2 (same_law_iff _ _)) in missed; [easy|]. intros f. now rewrite fit.
Qed.

Lemma accounts_facts N st st' E' : accounts N st st' E' ->
  let s st v := Q2R (reserve t (level st v)) in let fl st v := Q2R (floor t (level st v)) in
  let beta := sum (fun v => s st v - s st' v) N in
  0 <= beta /\ forall v, In v N ->
    (level st v <= level st' v <= top t)%nat /\ fl st' v <= beta /\ fl st' v <= fl st v /\
    E' (fun x => ind (x v)) <= s st' v + beta /\
    (s st' v = s st v \/ E' (fun x => ind (x v)) <= s st' v + fl st v).
Proof.
  intros (_ & m & [sign%nonneg_sound each]%andb_prop & single) s fl beta.
  assert (is_beta : Q2R (released t (map (level st) N) (map (level st') N)) = beta).
  { unfold released, beta. now rewrite Q2R_minus, !Q2R_total, !sum_map, sum_sub. }
  split; [lra|]. intros v near. specialize (single v near). apply (all_in (place v N)) in each.
  2: { apply in_seq. rewrite map_length. apply place_in in near. lia. }
  cbv beta zeta in each. rewrite !nth_place, !andb_true_iff, orb_true_iff in each by easy.
  destruct each as (((((rises%Nat.leb_le & stays%Nat.leb_le) & low%le_sound) & falls%le_sound) & fresh%le_sound) & earlier).
  rewrite Q2R_plus in fresh. unfold s, fl. repeat split; try (lia || lra).
  destruct earlier as [<-%Nat.eqb_eq | small%le_sound]; [now left | rewrite Q2R_plus in small; lra].
Qed.

(** ** All arrivals *)

Lemma at_start : good (truth []) (start t) /\ in_range (start t).
Proof.
  destruct (levels_facts t t_levels) as (_ & room & _).
  assert (point : forall f, mean (ideal (start t)) f = f (fun _ => true)).
  { intros f. unfold mean. simpl. rewrite Q2R_one. ring. }
  split; [split; [|split]|].
  - intros vs H _ not_clean H_up H_nonneg. rewrite point. unfold truth. cbn [rev expect].
    destruct vs as [|v vs].
    + apply (Rmult_le_compat_l 1); [lra | now apply H_up].
    + specialize (not_clean v (or_introl eq_refl)). unfold clean_in in not_clean. cbn [start level] in not_clean.
      unfold all_free, bit at 1. cbn [all]. destruct (d <=? v)%nat; [easy|].
      cbn [andb ind]. rewrite Rmult_0_l. apply Rmult_le_pos; [now apply y_of_nonneg | easy].
  - split; [now apply proper_averaging|]. intros B f g _ _. rewrite !point. lra.
  - intros vs _ short vs_clean. destruct valid_facts as (_ & fresh & _).
    apply (all_in (length vs)) in fresh; [|apply in_seq; lia].
    replace (map (level (start t)) vs) with (repeat 0%nat (length vs)).
    + replace (law_of (start t) vs) with [(1%Q, repeat true (length vs))]; [easy|].
      unfold law_of. simpl. do 2 f_equal. clear. induction vs; simpl; congruence.
    + clear short fresh. induction vs as [|v vs IH]; [easy|]. cbn [length repeat map].
      f_equal; [|auto with datatypes]. specialize (vs_clean v (or_introl eq_refl)).
      apply Nat.leb_le in vs_clean. simpl in *. destruct (d <=? v)%nat; lia.
  - intros s. simpl. destruct (Nat.leb_spec d s); lia.
Qed.

Lemma one_more past a : at_most d a -> let st := state_after t past in
  good (truth past) st -> in_range st ->
  good (truth (a :: past)) (state_after t (a :: past)) /\
  accounts (neighbours st a) st (state_after t (a :: past)) (truth (a :: past)).
Proof.
  intros allowed st was ranged. pose proof (truth_averaging (a :: past)) as avg'.
  rewrite truth_next in *. apply one_arrival; auto using truth_averaging.
Qed.

Lemma always past : Forall (at_most d) past ->
  good (truth past) (state_after t past) /\ in_range (state_after t past).
Proof.
  induction 1 as [|a past allowed _ [was ranged]]; [apply at_start|].
  destruct (one_more past a allowed was ranged) as [now_good books]. split; [easy|].
  intros s. specialize (ranged s).
  destruct (mem_spec s (neighbours (state_after t past) a)) as [near | far].
  - apply (accounts_facts _ _ _ _ books) in near as [rises _]. lia.
  - now rewrite (proj1 books).
Qed.

Theorem play_competitive : competitive (expected_size (play t)) (at_most d) (Q2R (ratio t)).
Proof.
  apply reserves_competitive with
    (s := fun past v => Q2R (reserve t (level (state_after t past) (d + v))))
    (fl := fun past v => Q2R (floor t (level (state_after t past) (d + v)))).
  - exact play_online.
  - now intros a [distinct _].
  - intros v. simpl. destruct (Nat.leb_spec d (d + v)); [now apply levels_facts | lia].
  - intros past a past_allowed allowed.
    destruct (always past past_allowed) as [was ranged].
    destruct (always (a :: past) (Forall_cons _ allowed past_allowed)) as [_ ranged'].
    destruct (one_more past a allowed was ranged) as [_ books].
    destruct (accounts_facts _ _ _ _ books) as [sign each]. cbv zeta in each.
    assert (slot : forall v, In (d + v)%nat (neighbours (state_after t past) a) <-> In v a).
    { intros v. rewrite in_neighbours. replace (d + v - d)%nat with v by lia. intuition lia. }
    eexists. split; [split; [exact sign|] | split].
    + rewrite (sum_permuted _ _ _ (sort_rearranges _ _)). unfold padded.
      rewrite sum_app, sum_map, (sum_zero _ (seq _ _)); [lra|].
      intros s dummy%in_seq. rewrite (proj2 (ranged s)), (proj2 (ranged' s)) by lia. ring.
    + intros v far. now rewrite (proj1 books) by now rewrite slot.
    + intros v near%slot%each.
      replace (still_free (play t) (a :: past) v) with (truth (a :: past) (fun x => ind (x (d + v)%nat))); [apply near|].
      apply expect_ext. intros h. unfold bit. replace (d + v - d)%nat with v by lia.
      destruct (Nat.leb_spec d (d + v)); [reflexivity | lia].
Qed.

End Table.

Theorem table_theorem t : valid t = true ->
  online (play t) /\ competitive (expected_size (play t)) (at_most (degree t)) (Q2R (ratio t)).
Proof. auto using play_online, play_competitive. Qed.
