(** * The plan for an arrival

    What [neighbours] and [plan_for] of TablePlay.v return, in the form that the proofs use. All of
    it holds for any table, valid or not. *)

Require Import Reals List Arith Bool Lia Permutation.
From Certify Require Import ListTests KeySort Masses TablePlay.
Import ListNotations.
Open Scope nat_scope.

(** ** The neighbours *)

(** The neighbours are the slots of the arrival's vertices, and some dummies. *)
Lemma in_neighbours t st a s :
  In s (neighbours t st a) <-> In s (map (Nat.add (degree t)) a) \/ s < degree t - length a.
Proof.
  unfold neighbours, padded.
  rewrite sort_rearranges, in_app_iff, in_seq.
  split.
  - intros [vertex | dummy]; [now left | right; lia].
  - intros [vertex | dummy]; [now left | right; lia].
Qed.

(** A vertex's slot is among them just if the arrival lists that vertex. *)
Lemma vertex_in_neighbours t st a v : In (degree t + v) (neighbours t st a) <-> In v a.
Proof.
  rewrite in_neighbours.
  split.
  - intros [vertex | dummy]; [|lia].
    apply in_map_iff in vertex as (w & same_slot & inside).
    now replace v with w by lia.
  - intros inside.
    left.
    now apply in_map.
Qed.

(** No slot comes twice. *)
Lemma neighbours_distinct t st a : NoDup a -> NoDup (neighbours t st a).
Proof.
  intros distinct.
  unfold neighbours, padded.
  rewrite sort_rearranges.
  apply distinct_app.
  - apply (NoDup_map_inv (fun s => s - degree t)).
    rewrite map_map, (map_ext _ (fun v => v)) by (intros v; lia).
    now rewrite map_id.
  - apply seq_NoDup.
  - intros s vertex dummy%in_seq.
    apply in_map_iff in vertex as (v & is_slot & _).
    lia.
Qed.

(** There are exactly d of them. *)
Lemma neighbours_length t st a : length a <= degree t -> length (neighbours t st a) = degree t.
Proof.
  intros short.
  unfold neighbours, padded.
  rewrite sort_rearranges, app_length, map_length, seq_length.
  lia.
Qed.

(** ** Special steps *)

(** The law of the move is a distribution. *)
Lemma coin_proper l : proper (coin l) = true.
Proof.
  now destruct l.
Qed.

(** A move leaves three bits. *)
Lemma bits_left_length l third m : length (bits_left l third m) = 3.
Proof.
  now destruct m.
Qed.

(** Only the levels 0, 0, l with l < [last_clean] call for a special step. *)
Lemma special_levels t levels :
  is_special t levels = true -> exists l, levels = [0; 0; l] /\ l < last_clean t.
Proof.
  intros special.
  destruct levels as [|[|] levels]; try discriminate.
  destruct levels as [|[|] levels]; try discriminate.
  destruct levels as [|l [|]]; try discriminate.
  exists l.
  now rewrite <- Nat.ltb_lt.
Qed.

(** The slots a, b, c are at levels that call for a special step. *)
Record special_at (t : table) (st : state) (a b c : nat) : Prop := {
  first_fresh : level_of st a = 0;
  second_fresh : level_of st b = 0;
  third_below_last : level_of st c < last_clean t
}.
Arguments first_fresh {t st a b c}.
Arguments second_fresh {t st a b c}.
Arguments third_below_last {t st a b c}.

(** ** Rows *)

(** Two lists of masses describe the same law: every function has the same mean under both. *)
Definition same_means {X} (D D' : masses X) := forall f, mean D f = mean D' f.

(** The row r is for these levels, and for the law D of the clean positions. *)
Record suits (levels : list nat) (D : masses (list bool)) (r : row) : Prop := {
  suits_levels : old_levels r = levels;
  suits_law : same_means (clean_law r) D
}.
Arguments suits_levels {levels D r}.
Arguments suits_law {levels D r}.

(** That is what [fits] computes. *)
Lemma fits_iff levels D r : fits levels D r = true <-> suits levels D r.
Proof.
  unfold fits.
  destruct (levels_spec (old_levels r) levels) as [same | different].
  - rewrite same_law_iff.
    split.
    + now constructor.
    + apply suits_law.
  - split.
    + discriminate.
    + now intros [same _].
Qed.

(** A row suits a law however that law is written. *)
Lemma suits_same levels D D' r : same_means D D' -> suits levels D r -> suits levels D' r.
Proof.
  intros same [same_levels same_as_row].
  constructor.
  - exact same_levels.
  - intros f.
    now rewrite same_as_row.
Qed.

(** The row r is for the case in which the slots N are. *)
Definition row_at (t : table) (st : state) (N : list nat) (r : row) :=
  suits (map (level_of st) N) (law_of st (filter (clean_in t st) N)) r.

(** Such a row has one position for each slot. *)
Lemma row_at_length {t st N r} : row_at t st N r -> length (old_levels r) = length N.
Proof.
  intros suited.
  now rewrite (suits_levels suited), map_length.
Qed.

(** ** The three kinds of plan *)

(** The plans that the sorted slots N can get, each with the reason for it. *)
Inductive plan_reason (t : table) (st : state) (N : list nat) : plan -> Prop :=
  | by_special a b c :
      N = [a; b; c] -> special_at t st a b c -> plan_reason t st N (Special a b c)
  | by_row r :
      In r (rows t) -> row_at t st N r -> plan_reason t st N (Ordinary N r)
  | by_no_row :
      is_special t (map (level_of st) N) = false ->
      (forall r, In r (rows t) -> ~ row_at t st N r) -> plan_reason t st N Stuck.

(** The plan for an arrival is one of these. *)
Lemma plan_cases t st a : plan_reason t st (neighbours t st a) (plan_for t st a).
Proof.
  unfold plan_for.
  generalize (neighbours t st a).
  intros N.
  destruct (is_special t _) eqn:special; [|destruct (find _ _) as [r|] eqn:search].
  - apply special_levels in special as (l & levels & below_last).
    destruct N as [|u [|v [|w [|]]]]; try discriminate.
    injection levels as u_fresh v_fresh <-.
    now apply by_special.
  - apply find_some in search as [in_table fitting].
    apply by_row.
    + exact in_table.
    + now apply fits_iff.
  - apply by_no_row.
    + exact special.
    + intros r in_table fitting%fits_iff.
      now rewrite (find_none _ _ search r in_table) in fitting.
Qed.
