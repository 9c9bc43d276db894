(** * Cells with disjoint histories are independent

    In the chain of Chain.v, a cell's bit depends on the last gate that held the cell, on the last
    gates before that one which held any of its cells, and so on. All the cells met in this way are
    the cell's cone. Sets of cells with disjoint cones share no gate, so their bits are independent.
    The evaluator uses this to break a large computation into small ones. *)

Require Import Reals List Bool.
From Certify Require Import ListTests Assignments Averages Bits GatePlacements Chain.
Import ListNotations.
Open Scope R_scope.

(** ** Cones *)

(** Whether two lists have a cell in common. *)
Definition overlap (l1 l2 : list nat) : bool := any (fun c => mem c l2) l1.

(** If they do not overlap, no cell is in both. *)
Lemma no_overlap l1 l2 c : overlap l1 l2 = false -> In c l1 -> In c l2 -> False.
Proof.
  intros apart in_first in_second.
  apply not_true_iff_false in apart.
  apply apart, any_iff.
  exists c.
  now destruct (mem_spec c l2).
Qed.

(** The cells before the gate g on which the given cells depend after it. *)
Definition sources (g cells : list nat) : list nat := if overlap g cells then g ++ cells else cells.

(** The cone of some cells, after the gates of the past, which are listed newest first. *)
Fixpoint cone (past : list (list nat)) (cells : list nat) : list nat :=
  match past with
  | [] => cells
  | g :: earlier => cone earlier (sources g cells)
  end.

(** Cells are in their own cone. *)
Lemma in_cone past c : forall cells, In c cells -> In c (cone past cells).
Proof.
  induction past as [|g past IH]; intros cells inside; simpl.
  - exact inside.
  - apply IH.
    unfold sources.
    destruct (overlap g cells); auto using in_or_app.
Qed.

(** The newest gate misses one of two sets with disjoint cones, or it would lie in both cones. *)
Lemma misses_one g past cells1 cells2 :
  overlap (cone (g :: past) cells1) (cone (g :: past) cells2) = false ->
  overlap g cells1 = false \/ overlap g cells2 = false.
Proof.
  simpl.
  unfold sources.
  intros apart.
  destruct (overlap g cells1) eqn:meets_first; [|now left].
  destruct (overlap g cells2); [|now right].
  apply any_iff in meets_first as (c & in_gate & _).
  destruct (no_overlap _ _ c apart); auto using in_cone, in_or_app.
Qed.

(** ** Functions of some cells *)

(** The function f depends only on the bits in these cells. *)
Definition reads (cells : list nat) (f : bits -> R) :=
  forall x x' : bits, (forall c, In c cells -> x c = x' c) -> f x = f x'.

(** So does the product of those bits. *)
Lemma all_free_reads cells : reads cells (all_free cells).
Proof.
  intros x x' agree.
  unfold all_free.
  rewrite <- (all_map x (fun b => b)), <- (all_map x' (fun b => b)).
  now rewrite (map_ext_in x x' cells agree).
Qed.

Section Missed.

(** Suppose that the gate g misses all the cells that f reads. *)
Variables (g cells : list nat) (f : bits -> R).
Hypothesis f_reads : reads cells f.
Hypothesis missed : overlap g cells = false.

(** Then new bits in the gate do not change f. *)
Lemma missed_assign T x : length T = length g -> f (assign g T x) = f x.
Proof.
  intros fits.
  apply f_reads.
  intros c is_read.
  apply assign_out; [exact fits|].
  intros in_gate.
  exact (no_overlap g cells c missed in_gate is_read).
Qed.

(** So its mean after the gate is its value before. *)
Lemma missed_mean x : after_gate g f x = f x.
Proof.
  rewrite <- (avg_const (outcomes_averaging g x) (f x)).
  apply spread_ext.
  intros T fits _.
  now apply missed_assign.
Qed.

(** And the mean of its product with any function is the product of the means. *)
Lemma missed_product k x :
  after_gate g (fun y => f y * k y) x = after_gate g f x * after_gate g k x.
Proof.
  rewrite missed_mean.
  unfold after_gate at 2, spread.
  rewrite <- (avg_scale (outcomes_averaging g x)).
  apply spread_ext.
  intros T fits _.
  now rewrite missed_assign.
Qed.

End Missed.

(** The mean of f after a gate depends only on the sources of the cells that f reads. *)
Lemma after_gate_reads g cells f : reads cells f -> reads (sources g cells) (after_gate g f).
Proof.
  intros f_reads x x' agree.
  unfold sources in agree.
  destruct (overlap g cells) eqn:meets.
  - unfold after_gate, held.
    rewrite (map_ext_in x x') by auto using in_or_app.
    apply average_ext.
    intros T _.
    apply f_reads.
    intros c is_read.
    unfold assign.
    rewrite agree; auto using in_or_app.
  - rewrite !(missed_mean g cells f f_reads meets).
    now apply f_reads.
Qed.

(** ** Independence *)

(** If f and k read cells with disjoint cones, the mean of f·k is the product of their means. *)
Theorem disjoint_cones past : forall cells1 cells2 f k, reads cells1 f -> reads cells2 k ->
  overlap (cone past cells1) (cone past cells2) = false ->
  chain past (fun x => f x * k x) = chain past f * chain past k.
Proof.
  induction past as [|g past IH]; intros cells1 cells2 f k f_reads k_reads apart; cbn [chain].
  - reflexivity.
  - rewrite <- (IH (sources g cells1) (sources g cells2)) by auto using after_gate_reads.
    apply chain_ext.
    intros x.
    destruct (misses_one _ _ _ _ apart) as [misses_f | misses_k].
    + now apply (missed_product g cells1).
    + rewrite Rmult_comm, <- (missed_product g cells2 k k_reads misses_k).
      apply average_ext.
      intros T _.
      apply Rmult_comm.
Qed.
