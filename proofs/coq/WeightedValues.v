(** * The values that the Python code computed, with weights

    Generated.v lists some splits that the running algorithm makes, and the expected weight that it
    gets on some small instances. This file confirms each entry by computing, as Values.v does for
    the paper. The proofs do not depend on what the lists hold, and fail on any wrong entry. *)

Require Import QArith Reals ZArith NArith Arith List Bool Lra Lia.
From Certify Require Import Spec Generated Values IntegerSeries WeightedRun.
Import ListNotations.
Open Scope R_scope.

(** ** The splits *)

(** [in_window], as a test, if the weights are integers. *)
Definition window_test (heavy light m a b : Z) : bool :=
  let gap := (light * delta_int b - heavy * delta_int a)%Z in
  ((0 <=? a) && (0 <=? b) && (a + b =? m) &&
   (gap <=? 10 ^ 11 * heavy) && ((a =? 0) || (4 * light <=? gap)))%Z.

(** A split that passes it is in the window. *)
Lemma window_test_sound heavy light m a b :
  window_test heavy light m a b = true -> in_window (IZR heavy) (IZR light) m a b.
Proof.
  unfold window_test, in_window.
  rewrite !andb_true_iff, orb_true_iff, !Z.leb_le, !Z.eqb_eq.
  change (10 ^ 11)%Z with 100000000000%Z.
  intros [[shares gap_small] lower_end].
  split; [tauto | split].
  - to_reals gap_small.
    lra.
  - destruct lower_end as [at_zero | gap_large].
    + now left.
    + right.
      now to_reals gap_large.
Qed.

(** [rounded_split], as a test, if the weights are integers. *)
Definition rounded_split_test (w1 w2 y1 y2 a b : Z) : bool :=
  match (w1 ?= w2)%Z with
  | Eq => ((a =? div_up (y1 * y2) (2 * y_scale)) && (b =? a))%Z
  | Gt => window_test w1 w2 (div_up (y1 * y2) y_scale) a b
  | Lt => window_test w2 w1 (div_up (y1 * y2) y_scale) b a
  end.

(** A split that passes it is allowed. *)
Lemma rounded_split_test_sound w1 w2 y1 y2 a b :
  rounded_split_test w1 w2 y1 y2 a b = true -> rounded_split (IZR w1) (IZR w2) y1 y2 a b.
Proof.
  unfold rounded_split_test.
  destruct (Z.compare_spec w1 w2) as [-> | lighter%IZR_lt | heavier%IZR_lt]; intros passes.
  - rewrite andb_true_iff, !Z.eqb_eq in passes.
    split; [now intros _ | split; lra].
  - split; [lra | split; [lra | intros _]].
    now apply window_test_sound.
  - split; [lra | split; [intros _ | lra]].
    now apply window_test_sound.
Qed.

(** The key [[w1; w2; y1; y2]] may have the value [[a; b]] if a program may split y1·y2 so. *)
Definition is_listed_split (key value : list N) :=
  match map Z.of_N key, map Z.of_N value with
  | [w1; w2; y1; y2], [a; b] => rounded_split (IZR w1) (IZR w2) y1 y2 a b
  | _, _ => False
  end.

(** Each entry is a split that the theorem covers. *)
Definition weighted_splits_right := all_right is_listed_split VertexWeights.weighted_splits.

(** The test is run on each. *)
Theorem weighted_splits_hold : weighted_splits_right.
Proof.
  each_entry.
  all: apply rounded_split_test_sound; vm_compute; reflexivity.
Qed.

(** ** The expected weights *)

(** Member i of a row. *)
Definition listed_number (row : list N) (i : nat) : Z := Z.of_N (nth i row 0%N).

(** The y that the rows give, in units: 1 before any arrival, and row j after arrival j. *)
Definition listed_y (rows : list (list N)) (past : list arrival) (i : nat) : Z :=
  match past with
  | [] => y_scale
  | _ :: earlier => listed_number (nth (length earlier) rows []) i
  end.

(** Every vertex of G has a weight, every arrival has a row, and every row has a y for each weight.
    So no list is read past its end. *)
Definition lists_are_complete (G : instance) (weights : list N) (rows : list (list N)) : bool :=
  forallb (fun i => i <? length weights)%nat (concat G) &&
  (length rows =? length G)%nat &&
  forallb (fun row => length row =? length weights)%nat rows.

(** The key [[arrivals; [weights]; rows]] has the value v if that is the expected weight on these
    arrivals, with the coins that the rows give. *)
Definition is_listed_weight (key : list (list (list N))) (v : R) :=
  match key with
  | [arrivals; [weights]; rows] =>
      let G := map (map N.to_nat) arrivals in
      let w := fun i => IZR (listed_number weights i) in
      let y := fun past i => unscaled (listed_y rows past i) in
      lists_are_complete G weights rows = true /\ expected_weight w (guided y) G = v
  | _ => False
  end.

(** Each entry is an expected weight. *)
Definition weighted_sizes_right := all_right is_listed_weight VertexWeights.weighted_sizes.

(** Every outcome of the coins is played out, on fractions. *)
Theorem weighted_sizes_hold : weighted_sizes_right.
Proof.
  each_entry.
  all: split; [reflexivity|].
  all: erewrite weight_by_fractions by (vm_compute; reflexivity).
  all: evaluate; lra.
Qed.
