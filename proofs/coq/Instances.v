(** * Arrivals, edges and updates

    Plain facts about instances: the three shapes of an arrival, where an edge can lie, and what
    happens to a function on the offline vertices when an arrival gives all its neighbours one new
    value. Both algorithms and both dual updates are updates of that kind. Last comes how instances with a
    perfect matching bound a ratio. *)

Require Import Arith Reals List Lra Lia.
From Certify Require Import Spec Sums.
Import ListNotations.
Open Scope R_scope.

(** ** Arrivals *)

(** An arrival has no neighbour, one, or two different ones. *)
Lemma degree_cases a : at_most_two a ->
  a = [] \/ (exists i, a = [i]) \/ (exists i1 i2, a = [i1; i2] /\ i1 <> i2).
Proof.
  intros [distinct short].
  destruct a as [|i1 [|i2 [|i3 more]]].
  - auto.
  - eauto.
  - right; right.
    exists i1, i2.
    apply NoDup_cons_iff in distinct as [i1_absent _].
    simpl in i1_absent.
    auto.
  - simpl in short.
    lia.
Qed.

(** An arrival with one neighbour is allowed. *)
Lemma single_at_most_two i : at_most_two [i].
Proof.
  split.
  - repeat constructor.
    apply in_nil.
  - simpl.
    lia.
Qed.

(** Two different neighbours are exactly two. *)
Lemma pair_exactly_two i1 i2 : i1 <> i2 -> exactly_two [i1; i2].
Proof.
  intros different.
  split.
  - constructor.
    + simpl.
      lia.
    + apply single_at_most_two.
  - reflexivity.
Qed.

(** Exactly two neighbours are at most two. *)
Lemma exactly_two_at_most_two a : exactly_two a -> at_most_two a.
Proof.
  intros [distinct two].
  split.
  - exact distinct.
  - lia.
Qed.

(** ** Edges *)

(** No offline vertex is listed twice. *)
Lemma offline_distinct G : NoDup (offline G).
Proof.
  apply NoDup_nodup.
Qed.

(** The neighbours of every arrival of G are among the vertices V. *)
Definition within (V : list nat) (G : instance) := Forall (fun a => incl a V) G.

(** Every neighbour is an offline vertex. *)
Lemma within_offline G : within (offline G) G.
Proof.
  apply Forall_forall.
  intros a a_arrives i neighbour.
  apply nodup_In, in_concat.
  eauto.
Qed.

(** One end of an edge is the position of an arrival. *)
Lemma edge_position G j i : edge G j i -> (j < length G)%nat.
Proof.
  unfold edge.
  intros neighbour.
  destruct (le_lt_dec (length G) j) as [too_late | in_range].
  - now rewrite nth_overflow in neighbour.
  - exact in_range.
Qed.

(** What holds of every arrival holds of the one at the end of an edge. *)
Lemma edge_arrival (P : arrival -> Prop) G j i :
  Forall P G -> edge G j i -> exists a, P a /\ In i a.
Proof.
  intros all_arrivals is_edge.
  exists (nth j G []).
  split.
  - apply Forall_nth.
    + exact all_arrivals.
    + now apply (edge_position G j i).
  - exact is_edge.
Qed.

(** The other end of an edge is an offline vertex. *)
Lemma edge_offline G j i : edge G j i -> In i (offline G).
Proof.
  intros is_edge.
  destruct (edge_arrival _ G j i (within_offline G) is_edge) as (a & included & neighbour).
  now apply included.
Qed.

(** After one more arrival, an edge is an old one or belongs to that arrival. *)
Lemma edge_snoc G a j i : edge (G ++ [a]) j i -> edge G j i \/ (j = length G /\ In i a).
Proof.
  intros is_edge.
  pose proof (edge_position _ _ _ is_edge) as in_range.
  rewrite last_length in in_range.
  unfold edge in *.
  destruct (Nat.eq_dec j (length G)) as [-> | earlier].
  - rewrite nth_middle in is_edge.
    auto.
  - rewrite app_nth1 in is_edge by lia.
    auto.
Qed.

