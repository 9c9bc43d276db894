(** * A checked program bounds the ratio

    A program is a list of gates, each a set of living cells of which the first dies. Its loss is
    the expected number of ones that die in its chain; Chain.v has the definitions. A program of
    degree d on n cells shows that no online algorithm has a ratio above 1 − loss/n at degree d.

    This file turns that into a test, [gives_bound], which Coq can run on any program of degree at
    most 3. [program_theorem] says what follows if the test passes. *)

Require Import QArith Qreals Reals List Arith Bool Lra Lia Permutation.
From Certify Require Import Spec Limits Instances ListTests Assignments Averages.
From Certify Require Import Chain ChainEvaluator ProgramAdversary.
Import ListNotations.
Open Scope R_scope.

(** ** What a program shows *)

(** Enough copies of a program refute any higher ratio, with any additive constant, even if the
    algorithm knows the offline side. *)
Theorem program_bounds_weak_ratio d gates (A : nat -> algorithm) r :
  is_program d gates -> (forall n, online (A n)) ->
  competitive_up_to_constant (fun n => expected_size (A n)) (perfect_at d) r ->
  r <= program_ratio gates.
Proof.
  intros program A_online.
  apply ratio_le_bound.
  intros c above.
  destruct (eventually_exceeds (r - program_ratio gates) c) as [copies exceeds]; [lra|].
  set (n := (copies * length gates)%nat).
  destruct (program_instance (A n) (A_online n) d gates copies program) as (G & is_perfect & small).
  exists n, G.
  split; [exact is_perfect|].
  assert (enough_vertices : (copies <= n)%nat).
  { rewrite <- (Nat.mul_1_r copies).
    apply Nat.mul_le_mono_l, program. }
  specialize (exceeds n enough_vertices).
  fold n in small.
  lra.
Qed.

(** So no online algorithm has a higher ratio. *)
Theorem program_bounds_ratio d gates A r : is_program d gates -> online A ->
  competitive (expected_size A) (at_most d) r -> r <= program_ratio gates.
Proof.
  intros program A_online guarantee.
  apply (program_bounds_weak_ratio d gates (fun _ => A)); auto.
  now apply competitive_with_no_constant.
Qed.

(** ** Testing that gates run *)

(** The test that g is a set of 1 to d living cells. *)
Definition gate_fits (d : nat) (alive g : list nat) : bool :=
  equal Nat.eqb (nodup Nat.eq_dec g) g && (1 <=? length g)%nat && (length g <=? d)%nat &&
  all (fun c => mem c alive) g.

(** What that test shows. *)
Lemma gate_fits_sound d alive g : gate_fits d alive g = true ->
  NoDup g /\ (1 <= length g <= d)%nat /\ incl g alive.
Proof.
  unfold gate_fits.
  rewrite !andb_true_iff, !Nat.leb_le, all_iff.
  intros [[[no_repeats not_empty] narrow] living].
  repeat split; try assumption.
  - destruct (levels_spec (nodup Nat.eq_dec g) g) as [<- | _]; [apply NoDup_nodup | discriminate].
  - intros c in_gate.
    specialize (living c in_gate).
    now destruct (mem_spec c alive).
Qed.

(** The test that each gate fits in its turn, and that all cells die. *)
Fixpoint gates_fit (d : nat) (alive : list nat) (gates : list (list nat)) : bool :=
  match gates with
  | [] => (length alive =? 0)%nat
  | g :: rest => gate_fits d alive g && gates_fit d (tl g ++ without g alive) rest
  end.

(** A set of living cells and the other living cells make up all of them. *)
Lemma gate_and_others g alive : NoDup g -> NoDup alive -> incl g alive ->
  Permutation (g ++ without g alive) alive.
Proof.
  intros g_distinct alive_distinct living.
  apply NoDup_Permutation.
  - apply distinct_app.
    + exact g_distinct.
    + now apply NoDup_filter.
    + intros c in_gate.
      rewrite in_without.
      tauto.
  - exact alive_distinct.
  - intros c.
    specialize (living c).
    rewrite in_app_iff, in_without.
    destruct (mem_spec c g); tauto.
Qed.

(** Gates that pass the test run. *)
Lemma gates_fit_sound d gates : (d <= 3)%nat ->
  forall alive, NoDup alive -> gates_fit d alive gates = true -> runs d alive gates.
Proof.
  intros low_degree.
  induction gates as [|g rest IH]; intros alive alive_distinct passes; cbn [gates_fit] in passes.
  - destruct alive; [apply runs_done | discriminate].
  - apply andb_prop in passes as [first_fits rest_fit].
    apply gate_fits_sound in first_fits as (g_distinct & size & living).
    pose proof (gate_and_others g alive g_distinct alive_distinct living) as parts.
    apply runs_gate with (others := without g alive).
    + split; [exact g_distinct | lia].
    + lia.
    + exact parts.
    + intros c.
      rewrite in_without.
      tauto.
    + apply IH; [|exact rest_fit].
      rewrite <- parts in alive_distinct.
      destruct g as [|first g]; [exact alive_distinct|].
      now apply NoDup_cons_iff in alive_distinct.
Qed.

(** ** Testing a bound *)

(** 1 − loss/n, as a fraction. *)
Definition exact_ratio (gates : list (list nat)) : Q :=
  (1 - exact_loss gates / inject_Z (Z.of_nat (length gates)))%Q.

(** It is the program's ratio. *)
Lemma exact_ratio_right d gates :
  is_program d gates -> Q2R (exact_ratio gates) = program_ratio gates.
Proof.
  intros [not_empty running].
  unfold exact_ratio, program_ratio.
  rewrite Q2R_minus, Q2R_one, Q2R_div.
  - rewrite (exact_loss_right gates (runs_gates _ _ _ running)), INR_IZR_INZ.
    unfold Q2R.
    simpl.
    now rewrite Rinv_1, Rmult_1_r.
  - unfold Qeq.
    simpl.
    lia.
Qed.

(** The test that the gates are a program of degree d ≤ 3, and that the bound is its 1 − loss/n.
    The loss is computed only if they are a program. *)
Definition gives_bound (d : nat) (gates : list (list nat)) (bound : Q) : bool :=
  let n := length gates in
  if (d <=? 3)%nat && (1 <=? n)%nat && gates_fit d (seq 0 n) gates
  then Qeq_bool bound (exact_ratio gates)
  else false.

(** What that test shows. *)
Lemma gives_bound_sound d gates bound : gives_bound d gates bound = true ->
  is_program d gates /\ Q2R bound = program_ratio gates.
Proof.
  unfold gives_bound.
  destruct (_ && _) eqn:well_formed; [|discriminate].
  intros same_value.
  rewrite !andb_true_iff, !Nat.leb_le in well_formed.
  destruct well_formed as [[low_degree not_empty] all_fit].
  assert (program : is_program d gates).
  { split; [exact not_empty|].
    apply gates_fit_sound; auto using seq_NoDup. }
  split; [exact program|].
  rewrite <- (exact_ratio_right d gates program).
  now apply eq_sound.
Qed.

(** If the test passes, no online algorithm has a ratio above the bound at degree d. *)
Theorem program_theorem d gates bound : gives_bound d gates bound = true ->
  forall A r, online A -> competitive (expected_size A) (at_most d) r -> r <= Q2R bound.
Proof.
  intros passes A r.
  destruct (gives_bound_sound d gates bound passes) as [program ->].
  now apply program_bounds_ratio.
Qed.
