(** * Knock-out trees

    The hard instances of Theorem 5 and Lemma 3. A tree of depth 0 is one offline vertex, which is
    its survivor. A tree of depth k + 1 is two trees of depth k, then an arrival on their two
    survivors, and one of those survives. Every arrival can be matched to the vertex that it knocks
    out, which leaves only the survivor. A last arrival for it makes the matching perfect. *)

Require Import List Arith Lia Permutation.
From Certify Require Import Spec Instances Partners.
Import ListNotations.
Open Scope nat_scope.

(** [tree k first G s]: G is a tree of depth k on the 2^k vertices from [first] on, with the
    survivor s. *)
Inductive tree : nat -> nat -> instance -> nat -> Prop :=
| tree_leaf first : tree 0 first [] first
| tree_join k first G1 s1 G2 s2 s :
    tree k first G1 s1 -> tree k (first + 2 ^ k) G2 s2 -> s = s1 \/ s = s2 ->
    tree (S k) first (G1 ++ G2 ++ [[s1; s2]]) s.

(** The survivor is one of the tree's vertices. *)
Lemma survivor_range k first G s : tree k first G s -> first <= s < first + 2 ^ k.
Proof.
  intros is_tree.
  induction is_tree; simpl; lia.
Qed.

(** So two trees side by side have different survivors. *)
Lemma survivors_differ k first G1 s1 G2 s2 :
  tree k first G1 s1 -> tree k (first + 2 ^ k) G2 s2 -> s1 <> s2.
Proof.
  intros left_range%survivor_range right_range%survivor_range.
  lia.
Qed.

(** Every arrival of a tree has exactly two neighbours. *)
Lemma tree_exactly_two k first G s : tree k first G s -> Forall exactly_two G.
Proof.
  intros is_tree.
  induction is_tree as [|k first G1 s1 G2 s2 s left_tree IH1 right_tree IH2 _].
  - constructor.
  - rewrite !Forall_app.
    repeat split; [exact IH1 | exact IH2 |].
    constructor; [|constructor].
    apply pair_exactly_two.
    exact (survivors_differ _ _ _ _ _ _ left_tree right_tree).
Qed.

(** No neighbour lies beyond the tree's vertices. *)
Lemma tree_below k first G s : tree k first G s -> below (first + 2 ^ k) G.
Proof.
  intros is_tree.
  induction is_tree as [|k first G1 s1 G2 s2 s left_tree IH1 right_tree IH2 _].
  - constructor.
  - apply survivor_range in left_tree, right_tree.
    unfold below.
    rewrite !Forall_app, Nat.pow_succ_r'.
    repeat split.
    + apply (below_weaken (first + 2 ^ k)); [lia | exact IH1].
    + apply (below_weaken (first + 2 ^ k + 2 ^ k)); [lia | exact IH2].
    + repeat apply Forall_cons; try apply Forall_nil; lia.
Qed.

(** Each arrival has its loser as a partner. The losers and the survivor are all the vertices. *)
Lemma tree_partners k first G s : tree k first G s ->
  exists losers, partners losers G /\ Permutation (s :: losers) (seq first (2 ^ k)).
Proof.
  intros is_tree.
  induction is_tree as [|k first G1 s1 G2 s2 s _ IH1 _ IH2 survives].
  - exists [].
    now split; [constructor|].
  - destruct IH1 as (losers1 & partners1 & vertices1).
    destruct IH2 as (losers2 & partners2 & vertices2).
    destruct (other_of_two s1 s2 s survives) as (loser & neighbour & top_pair).
    exists (losers1 ++ losers2 ++ [loser]).
    split.
    + repeat apply Forall2_app; auto.
    + replace (2 ^ S k) with (2 ^ k + 2 ^ k) by (simpl; lia).
      rewrite seq_app, <- vertices1, <- vertices2.
      rewrite app_assoc, <- Permutation_cons_append.
      simpl.
      rewrite <- Permutation_middle.
      exact (Permutation_app_tail (losers1 ++ losers2) top_pair).
Qed.

(** A tree on n = 2^k vertices has a matching with n − 1 edges. *)
Lemma tree_matching k first G s : tree k first G s ->
  exists M, matching G M /\ S (length M) = 2 ^ k.
Proof.
  intros (losers & partnered & vertices)%tree_partners.
  assert (distinct : NoDup (s :: losers)).
  { rewrite vertices.
    apply seq_NoDup. }
  apply NoDup_cons_iff in distinct as [_ distinct].
  destruct (partners_matching losers G partnered distinct) as (M & is_matching & same_length).
  exists M.
  split.
  - exact is_matching.
  - rewrite same_length, <- (seq_length (2 ^ k) first).
    exact (Permutation_length vertices).
Qed.

(** With a last arrival for the survivor, it has a perfect matching. *)
Lemma tree_perfect k G s : tree k 0 G s -> perfect (2 ^ k) (G ++ [[s]]).
Proof.
  intros is_tree.
  destruct (tree_partners _ _ _ _ is_tree) as (losers & partnered & vertices).
  apply (partners_perfect at_most_two _ (losers ++ [s])).
  - apply Forall_app.
    split.
    + exact (Forall_impl _ exactly_two_at_most_two (tree_exactly_two _ _ _ _ is_tree)).
    + auto using single_at_most_two.
  - apply Forall_app.
    split.
    + exact (tree_below _ _ _ _ is_tree).
    + apply survivor_range in is_tree as [_ s_below].
      auto.
  - apply Forall2_app; auto with datatypes.
  - now rewrite <- Permutation_cons_append.
Qed.
