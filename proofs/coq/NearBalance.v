(** * Near the balance point, no step fails

    Let every split be within ε of the balance point, and let 0 ≤ r ≤ η − ε. By induction on the
    arrivals, every deficit stays between 0 and its bound d of DeficitBound.v. At the start that is
    r ≤ δ(1) − ε. A lone neighbour gains w·y ≥ d, so its β is 0. For two neighbours, DeficitBound.v
    gives the step. In each case no deficit rises, so no α falls, and ΔP pays for ΔD. *)

Require Import Reals List Lra.
From Certify Require Import Spec Generated Sums Instances Balance WeightedDuals DeficitBound.
Import ListNotations.
Open Scope R_scope.

(** A sound guide whose y are at most 1, that gives 0 to a lone neighbour, and that splits within ε
    of the balance point. *)
Record near_guide (s : R -> R) (eps : R) (w : vertex_weight) (y : guide) : Prop := {
  near_guide_sound : sound_guide y;
  near_guide_range : forall past i, 0 <= y past i <= 1;
  near_guide_single : forall past u, y ([u] :: past) u = 0;
  near_guide_pair : forall past u v, u <> v ->
    let new := y ([u; v] :: past) in
    near_balance s eps (w u) (w v) (y past u) (y past v) (new u) (new v)
}.

Section NearGuide.

Variables (s : R -> R) (eps r : R) (w : vertex_weight) (y : guide).
Hypothesis s_limit : is_s s.
Hypothesis eps_nonneg : 0 <= eps.
Hypothesis r_range : 0 <= r <= 1 - s 1 - eps.
Hypothesis w_positive : forall i, 0 < w i.
Hypothesis y_near : near_guide s eps w y.

(** No y rises. *)
Lemma near_guide_falls past a i : at_most_two a -> y (a :: past) i <= y past i.
Proof.
  intros allowed.
  destruct y_near as [(_ & y_nonneg & y_local & _) _ y_single y_pair].
  destruct (in_dec Nat.eq_dec i a) as [neighbour | outside].
  - destruct (degree_cases a allowed) as [-> | [[u ->] | (u & v & -> & different)]].
    + contradiction.
    + destruct neighbour as [<- | []].
      now rewrite y_single.
    + destruct (y_pair past u v different) as ([_ first_falls] & [_ second_falls] & _).
      now destruct neighbour as [<- | [<- | []]].
  - now apply Req_le, y_local.
Qed.

(** The invariant: 0 ≤ e ≤ d at every vertex. *)
Definition deficits_in_range (past : list arrival) :=
  forall i, 0 <= weighted_deficit w y r past i <= deficit_bound s eps (w i) (y past i).

(** What an arrival's β owes. As its neighbours' new deficit, it is at most their old one and
    within their new bound. And ΔP ≥ ΔD. *)
Definition beta_suits (past : list arrival) (a : arrival) (beta : R) :=
  (forall i, In i a ->
     beta <= weighted_deficit w y r past i /\
     beta <= deficit_bound s eps (w i) (y (a :: past) i)) /\
  sum (fun i => weighted_deficit w y r past i - beta) a + beta <= weighted_gain w y past a.

(** ** The three kinds of arrival *)

(** An arrival without neighbours has β = 0. *)
Lemma beta_suits_none past : beta_suits past [] (weighted_beta w y r past []).
Proof.
  unfold beta_suits, weighted_beta, weighted_gain.
  simpl.
  rewrite Rmax_left by lra.
  split; [contradiction | lra].
Qed.

(** So has an arrival with one neighbour, as ΔP = w·y pays for the whole deficit. *)
Lemma beta_suits_single past u :
  deficits_in_range past -> beta_suits past [u] (weighted_beta w y r past [u]).
