(** * The first two phases

    A block is d rows of phase 1, and the d − 1 columns that their deals fill. The columns are the
    rows of phase 2. An arrival whose column is all taken adds nothing to the score, and that is
    what an integral algorithm loses.

    While the rows come, each column carries its chance of ending all taken: 0 if it has a free
    vertex, and else d^−r, with r rows to come. A row that passes can lower these chances, but that
    gains less than the edge that it costs. *)

Require Import Reals List Lra Lia Permutation.
From Certify Require Import Spec Generated Sums Expectation Deals Rows Forcing Phases.
Import ListNotations.
Open Scope R_scope.

(** If each of some lists gets one more member, they hold those members and the old ones. *)
Lemma flat_map_cons (new : nat -> nat) (old : nat -> list nat) l :
  Permutation (flat_map (fun j => new j :: old j) l) (map new l ++ flat_map old l).
Proof.
  induction l as [|j l IH]; simpl.
  - reflexivity.
  - rewrite IH.
    apply perm_skip, Permutation_app_swap_app.
Qed.

Section Degree.

Variable d : nat.
Hypothesis d_large : (2 <= d)%nat.
Local Notation q := (survival d).

(** ** One column *)

(** A column's chance of ending all taken, with r rows to come. *)
Definition chance (r : nat) (column : list nat) (h : history) : R :=
  (/ INR d) ^ r * all_taken h column.

(** The value of a column of worth w, with r rows to come. *)
Definition column_value (w : R) (r : nat) (column : list nat) (h : history) : R :=
  arrival_value w (free_in h column) (chance r column h).

(** d^−r lies in [0, 1]. *)
Lemma inverse_power_range r : 0 <= (/ INR d) ^ r <= 1.
Proof.
  pose proof (inverse_range d d_large) as inverse.
  apply power_range.
  lra.
Qed.

(** So does a chance. *)
Lemma chance_range r column h : 0 <= chance r column h <= 1.
Proof.
  destruct (inverse_power_range r) as [power_low power_high].
  destruct (all_taken_range h column) as [taken_low taken_high].
  split.
  - now apply Rmult_le_pos.
  - rewrite <- (Rmult_1_l 1).
    now apply Rmult_le_compat.
Qed.

(** With one row fewer to come, the chance is d times as large. *)
Lemma chance_next r column h : chance r column h = INR d * chance (S r) column h.
Proof.
  pose proof (degree_large d d_large) as large.
  unfold chance.
  simpl.
  field.
  lra.
Qed.

(** No move raises the value of a column. *)
Lemma column_value_falling w r column : 0 <= w <= 1 -> falling (column_value w r column).
Proof.
  intros [w_low w_high] move h.
  apply IntegralDegreeD.value_falls; auto using free_in_falls.
  apply Rmult_le_compat_l; [apply inverse_power_range | apply all_taken_rises].
Qed.

(** Over all the deals, column j gets each vertex of the row once. *)
Lemma column_over_deals w r column row j h : length row = d ->
  sum (fun i => column_value w r (dealt row i j :: column) h) (deals row)
  = dealt_column (INR d) w (free_in h column) (chance r column h) (free_in h row).
Proof.
  intros row_length.
  rewrite (sum_dealt (fun vertex => column_value w r (vertex :: column) h)).
  rewrite (sum_ext _ (fun vertex =>
    column_value w r column h + (w + (1 - w) * chance r column h) * free h vertex)).
  - rewrite sum_add, sum_const, sum_scale, row_length.
    unfold column_value, dealt_column, arrival_value, free_in.
    ring.
  - intros vertex _.
    unfold column_value, arrival_value, chance, free_in, all_taken.
    simpl.
    ring.
Qed.

(** What a row's answer and its deals add to one column, summed over the deals. *)
Lemma column_rise w r column row j h choice : 0 <= w <= 1 -> length row = d -> legal h row choice ->
  sum (fun i => column_value w r (dealt row i j :: column) (answered h row choice)) (deals row)
  <= INR d * column_value w (S r) column h + ((INR d - 1) * w + 1 - added choice).
Proof.
  intros worth row_length is_legal.
  pose proof (column_value_falling w (S r) column worth (row, choice) h) as falls.
  change (_ :: h) with (answered h row choice) in falls.
  apply (Rmult_le_compat_l _ _ _ (pos_INR d)) in falls.
  pose proof (one_fewer h row choice is_legal) as used_up.
  pose proof (free_in_range h row) as at_most_d.
  rewrite row_length in at_most_d.
  pose proof (chance_range r column (answered h row choice)) as is_chance.
  rewrite (column_over_deals _ _ _ _ _ _ row_length).
  rewrite chance_next in *.
  eapply Rle_trans.
  - apply (IntegralDegreeD.one_column (added choice)); auto using added_at_most_one; lra.
  - unfold column_value, arrival_value in *.
    lra.
Qed.

(** ** One block *)

(** The numbers of the piles that are kept. Each gets one column from a block. *)
Definition kept_piles : list nat := seq 1 (d - 1).

(** The value of a block: that of its r rows to come, as if all free, and that of its columns. *)
Definition block_value (w : R) (r : nat) (columns : nat -> list nat) (h : history) : R :=
  INR r * first_row_value (INR d) q w + sum (fun j => column_value w r (columns j) h) kept_piles.

(** The columns after deal i of a row. *)
Definition extended (columns : nat -> list nat) (row : list nat) (i j : nat) : list nat :=
  dealt row i j :: columns j.

(** On average over the deals, no answer to a row gets more than the block's value. *)
Lemma block_on_average w r columns row : 0 <= w <= 1 -> length row = d ->
  on_average row (fun i => block_value w r (extended columns row i)) (block_value w (S r) columns).
Proof.
  intros worth row_length h choice is_legal.
  pose proof (fun j => column_rise w r (columns j) row j h choice worth row_length is_legal)
    as each_column.
  pose proof (sum_le _ _ kept_piles (fun j _ => each_column j)) as all_columns.
  rewrite sum_add, sum_scale, sum_const in all_columns.
  replace (length kept_piles) with (d - 1)%nat in all_columns by (symmetry; apply seq_length).
  rewrite (INR_one_less d d_large) in all_columns.
  pose proof (degree_large d d_large) as large.
  pose proof (survivors_of_row d d_large) as share.
  pose proof (added_at_most_one choice) as one_edge.
  pose proof (IntegralDegreeD.first_row (added choice) (INR d) q w) as passing_loses.
  unfold block_value, extended, all_deals in *.
  rewrite sum_add, sum_const, sum_swap, deals_length, row_length, S_INR.
  lra.
Qed.

Variable A : algorithm.
Hypothesis A_online : online A.

(** When the columns are full, their arrivals come. After them, p phases are left. *)
Lemma full_columns p columns : (forall j, length (columns j) = d) ->
  forces A d (flat_map columns kept_piles) (block_value (q ^ S p) 0 columns)
    ((d - 1) * (d - 1)) (q ^ p).
Proof.
  intros full.
  rewrite <- (seq_length (d - 1) 1) at 1.
  eapply (forces_weaken A A_online); [|reflexivity|].
  - apply (forces_all A A_online d columns (fun j => row_value (q ^ S p) (columns j))).
    + now apply worth_range.
    + intros j.
      now apply row_value_falling, worth_range.
    + intros j.
      now apply one_row.
  - intros h.
    unfold block_value.
    rewrite Rmult_0_l, Rplus_0_l.
    apply sum_le.
    intros j _.
    unfold column_value, chance.
    rewrite pow_O, Rmult_1_l.
    apply Rle_refl.
Qed.

(** With r rows to come, a block yields at most its value. *)
Lemma rest_of_block p r : forall rows columns,
  length rows = (r * d)%nat -> (forall j, length (columns j) + r = d)%nat ->
  forces A d (rows ++ flat_map columns kept_piles) (block_value (q ^ S p) r columns)
    ((d - 1) * (d - 1)) (q ^ p).
Proof.
  induction r as [|r IH]; intros rows columns rows_length filled.
  - apply length_zero_iff_nil in rows_length as ->.
    apply full_columns.
    intros j.
    now rewrite <- (filled j).
  - apply (cut_list rows d (r * d)) in rows_length as (row & rest & -> & row_length & rest_length).
    rewrite <- app_assoc.
    apply (forces_deal A A_online)
      with (next := fun i => block_value (q ^ S p) r (extended columns row i)).
    + lia.
    + intros i.
      eapply (forces_weaken A A_online); [| |intros h; apply Rle_refl].
      * apply (IH rest _ rest_length).
        intros j.
        specialize (filled j).
        simpl.
        lia.
      * unfold extended, kept.
        rewrite flat_map_cons, row_length.
        apply Permutation_app_swap_app.
    + apply block_on_average; auto using worth_range.
Qed.

(** The value of a block at its start: d rows to come, and d − 1 empty columns. *)
Definition block_gain (w : R) : R :=
  INR d * first_row_value (INR d) q w + (INR d - 1) * arrival_value w 0 ((/ INR d) ^ d).

(** A whole block. Its value includes the worths of phase 1, so its vertices enter with worth 0. *)
Lemma whole_block p : reduces A d (d * d) 0 ((d - 1) * (d - 1)) (q ^ p) (block_gain (q ^ S p)).
Proof.
  intros rows rows_length.
  apply (forces_weaken A A_online)
    with (1 := rest_of_block p d rows (fun _ => []) rows_length (fun _ => eq_refl)).
  - replace (flat_map _ kept_piles) with (@nil nat) by now induction kept_piles.
    now rewrite app_nil_r.
  - intros h.
    unfold block_value, block_gain, kept_piles.
    rewrite sum_const, seq_length, (INR_one_less d d_large).
    unfold column_value, arrival_value, chance, free_in, all_taken.
    simpl.
    lra.
Qed.

End Degree.
