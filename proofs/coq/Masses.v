(** * Finite distributions with rational masses

    A list of masses gives a rational weight, its mass, to each of some outcomes. An outcome may be
    listed more than once, and then its masses add. The list is proper if it is a probability
    distribution: no mass is negative, and they add up to 1.

    The chance of an event is a rational, which a check can compute. The mean of a random variable
    is a real, for use in proofs. Two lists have the same law if they give every outcome the same
    chance. The last lemma shows that this test passes exactly when all their means agree. *)

Require Import QArith Qreals Reals List Bool Lra.
From Certify Require Import Spec Sums ListTests Averages.
Import ListNotations.
Open Scope R_scope.

(** ** Lists of masses *)

(** Each entry is a mass and an outcome. *)
Definition masses (X : Type) := list (Q * X).

(** The sum of the values of f, each times the mass of its outcome. *)
Definition mean {X} (D : masses X) (f : X -> R) : R := sum (fun o => Q2R (fst o) * f (snd o)) D.

(** The total mass of the outcomes that pass p. *)
Definition chance {X} (D : masses X) (p : X -> bool) : Q :=
  total (fun o => fst o) (filter (fun o => p (snd o)) D).

(** Draw x from D, and give g(x). *)
Definition image {X Y} (g : X -> Y) (D : masses X) : masses Y :=
  map (fun o => (fst o, g (snd o))) D.

