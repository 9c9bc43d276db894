(** * Programs of gates, and their chain

    A program describes a random hard instance. It works on cells, which are numbered and start out
    alive. A gate is a list of one, two or three living cells, and its first cell then dies. A
    program is a list of gates after which all the cells are dead.

    The chain of a program is a random process. Its state is a bit in each cell, and it starts with
    all bits 1. A gate that holds K ones replaces them by max(K − 1, 0) ones, placed uniformly. The
    loss is the expected number of ones that die. Think of a 1 as a free offline vertex, and of a
    gate as an arrival that takes one if it can: the loss counts the vertices left unmatched.

    This file has the definitions. ProgramAdversary.v shows that no algorithm does better than the
    chain, and ChainEvaluator.v computes the loss. *)

Require Import Reals List Arith Lia Permutation.
From Certify Require Import Assignments Averages Bits GatePlacements.
Import ListNotations.
Open Scope R_scope.

(** ** Programs *)

(** A gate has one, two or three different cells. *)
Definition is_gate (g : list nat) := NoDup g /\ (1 <= length g <= 3)%nat.

(** [runs d alive gates]: starting with these cells alive, each gate is a set of at most d living
    cells, and in the end all are dead. The [others] are the living cells outside the gate. *)
Inductive runs (d : nat) : list nat -> list (list nat) -> Prop :=
  | runs_done : runs d [] []
  | runs_gate alive g others rest :
      is_gate g -> (length g <= d)%nat ->
      Permutation (g ++ others) alive -> (forall c, In c others -> ~ In c g) ->
      runs d (tl g ++ others) rest -> runs d alive (g :: rest).

(** A program of degree d. Each gate kills one cell, so n gates run on the cells 0, ..., n − 1. *)
Definition is_program (d : nat) (gates : list (list nat)) :=
  (1 <= length gates)%nat /\ runs d (seq 0 (length gates)) gates.

(** What runs is a list of gates. *)
Lemma runs_gates d alive gates : runs d alive gates -> Forall is_gate gates.
Proof.
  intros running.
  induction running; auto.
Qed.

(** ** The chain *)

(** The state at the start. *)
Definition all_ones : bits := fun _ => true.

(** The number of ones that the gate g holds in the state x. *)
Definition held (g : list nat) (x : bits) : nat := ones (map x g).

(** The mean of f, once the bits of g in the state x are replaced by K ones, placed uniformly. *)
Definition spread (g : list nat) (K : nat) (f : bits -> R) (x : bits) : R :=
  average (placements (length g) K) (fun T => f (assign g T x)).

(** One step: the mean of f after the gate g, from the state x. In [nat], 0 − 1 is 0. *)
Definition after_gate (g : list nat) (f : bits -> R) (x : bits) : R := spread g (held g x - 1) f x.

(** The bit in the cell of g that dies. *)
Definition dying (g : list nat) (x : bits) : R := ind (x (hd 0%nat g)).

(** The expected number of ones that die in these gates, from a given state. *)
Fixpoint loss_from (gates : list (list nat)) : bits -> R :=
  match gates with
  | [] => fun _ => 0
  | g :: rest => after_gate g (fun x => dying g x + loss_from rest x)
  end.

(** The loss of a program. *)
Definition loss (gates : list (list nat)) : R := loss_from gates all_ones.

(** The bound that a program on n cells puts on the ratio: 1 − loss/n. *)
Definition program_ratio (gates : list (list nat)) : R := 1 - loss gates / INR (length gates).

(** The mean of f after the gates of the past, which are listed newest first. *)
Fixpoint chain (past : list (list nat)) (f : bits -> R) : R :=
  match past with
  | [] => f all_ones
  | g :: earlier => chain earlier (after_gate g f)
  end.

(** ** These are means *)

(** A gate holds no more ones than it has cells. *)
Lemma held_le_length g x : (held g x <= length g)%nat.
Proof.
  apply ones_le_length.
Qed.

(** To find the mean of f, it is enough to know f at each placement. *)
Lemma spread_ext g K f x (k : list bool -> R) :
  (forall T, length T = length g -> ones T = K -> f (assign g T x) = k T) ->
  spread g K f x = average (placements (length g) K) k.
Proof.
  intros same.
  apply average_ext.
  intros T placed.
  apply placement_shape in placed as [fits counted].
  now apply same.
Qed.

(** There is room for the ones that a gate leaves. *)
Lemma outcomes_averaging g x : averaging (average (placements (length g) (held g x - 1))).
Proof.
  apply placements_averaging.
  pose proof (held_le_length g x) as room.
  lia.
Qed.

(** The mean after any gates is monotone and linear, and keeps constants. *)
Lemma chain_averaging past : averaging (chain past).
Proof.
  induction past as [|g past IH].
  - now split; simpl.
  - split; simpl.
    + intros f k smaller.
      apply (avg_le IH).
      intros x.
      now apply (avg_le (outcomes_averaging g x)).
    + intros f k.
      rewrite <- (avg_add IH).
      apply (avg_ext IH).
      intros x.
      apply (avg_add (outcomes_averaging g x)).
    + intros c f.
      rewrite <- (avg_scale IH).
      apply (avg_ext IH).
      intros x.
      apply (avg_scale (outcomes_averaging g x)).
    + intros c.
      transitivity (chain past (fun _ => c)); [|apply (avg_const IH)].
      apply (avg_ext IH).
      intros x.
      exact (avg_const (outcomes_averaging g x) c).
Qed.

(** Equal functions have equal means. *)
Lemma chain_ext past f k : (forall x, f x = k x) -> chain past f = chain past k.
Proof.
  apply (avg_ext (chain_averaging past)).
Qed.