Proof.
  intros bounded.
  specialize (bounded u).
  destruct y_near as [_ y_range y_single _].
  pose proof (deficit_bound_le_gain s eps s_limit _ _ eps_nonneg (w_positive u) (y_range past u))
    as gain_suffices.
  unfold beta_suits, weighted_beta, weighted_gain.
  simpl.
  rewrite y_single, Rmax_left by lra.
  split.
  - intros i [<- | []].
    split; [apply bounded | apply Rmax_l].
  - lra.
Qed.

(** With two neighbours, each in turn is the first one of DeficitBound.v. *)
Lemma beta_suits_pair past u v : u <> v ->
  deficits_in_range past -> beta_suits past [u; v] (weighted_beta w y r past [u; v]).
Proof.
  intros different bounded.
  destruct y_near as [_ y_range _ y_pair].
  pose proof (y_pair past u v different) as near.
  unfold beta_suits, weighted_beta, weighted_gain.
  simpl.
  rewrite !Rplus_0_r.
  split.
  - intros i [<- | [<- | []]].
    + apply near_split_deficit; auto; apply bounded.
    + rewrite (Rplus_comm (weighted_deficit w y r past u)), (Rplus_comm (w u * _)).
      apply near_balance_swap in near.
      apply near_split_deficit; auto; apply bounded.
  - set (e1 := weighted_deficit w y r past u).
    set (e2 := weighted_deficit w y r past v).
    set (gain := w u * _ + w v * _).
    pose proof (Rmax_r 0 (e1 + e2 - gain)) as paid.
    apply (VertexWeights.primal_pays _ e1 e2 gain r (w u) (w v)) in paid.
    unfold dual_gain in paid.
    lra.
Qed.

(** So while the invariant holds, the dual update's β suits any arrival. *)
Lemma weighted_beta_suits past a :
  at_most_two a -> deficits_in_range past -> beta_suits past a (weighted_beta w y r past a).
Proof.
  intros [-> | [[u ->] | (u & v & -> & different)]]%degree_cases bounded.
  - apply beta_suits_none.
  - now apply beta_suits_single.
  - now apply beta_suits_pair.
Qed.

(** ** The whole run *)

(** The invariant holds after every instance. *)
Lemma deficits_always_in_range past : Forall at_most_two past -> deficits_in_range past.
Proof.
  destruct y_near as [(y_start & _ & y_local & _) _ _ _].
  induction 1 as [|a past allowed _ IH]; intros i.
  - pose proof (w_positive i) as positive.
    simpl.
    rewrite y_start, (Rmult_comm r).
    split.
    + apply Rmult_le_pos; lra.
    + apply Rle_trans with (2 := Rmax_r _ _), Rmult_le_compat_l; lra.
  - rewrite weighted_deficit_next.
    unfold update.
    destruct (in_dec Nat.eq_dec i a) as [neighbour | outside].
    + split; [apply Rmax_l | now apply weighted_beta_suits].
    + now rewrite y_local.
Qed.

(** So no step fails. *)
Theorem near_guide_never_fails : no_step_fails w y r.
Proof.
  intros past a [allowed bounded%deficits_always_in_range]%Forall_cons_iff.
  destruct (weighted_beta_suits past a allowed bounded) as [each_neighbour paid].
  cbv beta zeta.
  fold (weighted_beta w y r past a).
  rewrite weighted_deficit_next.
  repeat split.
  - (* No y rises. *)
    intros i.
    now apply near_guide_falls.
  - (* No α falls. *)
    intros i.
    unfold update.
    destruct (in_dec Nat.eq_dec i a) as [[deficit_falls _]%each_neighbour | _]; lra.
  - (* The new edges are covered. *)
    intros i neighbour.
    rewrite update_in by exact neighbour.
    lra.
  - (* ΔP ≥ ΔD. *)
    apply Rle_ge, Rle_trans with (2 := paid), Rplus_le_compat_r, sum_le.
    intros i neighbour.
    rewrite update_in by exact neighbour.
    lra.
Qed.

End NearGuide.