(** Induction on the arrivals in the order in which they come. In the step, the new arrival is of
    the [kind] that all are, and its neighbours are offline vertices of the whole instance. *)
Lemma arrivals_ind (kind : arrival -> Prop) (P : instance -> Prop) whole : Forall kind whole ->
  P [] ->
  (forall G a, kind a -> incl a (offline whole) -> P G -> P (G ++ [a])) ->
  P whole.
Proof.
  intros allowed start step.
  pose proof (within_offline whole) as included.
  set (V := offline whole) in *.
  clearbody V.
  induction whole as [|a G IH] using rev_ind.
  - exact start.
  - apply Forall_app in allowed as [G_allowed a_allowed%Forall_inv].
    apply Forall_app in included as [G_included a_included%Forall_inv].
    auto.
Qed.

(** ** Updates *)

(** The function that is [new] on the neighbours of a, and agrees with f elsewhere. *)
Definition update {X} (a : arrival) (new : X) (f : nat -> X) : nat -> X :=
  fun i => if in_dec Nat.eq_dec i a then new else f i.

(** A neighbour gets the new value. *)
Lemma update_in {X} a (new : X) f i : In i a -> update a new f i = new.
Proof.
  unfold update.
  now destruct (in_dec Nat.eq_dec i a).
Qed.

(** Any other vertex keeps its value. *)
Lemma update_out {X} a (new : X) f i : ~ In i a -> update a new f i = f i.
Proof.
  unfold update.
  now destruct (in_dec Nat.eq_dec i a).
Qed.

(** A quantity g of the values is updated along with them. *)
Lemma update_map {X Y} (g : X -> Y) a new f i :
  g (update a new f i) = update a (g new) (fun j => g (f j)) i.
Proof.
  unfold update.
  now destruct (in_dec Nat.eq_dec i a).
Qed.

(** If only the neighbours' values change, a sum over all vertices changes by their changes. *)
Lemma sum_local_change (f f' : nat -> R) a V : NoDup a -> NoDup V -> incl a V ->
  (forall i, ~ In i a -> f' i = f i) ->
  sum f' V = sum f V + sum (fun i => f' i - f i) a.
Proof.
  intros a_distinct V_distinct included unchanged.
  rewrite <- (sum_support _ a V a_distinct V_distinct included).
  - rewrite sum_sub.
    ring.
  - intros i _ outside.
    rewrite (unchanged i outside).
    ring.
Qed.

(** The same, for a quantity g of the values, and an update. *)
Lemma sum_update {X} (g : X -> R) f new a V : NoDup a -> NoDup V -> incl a V ->
  sum (fun i => g (update a new f i)) V
  = sum (fun i => g (f i)) V + sum (fun i => g new - g (f i)) a.
Proof.
  intros a_distinct V_distinct included.
  rewrite (sum_local_change (fun i => g (f i)) _ a V a_distinct V_distinct included).
  - f_equal.
    apply sum_ext.
    intros i neighbour.
    now rewrite update_in.
  - intros i outside.
    now rewrite update_out.
Qed.

(** ** Ratios *)

(** An r-competitive algorithm also meets the weaker demand, with the constant 0. The class
    [perfect] is [perfect_at 2], so this serves for both. *)
Lemma competitive_with_no_constant size d r :
  competitive size (at_most d) r -> competitive_up_to_constant (fun _ => size) (perfect_at d) r.
Proof.
  intros guarantee.
  exists 0.
  intros n G (allowed & _ & _ & M & is_matching & <-).
  rewrite Rminus_0_r.
  now apply guarantee.
Qed.

(** Suppose that each ratio above a bound, with any constant, fails on some instance. Then no ratio
    above that bound is reached. *)
Lemma ratio_le_bound size (of_size : nat -> instance -> Prop) r bound :
  (forall c, r > bound -> exists n G, of_size n G /\ size n G < r * INR n - c) ->
  competitive_up_to_constant size of_size r -> r <= bound.
Proof.
  intros refuted [c guarantee].
  apply Rnot_lt_le.
  intros above.
  destruct (refuted c above) as (n & G & has_size & small).
  pose proof (guarantee n G has_size) as large.
  lra.
Qed.
