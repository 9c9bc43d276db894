(** * Thinning a pile

    The shape of the hard instances for degree d, with no algorithm in sight. A pile is a list of
    offline vertices. Each arrival comes for a row of at most d of them, and then one vertex of the
    row is dropped from the pile: it is that arrival's partner. So an instance that thins a pile
    down to nothing has a perfect matching. *)

Require Import List Arith Lia Permutation.
From Certify Require Import Spec Instances Partners.
Import ListNotations.
Open Scope nat_scope.

(** The front of a list without repeats has none. *)
Lemma front_distinct {X} (front back : list X) : NoDup (front ++ back) -> NoDup front.
Proof.
  induction back as [|x back IH]; intros distinct.
  - now rewrite app_nil_r in distinct.
  - now apply IH, (NoDup_remove_1 _ _ x).
Qed.

Section Degree.

Variable d : nat.

(** [thins pile G survivors]: the arrivals of G thin the pile, and these vertices are left. *)
Inductive thins : list nat -> instance -> list nat -> Prop :=
  | thins_none pile : thins pile [] pile
  | thins_row row dropped rest others G survivors :
      length row <= d -> Permutation (dropped :: rest) row ->
      thins (rest ++ others) G survivors -> thins (row ++ others) (row :: G) survivors
  | thins_reordered pile pile' G survivors :
      Permutation pile pile' -> thins pile G survivors -> thins pile' G survivors.

(** ** Putting instances together *)

(** The survivors may be thinned further. *)
Lemma thins_then pile G1 middle G2 survivors :
  thins pile G1 middle -> thins middle G2 survivors -> thins pile (G1 ++ G2) survivors.
Proof.
  intros earlier later.
  induction earlier; simpl; eauto using thins.
Qed.

(** Other vertices may stand by. *)
Lemma thins_beside pile G survivors waiting :
  thins pile G survivors -> thins (pile ++ waiting) G (survivors ++ waiting).
Proof.
  intros thinned.
  induction thinned as [pile | row dropped rest others G survivors short parts _ IH
                       | pile pile' G survivors reordered _ IH].
  - apply thins_none.
  - rewrite <- app_assoc in *.
    now apply (thins_row row dropped rest).
  - apply thins_reordered with (2 := IH).
    now rewrite reordered.
Qed.

(** Two piles may be thinned one after the other. *)
Lemma thins_both pile1 G1 survivors1 pile2 G2 survivors2 :
  thins pile1 G1 survivors1 -> thins pile2 G2 survivors2 ->
  thins (pile1 ++ pile2) (G1 ++ G2) (survivors2 ++ survivors1).
Proof.
  intros first second.
  apply thins_then with (survivors1 ++ pile2).
  - now apply thins_beside.
  - apply thins_reordered with (pile2 ++ survivors1).
    + apply Permutation_app_comm.
    + now apply thins_beside.
Qed.

(** ** The perfect matching *)

(** If the pile has no repeats, every arrival has at most d different neighbours. *)
Lemma thins_degree pile G survivors : thins pile G survivors -> NoDup pile -> Forall (at_most d) G.
Proof.
  intros thinned.
  induction thinned as [pile | row dropped rest others G survivors short parts _ IH
                       | pile pile' G survivors reordered _ IH]; intros distinct.
  - constructor.
  - constructor.
    + split; [now apply (front_distinct row others) | exact short].
    + rewrite <- parts in distinct.
      now apply IH, (NoDup_cons_iff dropped).
  - apply IH.
    now rewrite reordered.
Qed.

(** If the pile's vertices are below n, so are all neighbours. *)
Lemma thins_below n pile G survivors :
  thins pile G survivors -> Forall (fun i => i < n) pile -> below n G.
Proof.
  intros thinned.
  induction thinned as [pile | row dropped rest others G survivors _ parts _ IH
                       | pile pile' G survivors reordered _ IH]; intros bounded.
  - constructor.
  - constructor.
    + now apply Forall_app in bounded.
    + rewrite <- parts in bounded.
      now apply IH, (Forall_inv_tail bounded).
  - apply IH.
    now rewrite reordered.
Qed.

(** The dropped vertices are partners for the arrivals. With the survivors they make up the pile. *)
Lemma thins_partners pile G survivors : thins pile G survivors ->
  exists ps, partners ps G /\ Permutation (ps ++ survivors) pile.
Proof.
  intros thinned.
  induction thinned as [pile | row dropped rest others G survivors _ parts _ IH
                       | pile pile' G survivors reordered _ IH].
  - exists [].
    split; [constructor | reflexivity].
  - destruct IH as (ps & partnered & complete).
    exists (dropped :: ps).
    split.
    + constructor; [|exact partnered].
      rewrite <- parts.
      now left.
    + rewrite <- parts.
      now apply perm_skip.
  - destruct IH as (ps & partnered & complete).
    exists ps.
    now rewrite <- reordered.
Qed.

(** An instance that thins 0, ..., n − 1 down to nothing has a perfect matching. *)
Lemma thins_perfect n G : thins (seq 0 n) G [] -> perfect_at d n G.
Proof.
  intros thinned.
  destruct (thins_partners _ _ _ thinned) as (ps & partnered & complete).
  rewrite app_nil_r in complete.
  apply (partners_perfect (at_most d) n ps).
  - apply (thins_degree _ _ _ thinned), seq_NoDup.
  - apply (thins_below n _ _ _ thinned), Forall_forall.
    intros i in_range%in_seq.
    lia.
  - exact partnered.
  - exact complete.
Qed.

End Degree.
