(** * The invariant

    E is the true mean over the algorithm's coins. For every set S of vertices that are not clean,
    and every non-negative non-decreasing H of the clean bits, E[X_S · H] ≤ y_S · (the ideal mean of H).
    One function H is enough, because the ideal law is negatively associated. *)

Require Import QArith Qreals Reals List Bool Lra Lia.
From Certify Require Import Spec Sums Products.
From Certify Require Import ListTests Masks KeySort Assignments Averages Masses Bits Association TablePlay TableCheck.
Import ListNotations.
Open Scope R_scope.

(** The true mean after one more arrival. *)
Definition next (E : (bits -> R) -> R) (st : state) (p : plan) (f : bits -> R) : R :=
  E (fun x => mean (lottery st p x) (fun slots => f (take slots x))).

Section Table.

Variable t : table.

Definition clean_in (st : state) (v : nat) : bool := is_clean t (level st v).
Definition y_of (st : state) : list nat -> R := product (fun v => Q2R (y t (level st v))).

Definition bounded (E : (bits -> R) -> R) (st : state) := forall vs H,
  NoDup vs -> (forall v, In v vs -> clean_in st v = false) ->
  increasing (clean_in st) H -> (forall x, 0 <= H x) ->
  E (fun x => all_free vs x * H x) <= y_of st vs * mean (ideal st) H.

Definition known (st : state) := forall vs,
  NoDup vs -> (length vs <= degree t)%nat -> (forall v, In v vs -> clean_in st v = true) ->
  listed t (map (level st) vs) (law_of st vs) = true.

Lemma listed_iff levels D : listed t levels D = true <->
  exists D0, In (levels, D0) (laws t) /\ forall f, mean D0 f = mean D f.
Proof.
  unfold listed. rewrite any_iff. split.
  - intros ([ls D0] & inside & same). simpl in same.
    destruct (levels_spec ls levels) as [-> | _]; [|easy]. exists D0. now rewrite <- same_law_iff.
  - intros (D0 & inside & same%same_law_iff). exists (levels, D0). simpl.
    now destruct (levels_spec levels levels).
Qed.

Lemma listed_same levels D D' :
  (forall f, mean D f = mean D' f) -> listed t levels D = true -> listed t levels D' = true.
Proof.
  rewrite !listed_iff. intros same (D0 & inside & equal). exists D0. split; congruence.
Qed.

Hypothesis t_levels : levels_ok t = true.

Lemma levels_facts : (1 <= degree t)%nat /\ (clean t < top t)%nat /\ (forall l, 0 <= Q2R (y t l)) /\
  Q2R (reserve t 0) = 1 - Q2R (ratio t) /\ Q2R (floor t 0) <= Q2R (ratio t).
Proof.
  pose proof t_levels as ok. unfold levels_ok in ok. rewrite !andb_true_iff in ok.
  destruct ok as ((((some%Nat.leb_le & room%Nat.ltb_lt) & signs) & first%eq_sound) & low%le_sound).
  rewrite Q2R_minus, Q2R_one in first. repeat split; auto.
  intros l. apply nonneg_sound. unfold y.
  destruct (nth_in_or_default l (ys t) 0%Q) as [inside | ->]; [now apply (all_in _ signs) | easy].
Qed.

Lemma y_of_nonneg st vs : 0 <= y_of st vs.
Proof. apply product_nonneg. intros v. apply levels_facts. Qed.

End Table.
