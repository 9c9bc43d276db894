(** * Theorem 12: no fractional algorithm beats 3/4

    A gadget is an arrival on two fresh vertices, and then an arrival on the one that got more. It
    has a perfect matching, but any algorithm pours at most 3/2 into it. Enough gadgets, one after
    another, outweigh any additive constant. *)

Require Import Reals List Lra Lia Permutation.
From Certify Require Import Spec Generated Instances Partners Limits Pouring.
Import ListNotations.
Open Scope R_scope.

(** The gadget on the vertices i1 and i2, whose second arrival is for [fuller]. *)
Definition gadget (i1 i2 fuller : nat) : instance := [[i1; i2]; [fuller]].

(** [gadgets k first G]: G is k gadgets, on the 2k vertices from [first] on. *)
Inductive gadgets : nat -> nat -> instance -> Prop :=
| no_gadgets first : gadgets 0 first []
| one_more_gadget k first fuller G :
    fuller = first \/ fuller = S first -> gadgets k (S (S first)) G ->
    gadgets (S k) first (gadget first (S first) fuller ++ G).

(** ** The optimum *)

(** The first arrival of a gadget is allowed. *)
Lemma adjacent_at_most_two first : at_most_two [first; S first].
Proof.
  apply exactly_two_at_most_two, pair_exactly_two, Nat.neq_succ_diag_r.
Qed.

(** So are all arrivals of the gadgets. *)
Lemma gadgets_allowed k first G : gadgets k first G -> Forall at_most_two G.
Proof.
  intros are_gadgets.
  induction are_gadgets; simpl; auto using adjacent_at_most_two, single_at_most_two.
Qed.

(** No neighbour lies beyond their vertices. *)
Lemma gadgets_below k first G : gadgets k first G -> below (first + 2 * k) G.
Proof.
  intros are_gadgets.
  induction are_gadgets as [|k first fuller G candidate _ IH].
  - constructor.
  - apply Forall_app.
    split.
    + repeat apply Forall_cons; try apply Forall_nil; lia.
    + revert IH.
      apply below_weaken.
      lia.
Qed.

(** In each gadget the second arrival has the fuller vertex as its partner, and the first arrival
    has the other. *)
Lemma gadgets_partners k first G : gadgets k first G ->
  exists ps, partners ps G /\ Permutation ps (seq first (2 * k)).
Proof.
  intros are_gadgets.
  induction are_gadgets as [|k first fuller G candidate _ (ps & partnered & vertices)].
  - exists [].
    now split; [constructor|].
  - destruct (other_of_two first (S first) fuller candidate) as (emptier & neighbour & both).
    exists ([emptier; fuller] ++ ps).
    split.
    + apply Forall2_app; [|exact partnered].
      repeat apply Forall2_cons; auto with datatypes.
    + replace (2 * S k)%nat with (2 + 2 * k)%nat by lia.
      exact (Permutation_app (perm_trans (perm_swap _ _ _) both) vertices).
Qed.

(** So k gadgets have a perfect matching with 2k edges. *)
Lemma gadgets_perfect k G : gadgets k 0 G -> perfect (2 * k) G.
Proof.
  intros are_gadgets.
  destruct (gadgets_partners _ _ _ are_gadgets) as (ps & partnered & vertices).
  apply (partners_perfect at_most_two _ ps); [| | exact partnered | exact vertices].
  - exact (gadgets_allowed _ _ _ are_gadgets).
  - exact (gadgets_below _ _ _ are_gadgets).
Qed.

(** ** What an algorithm pours *)

Section Algorithm.

Variable F : fractional_algorithm.
Hypothesis F_online : fractional_online F.

(** An arrival with one neighbour can at most fill it. *)
Lemma at_most_fills past x i : (forall j, 0 <= x j <= 1) -> F past x [i] i <= 1.
Proof.
  intros in_range.
  now apply loads_stay_in_range; auto using single_at_most_two.
Qed.

(** For one of the two choices of its second arrival, a gadget gets at most 3/2. *)
Lemma hard_gadget past x i1 i2 : at_most_two [i1; i2] -> (forall i, 0 <= x i <= 1) ->
  exists fuller, (fuller = i1 \/ fuller = i2) /\ poured F past x (gadget i1 i2 fuller) <= 3/2.
Proof.
  intros allowed in_range.
  destruct (F_online past x _ allowed in_range) as (_ & _ & one_unit).
  pose proof (loads_stay_in_range F past x _ F_online allowed in_range) as still_in_range.
  simpl in *.
  set (x' := F past x [i1; i2]) in *.
  set (second i := F ([i1; i2] :: past) x' [i] i - x' i).
  assert (capacity : forall i, (x' i - x i) + second i <= 1).
  { intros i.
    pose proof (at_most_fills ([i1; i2] :: past) x' i still_in_range) as at_most_full.
    specialize (in_range i).
    unfold second.
    lra. }
  destruct (Rle_or_lt (x' i2 - x i2) (x' i1 - x i1)) as [first_fuller | second_fuller].
  - exists i1.
    split; [now left|].
    apply Rle_trans with ((x' i1 - x i1) + (x' i2 - x i2) + second i1).
    + unfold second, arrival.
      lra.
    + apply Theorem12.two_arrivals; [lra | lra | apply capacity].
  - exists i2.
    split; [now right|].
    apply Rle_trans with ((x' i2 - x i2) + (x' i1 - x i1) + second i2).
    + unfold second, arrival.
      lra.
    + apply Theorem12.two_arrivals; [lra | lra | apply capacity].
Qed.

(** So some k gadgets get at most 3k/2, whatever came before them. *)
Lemma hard_gadgets k first past x : (forall i, 0 <= x i <= 1) ->
  exists G, gadgets k first G /\ poured F past x G <= 3/2 * INR k.
Proof.
  revert first past x.
  induction k as [|k IH]; intros first past x in_range.
  - exists [].
    split; [constructor | simpl; lra].
  - destruct (hard_gadget past x _ _ (adjacent_at_most_two first) in_range)
      as (fuller & candidate & first_small).
    set (G1 := gadget first (S first) fuller) in *.
    destruct (IH (S (S first)) (rev_append G1 past) (loads_after F past x G1))
      as (G & are_gadgets & rest_small).
    { simpl.
      auto using loads_stay_in_range, adjacent_at_most_two, single_at_most_two. }
    exists (G1 ++ G).
    split; [now constructor|].
    rewrite poured_app, S_INR.
    lra.
Qed.

End Algorithm.

(** Theorem 12. *)
Theorem nothing_beats_three_quarters : theorem_12.
Proof.
  intros r c above.
  destruct (eventually_exceeds (2 * r - 3/2) c) as [k exceeds]; [lra|].
  specialize (exceeds k (Nat.le_refl k)).
  exists (2 * k)%nat.
  intros F F_online.
  destruct (hard_gadgets F F_online k 0 [] (fun _ => 0)) as (G & are_gadgets & small).
  { intros _.
    lra. }
  exists G.
  split; [now apply gadgets_perfect|].
  unfold fractional_size.
  rewrite mult_INR.
  simpl.
  lra.
Qed.
