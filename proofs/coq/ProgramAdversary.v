(** * Every program is an adversary

    A program is a list of gates, each a set of living cells of which the first dies (Chain.v).
    Put an offline vertex in each cell. For each gate, send an arrival for the vertices in its
    cells, and then deal them back to those cells by a rotation. The vertex that lands in the
    dying cell is the arrival's partner, so the instance has a perfect matching.

    Give a cell the bit 1 if its vertex is free. A random rotation places the ones uniformly, as the
    chain of Chain.v does, and no answer to an arrival is better than the chain's (ChainMatches.v).
    So the worst rotations hold any algorithm to the chain's matches: n − loss, on n cells. The
    rotations are chosen as in Forcing.v, so they do not depend on the algorithm's coins. *)

Require Import Reals List Arith Lra Lia Permutation FunctionalExtensionality.
From Certify Require Import Spec Sums Partners Expectation Deals Piles Rows Forcing.
From Certify Require Import Assignments Averages Bits GatePlacements Chain ChainMatches.
Import ListNotations.
Open Scope R_scope.

(** ** Vertices in cells *)

(** A seating says which vertex is in each cell. *)
Definition seating := nat -> nat.

(** The state of the cells after a history. *)
Definition state_of (seated : seating) (h : history) : bits := fun c => is_free h (seated c).

(** The seating after deal i of the vertices in the gate g. *)
Definition reseated (g : list nat) (seated : seating) (i : nat) : seating :=
  assign g (rotated (map seated g) i) seated.

(** The cells that stay alive then hold the vertices that the deal keeps, and the other vertices. *)
Lemma reseated_living g others seated i : is_gate g -> (forall c, In c others -> ~ In c g) ->
  map (reseated g seated i) (tl g ++ others) = kept (map seated g) i ++ map seated others.
Proof.
  intros [distinct short] outside.
  assert (fits : length (rotated (map seated g) i) = length g).
  { now rewrite rotated_length, map_length. }
  rewrite map_app.
  f_equal.
  - transitivity (tl (map (reseated g seated i) g)); [now destruct g|].
    unfold reseated.
    rewrite assign_all by assumption.
    destruct g as [|first g]; [reflexivity|].
    unfold kept.
    simpl.
    now rewrite Nat.sub_0_r.
  - apply map_ext_in.
    intros c other.
    apply assign_out; auto.
Qed.

(** The bits move with the vertices. *)
Lemma state_reseated g seated i h :
  state_of (reseated g seated i) h
  = assign g (map (is_free h) (rotated (map seated g) i)) (state_of seated h).
Proof.
  extensionality c.
  symmetry.
  apply (map_nth (is_free h)).
Qed.

(** So, over all the deals, the ones of the gate are placed uniformly. *)
Lemma deals_spread g seated h f : is_gate g ->
  let x := state_of seated h in
  sum (fun i => f (state_of (reseated g seated i) h)) (deals (map seated g))
  = INR (length g) * spread g (held g x) f x.
Proof.
  intros [_ short] x.
  pose proof (rotations_uniform (is_free h) (map seated g) (fun T => f (assign g T x))) as uniform.
  rewrite map_length, map_map in uniform.
  unfold spread.
  change (held g x) with (ones (map (fun c => is_free h (seated c)) g)).
  rewrite <- (uniform short).
  unfold average.
  rewrite deals_length, map_length.
  rewrite (sum_ext _ _ _ (fun i _ => f_equal f (state_reseated g seated i h))).
  fold x.
  field.
  apply not_0_INR.
  lia.
Qed.

(** ** One arrival *)

(** An answer frees no vertex. *)
Lemma state_falls seated h row choice :
  bits_le (state_of seated (answered h row choice)) (state_of seated h).
Proof.
  intros c.
  unfold state_of.
  rewrite !is_free_iff.
  intros still_free was_taken.
  apply still_free, in_or_app.
  now right.
Qed.

(** The ones in a gate count its free vertices. *)
Lemma held_free g seated h : INR (held g (state_of seated h)) = free_in h (map seated g).
Proof.
  unfold held, free_in.
  now rewrite ones_as_sum, sum_map.
Qed.

(** Whatever the answer to a gate's arrival, the new edge and the chain's later matches come to at
    most the chain's matches from before it, on average over the deals. *)
Lemma gate_on_average d g others rest seated :
  is_gate g -> (forall c, In c others -> ~ In c g) -> runs d (tl g ++ others) rest ->
  on_average (map seated g) (fun i h => matches rest (state_of (reseated g seated i) h))
    (fun h => matches (g :: rest) (state_of seated h)).
Proof.
  intros gate outside running h choice is_legal.
  rewrite (deals_spread g seated _ (matches rest) gate), map_length, <- Rmult_plus_distr_l.
  apply Rmult_le_compat_l; [apply pos_INR|].
  destruct choice as [v|]; cbn [added].
  - (* The algorithm takes a vertex. *)
    apply (matching_no_better g rest _ _ gate (runs_gates _ _ _ running)); [apply state_falls|].
    pose proof (one_fewer _ _ _ is_legal) as fewer.
    cbn [added] in fewer.
    apply INR_lt.
    rewrite !held_free.
    lra.
  - (* It takes none, and the state stays as it is. *)
    rewrite Rplus_0_l.
    exact (passing_no_better d g others rest (state_of seated h) gate outside running).
Qed.

(** ** The whole program *)

Section Algorithm.

Variable A : algorithm.
Hypothesis A_online : online A.
Variable d : nat.

(** The adversary uses up the living vertices, and allows no more than the chain's matches. *)
Lemma gates_force alive gates : runs d alive gates -> forall seated,
  forces A d (map seated alive) (fun h => matches gates (state_of seated h)) 0 0.
Proof.
  intros running.
  induction running as [|alive g others rest gate narrow parts outside running IH]; intros seated.
  - apply (forces_weaken A A_online) with (1 := forces_nothing A d [] 0); [reflexivity|].
    intros h.
    simpl.
    lra.
  - pose proof (gate_on_average d g others rest seated gate outside running) as any_answer.
    eapply (forces_weaken A A_online) with (pile := map seated g ++ map seated others).
    + apply (forces_deal A A_online) with (3 := any_answer).
      * rewrite map_length.
        split; [apply gate | exact narrow].
      * intros i.
        rewrite <- reseated_living by assumption.
        apply IH.
    + now rewrite <- map_app, parts.
    + intros h.
      apply Rle_refl.
Qed.

(** From all ones, the chain of a program on n cells makes n − loss matches. *)
Lemma matches_at_start gates : is_program d gates ->
  matches gates all_ones = INR (length gates) * program_ratio gates.
Proof.
  intros [not_empty running].
  pose proof (matched_or_lost _ _ _ running all_ones) as accounted.
  change (ones_in ?cells all_ones) with (sum (fun _ : nat => 1) cells) in accounted.
  rewrite sum_const, seq_length in accounted.
  unfold program_ratio, loss.
  field_simplify; [lra|].
  apply not_0_INR.
  lia.
Qed.

(** That also bounds the gain from any n vertices, of which some may be taken already. *)
Lemma program_reduces gates : is_program d gates ->
  reduces A d (length gates) 0 0 0 (INR (length gates) * program_ratio gates).
Proof.
  intros program pile pile_length.
  rewrite <- (matches_at_start gates program).
  destruct program as [_ running].
  apply (forces_weaken A A_online) with (1 := gates_force _ _ running (fun c => nth c pile 0%nat)).
  - rewrite <- pile_length.
    now rewrite map_nth_positions.
  - intros h.
    rewrite Rmult_0_l, Rplus_0_r.
    now apply (matches_rises gates (runs_gates _ _ _ running)).
Qed.

(** For any number of copies of the program, on n vertices in all, some instance has OPT = n and
    E|M| ≤ n times the program's ratio. *)
Theorem program_instance gates copies : is_program d gates ->
  let n := (copies * length gates)%nat in
  exists G, perfect_at d n G /\ expected_size A G <= INR n * program_ratio gates.
Proof.
  intros program n.
  pose proof (reduces_copies A A_online d copies _ _ _ _ _ (Rle_refl 0) (Rle_refl 0)
                (program_reduces gates program)) as all_copies.
  rewrite Nat.mul_0_r in all_copies.
  apply reduces_instance in all_copies as (G & is_perfect & small).
  exists G.
  split; [exact is_perfect|].
  unfold n.
  rewrite mult_INR.
  lra.
Qed.

End Algorithm.
