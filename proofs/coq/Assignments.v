(** * Giving new values to a list of vertices

    An arrival gives each of its neighbours a new level, or a new bit. An assignment does that to a
    function on the vertices: it takes a list N of vertices, and a list of values in the same order.

    The second half reads the new function on another list l. The pattern of l is the list of the
    places that its members have in N. The new values on l follow from that pattern, the values
    assigned, and the old values of the members outside N. So a check can run through the patterns,
    and need not know the vertices. *)

Require Import List Arith Lia.
From Certify Require Import ListTests.
Import ListNotations.
Open Scope nat_scope.

(** ** Places *)

(** The first place of v in l, counted from 0, or the length of l if v is not in it. *)
Fixpoint place (v : nat) (l : list nat) : nat :=
  match l with
  | [] => 0
  | w :: rest => if v =? w then 0 else S (place v rest)
  end.

(** A vertex outside the list has the place just after its end. *)
Lemma place_out v l : ~ In v l -> place v l = length l.
Proof.
  induction l as [|w l IH]; intros outside; simpl.
  - reflexivity.
  - apply not_in_cons in outside as [not_first not_later].
    destruct (Nat.eqb_spec v w) as [is_first | _].
    + contradiction.
    + now rewrite IH.
Qed.

(** A member's place is within the list, and holds that member. *)
Lemma place_in v l : In v l -> place v l < length l /\ nth (place v l) l 0 = v.
Proof.
  induction l as [|w l IH]; intros inside; simpl.
  - contradiction.
  - destruct (Nat.eqb_spec v w) as [is_first | not_first].
    + split; [lia | now symmetry].
    + destruct inside as [is_first | later]; [congruence|].
      destruct (IH later) as [in_range found].
      split; [lia | exact found].
Qed.

(** In the list of the values of f, a member's place holds its value. *)
Lemma nth_place {X} (f : nat -> X) v l default :
  In v l -> nth (place v l) (map f l) default = f v.
Proof.
  intros inside.
  destruct (place_in v l inside) as [in_range found].
  rewrite (nth_indep _ default (f 0)).
  - now rewrite map_nth, found.
  - now rewrite map_length.
Qed.

(** ** Assignments *)

(** The function that has the [values] on N, in order, and agrees with f elsewhere. *)
Definition assign {X} (N : list nat) (values : list X) (f : nat -> X) : nat -> X :=
  fun v => nth (place v N) values (f v).

(** A vertex outside N keeps its value. *)
Lemma assign_out {X} N (values : list X) f v :
  length values = length N -> ~ In v N -> assign N values f v = f v.
Proof.
  intros same_length outside.
  apply nth_overflow.
  rewrite (place_out v N outside).
  lia.
Qed.

(** The first vertex gets the first value, and the other vertices get the other values. *)
Lemma assign_first_or_later {X} w N (z : X) values f v :
  assign (w :: N) (z :: values) f v = if v =? w then z else assign N values f v.
Proof.
  unfold assign.
  simpl.
  now destruct (v =? w).
Qed.

(** If N has no repeats, its members get exactly the values. *)
Lemma assign_all {X} N (values : list X) f :
  NoDup N -> length values = length N -> map (assign N values f) N = values.
Proof.
  intros distinct.
  revert values.
  induction distinct as [|w N w_absent _ IH]; intros values same_length.
  - now destruct values.
  - destruct values as [|z values]; [discriminate|].
    injection same_length as same_length.
    cbn [map].
    f_equal.
    + now rewrite assign_first_or_later, Nat.eqb_refl.
    + rewrite <- (IH values same_length) at 2.
      apply map_ext_in.
      intros v later.
      rewrite assign_first_or_later.
      destruct (Nat.eqb_spec v w) as [-> | _].
      * contradiction.
      * reflexivity.
Qed.

(** ** The new values on another list *)

(** An entry i of the pattern stands for member i of [own]. If [own] is too short for that, it
    stands for the next of the [others]. *)
Fixpoint fill {X} (pattern : list nat) (own others : list X) : list X :=
  match pattern with
  | [] => []
  | i :: rest =>
      match nth_error own i, others with
      | Some z, _ => z :: fill rest own others
      | None, z :: others' => z :: fill rest own others'
      | None, [] => []
      end
  end.

(** The members of l that are not in N, in order. *)
Definition without (N l : list nat) := filter (fun v => negb (mem v N)) l.

(** [without N l] has exactly those members. *)
Lemma in_without N l v : In v (without N l) <-> In v l /\ ~ In v N.
Proof.
  unfold without.
  rewrite filter_In.
  destruct (mem_spec v N) as [inside | outside]; simpl.
  - split.
    + intros [_ absurd].
      discriminate.
    + intros [_ outside].
      contradiction.
  - tauto.
Qed.

(** The new values on l are its pattern, filled with the values assigned and with the old values of
    its members outside N. *)
Lemma assign_fill {X} N (values : list X) f l : length values = length N ->
  map (assign N values f) l = fill (map (fun v => place v N) l) values (map f (without N l)).
Proof.
  intros same_length.
  induction l as [|v l IH]; simpl.
  - reflexivity.
  - rewrite IH.
    destruct (mem_spec v N) as [inside | outside]; simpl.
    + assert (assigned : nth_error values (place v N) = Some (assign N values f v)).
      { apply nth_error_nth'.
        rewrite same_length.
        now apply place_in. }
      now rewrite assigned.
    + assert (unassigned : nth_error values (place v N) = None).
      { apply nth_error_None.
        rewrite (place_out v N outside).
        lia. }
      now rewrite unassigned, assign_out.
Qed.
