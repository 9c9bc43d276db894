(** * Comparing cones quickly

    The cone of some cells is the set of all cells that their bits can depend on, and cells with
    disjoint cones are independent (ChainIndependence.v). The evaluator spends most of its time
    comparing cones. Cells are numbers of type [nat], which are unary and slow to compare, so this
    file repeats the test with binary numbers, and shows that the answer is the same. *)

Require Import List Arith NArith.
From Certify Require Import ListTests ChainIndependence.
Import ListNotations.

(** Some cells, written in binary. *)
Definition in_binary (cells : list nat) : list N := map N.of_nat cells.

(** Whether two such lists have a cell in common. *)
Definition binary_overlap (l1 l2 : list N) : bool := any (fun c => any (N.eqb c) l2) l1.

(** The cone of such a list. *)
Fixpoint binary_cone (past : list (list N)) (cells : list N) : list N :=
  match past with
  | [] => cells
  | g :: earlier => binary_cone earlier (if binary_overlap g cells then g ++ cells else cells)
  end.

(** Writing cells in binary does not change which are in a list. *)
Lemma binary_mem c cells : any (N.eqb (N.of_nat c)) (in_binary cells) = mem c cells.
Proof.
  unfold mem.
  induction cells as [|first cells IH]; simpl; [reflexivity|].
  rewrite IH.
  destruct (Nat.eqb_spec c first) as [-> | different].
  - now rewrite N.eqb_refl.
  - destruct (N.eqb_spec (N.of_nat c) (N.of_nat first)) as [same | _]; [|reflexivity].
    now apply Nat2N.inj in same.
Qed.

(** So it does not change which lists overlap. *)
Lemma binary_overlap_same l1 l2 : binary_overlap (in_binary l1) (in_binary l2) = overlap l1 l2.
Proof.
  unfold binary_overlap, overlap.
  induction l1 as [|c l1 IH]; simpl; [reflexivity|].
  now rewrite binary_mem, IH.
Qed.

(** And it gives the same cones. *)
Lemma binary_cone_same past : forall cells,
  binary_cone (map in_binary past) (in_binary cells) = in_binary (cone past cells).
Proof.
  induction past as [|g past IH]; intros cells; simpl; [reflexivity|].
  rewrite binary_overlap_same, <- IH.
  unfold sources, in_binary.
  destruct (overlap g cells).
  - now rewrite map_app.
  - reflexivity.
Qed.

(** Whether the cones of two lists of cells overlap. The past is put into binary once, for all the
    lists that are tested. *)
Definition cones_overlap (past : list (list nat)) : list nat -> list nat -> bool :=
  let cone_of := binary_cone (map in_binary past) in
  fun cells1 cells2 => binary_overlap (cone_of (in_binary cells1)) (cone_of (in_binary cells2)).

(** The test does what it says. *)
Lemma cones_overlap_same past cells1 cells2 :
  cones_overlap past cells1 cells2 = overlap (cone past cells1) (cone past cells2).
Proof.
  unfold cones_overlap.
  now rewrite !binary_cone_same, binary_overlap_same.
Qed.