(** Draw x from D, and then draw from [next x]. The masses multiply. *)
Definition bind {X Y} (D : masses X) (next : X -> masses Y) : masses Y :=
  flat_map (fun o => map (fun o' => ((fst o * fst o')%Q, snd o')) (next (snd o))) D.

(** No mass is negative. *)
Definition nonneg {X} (D : masses X) : bool := all (fun o => Qle_bool 0 (fst o)) D.

(** No mass is negative, and they add up to 1. *)
Definition proper {X} (D : masses X) : bool := nonneg D && Qeq_bool (chance D (fun _ => true)) 1.

(** ** Rules for means *)

(** Equal random variables have equal means. *)
Lemma mean_ext {X} (D : masses X) f g : (forall x, f x = g x) -> mean D f = mean D g.
Proof.
  intros same.
  apply sum_ext.
  intros o _.
  now rewrite same.
Qed.

(** If no mass is negative, smaller values on the listed outcomes give a smaller mean. *)
Lemma mean_le {X} (D : masses X) f g : nonneg D = true ->
  (forall o, In o D -> f (snd o) <= g (snd o)) -> mean D f <= mean D g.
Proof.
  intros none_negative smaller.
  apply sum_le.
  intros o listed.
  apply Rmult_le_compat_l.
  - apply nonneg_sound.
    exact (all_in o none_negative listed).
  - now apply smaller.
Qed.

(** Means add. *)
Lemma mean_add {X} (D : masses X) f g : mean D (fun x => f x + g x) = mean D f + mean D g.
Proof.
  unfold mean.
  rewrite <- sum_add.
  apply sum_ext.
  intros o _.
  ring.
Qed.

(** A constant factor comes out of a mean. *)
Lemma mean_scale {X} (D : masses X) c f : mean D (fun x => c * f x) = c * mean D f.
Proof.
  unfold mean.
  rewrite <- sum_scale.
  apply sum_ext.
  intros o _.
  ring.
Qed.

(** The chance of an event is the mean of its indicator. *)
Lemma Q2R_chance {X} (D : masses X) p : Q2R (chance D p) = mean D (fun x => ind (p x)).
Proof.
  unfold chance, mean.
  rewrite Q2R_total.
  induction D as [|o D IH]; simpl.
  - reflexivity.
  - destruct (p (snd o)); simpl; lra.
Qed.

(** A change of variable. *)
Lemma mean_image {X Y} (g : X -> Y) D f : mean (image g D) f = mean D (fun x => f (g x)).
Proof.
  unfold mean, image.
  now rewrite sum_map.
Qed.

(** The mean over two draws is the mean, over the first, of the mean over the second. *)
Lemma mean_bind {X Y} D (next : X -> masses Y) f :
  mean (bind D next) f = mean D (fun x => mean (next x) f).
Proof.
  unfold mean, bind.
  induction D as [|first D IH]; simpl.
  - reflexivity.
  - rewrite sum_app, IH.
    f_equal.
    rewrite sum_map, <- sum_scale.
    apply sum_ext.
    intros second _.
    simpl.
    rewrite Q2R_mult.
    ring.
Qed.

(** ** Proper lists *)

(** The chance of an event under an image is the chance of the outcomes that lead to it. *)
Lemma chance_image {X Y} (g : X -> Y) D p : chance (image g D) p = chance D (fun x => p (g x)).
Proof.
  unfold chance, image.
  induction D as [|o D IH]; simpl.
  - reflexivity.
  - destruct (p (g (snd o))); simpl; now rewrite IH.
Qed.

(** An image has the same masses, so it is proper exactly when the list is. *)
Lemma proper_image {X Y} (g : X -> Y) D : proper (image g D) = proper D.
Proof.
  unfold proper.
  rewrite chance_image.
  unfold nonneg, image.
  now rewrite all_map.
Qed.

(** The mean of a constant is that constant times the total mass. *)
Lemma mean_of_constant {X} (D : masses X) c :
  mean D (fun _ => c) = c * Q2R (chance D (fun _ => true)).
Proof.
  rewrite Q2R_chance, <- mean_scale.
  apply mean_ext.
  intros _.
  simpl.
  ring.
Qed.

(** The mean of a proper list is an average. *)
Lemma proper_averaging {X} (D : masses X) : proper D = true -> averaging (mean D).
Proof.
  intros is_proper.
  apply andb_prop in is_proper as [none_negative total_one].
  split.
  - intros f g smaller.
    now apply mean_le.
  - apply mean_add.
  - apply mean_scale.
  - intros c.
    rewrite mean_of_constant, (eq_sound _ _ total_one), Q2R_one.
    ring.
Qed.

(** An average and a mean may be taken in either order. *)
Lemma avg_mean {X Y E} (avg : @averaging X E) (D : masses Y) f :
  E (fun x => mean D (f x)) = mean D (fun o => E (fun x => f x o)).
Proof.
  unfold mean.
  induction D as [|o D IH]; simpl.
  - apply (avg_const avg).
  - now rewrite (avg_add avg), (avg_scale avg), IH.
Qed.

(** ** Equal laws of lists of bits *)

(** Each outcome that is listed in D1 or in D2 has the same chance in both. *)
Definition same_law (D1 D2 : masses (list bool)) : bool :=
  all (fun T => Qeq_bool (chance D1 (equal eqb T)) (chance D2 (equal eqb T))) (map snd (D1 ++ D2)).

(** The indicator of one outcome picks that outcome's term out of a sum. *)
Lemma sum_one_outcome (f : list bool -> R) outcome support : NoDup support -> In outcome support ->
  sum (fun T => ind (equal eqb T outcome) * f T) support = f outcome.
Proof.
  intros distinct listed.
  rewrite (sum_support _ [outcome] support).
  - simpl.
    destruct (bits_spec outcome outcome) as [_ | differs].
    + simpl.
      ring.
    + contradiction.
  - constructor; [apply in_nil | constructor].
  - exact distinct.
  - now intros T [<- | []].
  - intros T _ other.
    destruct (bits_spec T outcome) as [-> | _].
    + destruct other.
      now left.
    + apply Rmult_0_l.
Qed.

(** A mean can be grouped by outcome. The [support] is any list that has each outcome once. *)
Lemma mean_by_chances D f support : NoDup support -> incl (map snd D) support ->
  mean D f = sum (fun T => Q2R (chance D (equal eqb T)) * f T) support.
Proof.
  intros distinct covered.
  transitivity
    (sum (fun o => sum (fun T => Q2R (fst o) * (ind (equal eqb T (snd o)) * f T)) support) D).
  - apply sum_ext.
    intros o listed.
    rewrite sum_scale, sum_one_outcome.
    + reflexivity.
    + exact distinct.
    + now apply covered, in_map.
  - rewrite sum_swap.
    apply sum_ext.
    intros T _.
    rewrite Q2R_chance.
    unfold mean.
    rewrite <- sum_scale_right.
    apply sum_ext.
    intros o _.
    ring.
Qed.

(** Lists with the same law have the same means: group both by the outcomes that either lists. *)
Lemma same_law_means D1 D2 f : same_law D1 D2 = true -> mean D1 f = mean D2 f.
Proof.
  intros same.
  set (support := nodup (list_eq_dec bool_dec) (map snd (D1 ++ D2))).
  assert (distinct : NoDup support) by apply NoDup_nodup.
  assert (covered : incl (map snd D1 ++ map snd D2) support).
  { rewrite <- map_app.
    intros T listed.
    now apply nodup_In. }
  apply incl_app_inv in covered as [covered1 covered2].
  rewrite (mean_by_chances D1 f support distinct covered1).
  rewrite (mean_by_chances D2 f support distinct covered2).
  apply sum_ext.
  intros T listed.
  apply nodup_In in listed.
  f_equal.
  apply eq_sound.
  exact (all_in T same listed).
Qed.

(** The converse holds too, because a chance is a mean. *)
Lemma same_law_iff D1 D2 : same_law D1 D2 = true <-> forall f, mean D1 f = mean D2 f.
Proof.
  split.
  - intros same f.
    now apply same_law_means.
  - intros same_means.
    apply all_iff.
    intros T _.
    apply Qeq_bool_iff, eqR_Qeq.
    rewrite !Q2R_chance.
    apply same_means.
Qed.
