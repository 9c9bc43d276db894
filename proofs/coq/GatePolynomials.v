(** * One gate, as a polynomial

    After a gate of the chain of Chain.v, the chance that some cells all hold ones is a polynomial
    in the bits before it. For a gate with the bits a, b, c, one given cell ends with a 1 with the
    chance (ab + ac + bc − abc)/3, and two given cells do with the chance abc/3. For a gate with the
    bits a, b, one given cell does with the chance ab/2. A gate never leaves ones in all its cells.

    The product of the bits in some cells is written [all_free cells]. So the mean of such a product
    after a gate is a combination of such products before it. *)

Require Import QArith Reals List Bool Lra Lia.
From Certify Require Import Spec Sums ListTests Masks Assignments Averages Bits.
From Certify Require Import GatePlacements Chain.
Import ListNotations.
Open Scope R_scope.

(** ** The polynomials *)

(** The chance that j given cells of a gate of n all end with ones. Each term is a coefficient, and
    a mask that says which of the gate's bits are multiplied. *)
Definition gate_terms (n j : nat) : list (Q * list bool) :=
  match n, j with
  | _, 0 => [(1%Q, [])]
  | 2, 1 => [(1 # 2, [true; true])]
  | 3, 1 => [(1 # 3, [true; true; false]); (1 # 3, [true; false; true]);
             (1 # 3, [false; true; true]); (-1 # 3, [true; true; true])]
  | 3, 2 => [(1 # 3, [true; true; true])]
  | _, _ => []
  end%nat.

(** The product of the bits of the pattern T that the mask selects. *)
Definition monomial (mask T : list bool) : R := ind (all (fun b => b) (select mask T)).

(** The polynomials are right. Both sides are written out, for each choice of the given cells and of
    the bits: 4 + 16 + 64 cases. *)
Lemma gate_terms_right g (given x : nat -> bool) : (1 <= length g <= 3)%nat ->
  average (placements (length g) (held g x - 1)) (monomial (map given g))
  = sum (fun term => Q2R (fst term) * monomial (snd term) (map x g))
        (gate_terms (length g) (held g given)).
Proof.
  intros short.
  unfold held.
  destruct g as [|a [|b [|c [|]]]]; simpl in short; try lia.
  all: cbn [map].
  - destruct (given a), (x a); write_out; lra.
  - destruct (given a), (given b), (x a), (x b); write_out; lra.
  - destruct (given a), (given b), (given c), (x a), (x b), (x c); write_out; lra.
Qed.

(** ** Products of bits *)

(** The product over two lists of cells is the product of the two products. *)
Lemma all_free_app cells1 cells2 x :
  all_free (cells1 ++ cells2) x = all_free cells1 x * all_free cells2 x.
Proof.
  unfold all_free.
  now rewrite all_app, ind_and.
Qed.

(** A monomial in the bits of a gate is the product over the cells that its mask selects. *)
Lemma monomial_cells mask g x : monomial mask (map x g) = all_free (select mask g) x.
Proof.
  unfold monomial, all_free.
  now rewrite select_map, all_map.
Qed.

(** A product splits into the cells in a gate and those outside it. *)
Lemma all_free_split g cells x :
  all_free cells x = all_free (without g cells) x * all_free (filter (fun c => mem c cells) g) x.
Proof.
  rewrite <- all_free_app.
  assert (same_cells : forall c,
    In c (without g cells ++ filter (fun c => mem c cells) g) <-> In c cells).
  { intros c.
    rewrite in_app_iff, in_without, filter_In.
    destruct (mem_spec c cells), (mem_spec c g); intuition congruence. }
  unfold all_free.
  f_equal.
  apply eq_true_iff_eq.
  rewrite !all_iff.
  split; intros all_set c inside; now apply all_set, same_cells.
Qed.

(** New bits T in the gate change only the second factor, which is a monomial in T. *)
Lemma all_free_assign g cells T x : NoDup g -> length T = length g ->
  all_free cells (assign g T x)
  = all_free (without g cells) x * monomial (map (fun c => mem c cells) g) T.
Proof.
  intros distinct fits.
  rewrite (all_free_split g).
  f_equal.
  - unfold all_free.
    rewrite <- (all_map (assign g T x) (fun b => b)), <- (all_map x (fun b => b)).
    do 2 f_equal.
    apply map_ext_in.
    intros c outside.
    apply in_without in outside.
    now apply assign_out.
  - rewrite <- select_filter, <- monomial_cells.
    now rewrite assign_all.
Qed.

(** ** The mean of a product after a gate *)

(** The polynomial for those of the given cells that are in the gate g. *)
Definition terms_for (g cells : list nat) : list (Q * list bool) :=
  gate_terms (length g) (held g (fun c => mem c cells)).

(** The cells that a term multiplies: those of its mask, and the given cells outside the gate. *)
Definition term_cells (g cells : list nat) (term : Q * list bool) : list nat :=
  select (snd term) g ++ without g cells.

(** The mean of a product after a gate is a combination of products before it. *)
Theorem product_after_gate g cells x : is_gate g ->
  after_gate g (all_free cells) x
  = sum (fun term => Q2R (fst term) * all_free (term_cells g cells term) x) (terms_for g cells).
Proof.
  intros [distinct short].
  unfold after_gate.
  rewrite (spread_ext _ _ _ _ _ (fun T fits _ => all_free_assign g cells T x distinct fits)).
  rewrite (avg_scale (outcomes_averaging g x)), (gate_terms_right g _ x short), <- sum_scale.
  apply sum_ext.
  intros term _.
  unfold term_cells.
  rewrite all_free_app, monomial_cells.
  ring.
Qed.
