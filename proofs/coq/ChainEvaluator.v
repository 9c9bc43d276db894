(** * Computing the loss of a program

    A moment of the chain of Chain.v is the chance that some given cells all hold ones. The loss is
    a sum of moments: one for each gate, that of the cell which dies there. The evaluator goes
    through the gates in order, and carries a function that computes the moments, as fractions.

    A moment after a gate is a combination of moments before it (GatePolynomials.v). Two shortcuts
    keep this from branching at every gate: cells with disjoint histories are independent
    (ChainIndependence.v), and the moments of single cells are stored. The time is still exponential
    for programs whose histories are much entangled. *)

Require Import QArith Qreals Reals List.
From Certify Require Import Spec Sums ListTests Assignments Averages Bits.
From Certify Require Import Chain ChainIndependence ChainCones GatePolynomials.
Import ListNotations.
Open Scope R_scope.

(** A way to compute a fraction for each list of cells. *)
Definition moments := list nat -> Q.

(** Those fractions are the moments after the gates of the past, which are listed newest first. *)
Definition moments_after (past : list (list nat)) (moment : moments) :=
  forall cells, Q2R (moment cells) = chain past (all_free cells).

(** Before any gate, all moments are 1. *)
Lemma first_moments : moments_after [] (fun _ => 1%Q).
Proof.
  intros cells.
  rewrite Q2R_one.
  unfold chain, all_free.
  replace (all all_ones cells) with true; [reflexivity|].
  symmetry.
  now apply all_iff.
Qed.

(** ** The two shortcuts *)

(** Split off the first cell, for as long as a test says that it is not entangled with the rest. *)
Fixpoint factored (entangled : list nat -> list nat -> bool) (moment : moments) cells : Q :=
  match cells with
  | [] => 1
  | c :: rest =>
      if entangled [c] rest then moment cells else moment [c] * factored entangled moment rest
  end%Q.

(** If the test compares cones, that gives the same moments. *)
Lemma factored_right past moment :
  moments_after past moment -> moments_after past (factored (cones_overlap past) moment).
Proof.
  intros correct cells.
  induction cells as [|c rest IH]; cbn [factored].
  - rewrite Q2R_one.
    symmetry.
    apply (avg_const (chain_averaging past) 1).
  - rewrite cones_overlap_same.
    destruct (overlap (cone past [c]) (cone past rest)) eqn:entangled; [apply correct|].
    rewrite Q2R_mult, correct, IH.
    rewrite <- (disjoint_cones past [c] rest) by auto using all_free_reads.
    apply chain_ext.
    intros x.
    now rewrite <- all_free_app.
Qed.

(** Store the moments of the single cells of g. The [let] stands before the [fun], so that
    [vm_compute] fills the table once, and not at each look-up. *)
Definition stored (g : list nat) (moment : moments) : moments :=
  let table := map (fun c => moment [c]) g in
  fun cells =>
    match cells with
    | [c] => if mem c g then nth (place c g) table 0%Q else moment cells
    | _ => moment cells
    end.

(** That changes no value. *)
Lemma stored_same g moment cells : stored g moment cells = moment cells.
Proof.
  unfold stored.
  destruct cells as [|c [|]]; try reflexivity.
  destruct (mem_spec c g) as [in_gate | _]; [|reflexivity].
  now apply (nth_place (fun c => moment [c])).
Qed.

(** ** One gate *)

(** The moments after the gate g, from those before it. *)
Definition next_moments (past : list (list nat)) (g : list nat) (moment : moments) : moments :=
  let before := factored (cones_overlap past) moment in
  fun cells =>
    if overlap g cells
    then Qred (total (fun term => fst term * before (term_cells g cells term))%Q
                     (terms_for g cells))
    else moment cells.

(** Putting a fraction in lowest terms keeps its value. *)
Lemma Q2R_lowest_terms q : Q2R (Qred q) = Q2R q.
Proof.
  apply Qeq_eqR, Qred_correct.
Qed.

(** The mean of a combination is the combination of the means. *)
Lemma chain_combination {X} past (weight : X -> R) (f : X -> bits -> R) l :
  chain past (fun x => sum (fun i => weight i * f i x) l)
  = sum (fun i => weight i * chain past (f i)) l.
Proof.
  pose proof (chain_averaging past) as mean.
  induction l as [|i l IH]; simpl.
  - apply (avg_const mean).
  - now rewrite (avg_add mean), (avg_scale mean), IH.
Qed.

(** So the moments stay right from one gate to the next. *)
Lemma next_moments_right past g moment : is_gate g ->
  moments_after past moment -> moments_after (g :: past) (next_moments past g moment).
Proof.
  intros gate correct cells.
  unfold next_moments.
  cbn [chain].
  destruct (overlap g cells) eqn:meets.
  - rewrite (chain_ext past _ _ (fun x => product_after_gate g cells x gate)), chain_combination.
    rewrite Q2R_lowest_terms, Q2R_total.
    apply sum_ext.
    intros term _.
    now rewrite Q2R_mult, (factored_right past moment correct).
  - rewrite correct.
    apply chain_ext.
    intros x.
    now rewrite (missed_mean g cells _ (all_free_reads cells) meets).
Qed.

(** ** The loss *)

(** The loss in the gates to come, from the moments after those of the past. *)
Fixpoint loss_to_come (past : list (list nat)) (moment : moments) (gates : list (list nat)) : Q :=
  match gates with
  | [] => 0
  | g :: rest =>
      let next := stored g (next_moments past g moment) in
      Qred (next [hd 0%nat g] + loss_to_come (g :: past) next rest)
  end%Q.

(** It is the mean of the loss from the state that the past leaves. *)
Lemma loss_to_come_right gates : Forall is_gate gates -> forall past moment,
  moments_after past moment -> Q2R (loss_to_come past moment gates) = chain past (loss_from gates).
Proof.
  intros all_gates.
  induction all_gates as [|g rest gate _ IH]; intros past moment correct; cbn [loss_to_come].
  - rewrite Q2R_zero.
    symmetry.
    apply (avg_const (chain_averaging past) 0).
  - assert (next_right : moments_after (g :: past) (stored g (next_moments past g moment))).
    { intros cells.
      rewrite stored_same.
      now apply next_moments_right. }
    rewrite Q2R_lowest_terms, Q2R_plus, next_right, (IH _ _ next_right).
    rewrite <- (avg_add (chain_averaging (g :: past))).
    apply (chain_ext (g :: past)).
    intros x.
    unfold all_free, dying.
    simpl.
    now destruct (x (hd 0%nat g)).
Qed.

(** The loss of a program, as a fraction. *)
Definition exact_loss (gates : list (list nat)) : Q := loss_to_come [] (fun _ => 1%Q) gates.

(** The evaluator is right. *)
Theorem exact_loss_right gates : Forall is_gate gates -> Q2R (exact_loss gates) = loss gates.
Proof.
  intros all_gates.
  exact (loss_to_come_right gates all_gates [] _ first_moments).
Qed.
