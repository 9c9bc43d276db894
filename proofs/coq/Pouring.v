(** * Runs of a fractional algorithm

    Spec.v defines the size of a fractional matching from the first arrival on. This file follows a
    run from its other end: what the loads are after G, and what one more arrival adds. *)

Require Import Reals List Lra.
From Certify Require Import Spec.
Import ListNotations.
Open Scope R_scope.

(** The loads after F has played G, starting from the loads x. *)
Fixpoint loads_after (F : fractional_algorithm) (past : list arrival) (x : loads) (G : instance) :=
  match G with
  | [] => x
  | a :: later => loads_after F (a :: past) (F past x a) later
  end.

(** One more arrival is one more move from those loads. *)
Lemma loads_after_snoc F G a past x :
  loads_after F past x (G ++ [a]) = F (rev_append G past) (loads_after F past x G) a.
Proof.
  revert past x.
  induction G as [|first G IH]; intros past x; simpl.
  - reflexivity.
  - apply IH.
Qed.

(** What two lists of arrivals pour is what the first pours, and then the second from there. *)
Lemma poured_app F G1 G2 past x :
  poured F past x (G1 ++ G2)
  = poured F past x G1 + poured F (rev_append G1 past) (loads_after F past x G1) G2.
Proof.
  revert past x.
  induction G1 as [|first G1 IH]; intros past x; simpl.
  - ring.
  - rewrite IH.
    ring.
Qed.

(** So one more arrival adds what its move pours. *)
Lemma poured_snoc F G a past x :
  let before := loads_after F past x G in
  poured F past x (G ++ [a])
  = poured F past x G + sum (fun i => F (rev_append G past) before a i - before i) a.
Proof.
  rewrite poured_app.
  simpl.
  ring.
Qed.

(** Loads that neither fall nor pass 1 stay between 0 and 1. *)
Lemma risen_loads_in_range (x x' : loads) :
  (forall i, 0 <= x i <= 1) -> (forall i, x i <= x' i <= 1) -> forall i, 0 <= x' i <= 1.
Proof.
  intros in_range rises i.
  specialize (in_range i).
  specialize (rises i).
  lra.
Qed.

(** So a legal move keeps all loads between 0 and 1. *)
Lemma loads_stay_in_range F past x a : fractional_online F -> at_most_two a ->
  (forall i, 0 <= x i <= 1) -> forall i, 0 <= F past x a i <= 1.
Proof.
  intros F_online allowed in_range.
  apply (risen_loads_in_range x _ in_range).
  now apply F_online.
Qed.

(** The same at any degree. *)
Lemma loads_stay_in_range_any F past x a : fractional_online_any F -> NoDup a ->
  (forall i, 0 <= x i <= 1) -> forall i, 0 <= F past x a i <= 1.
Proof.
  intros F_online distinct in_range.
  apply (risen_loads_in_range x _ in_range).
  now apply F_online.
Qed.
