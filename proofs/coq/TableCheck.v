(** * Level tables: the algorithm [play] and the check [valid]

    Vertex v sits in slot d + v. The slots below d are dummies: never free, and at the top level.
    The levels 0 ... [clean] are clean, so a fresh vertex counts as clean. With [clean] = 0 there is
    no special step, and the only laws are those of fresh vertices. *)

Require Import QArith Qreals Reals List Bool.
From Certify Require Import Spec.
From Certify Require Import ListTests Masks KeySort Assignments Averages Masses Bits Association.
Import ListNotations.
Open Scope nat_scope.

From Certify Require Import TablePlay.
Section Table.
Variable t : table.
Local Notation d := (degree t).
Local Notation y := (y t).
Local Notation reserve := (reserve t).
Local Notation floor := (floor t).
Local Notation is_clean := (is_clean t).
Local Notation is_special := (is_special t).
(** ** The check *)

Definition y_product (levels : list nat) : Q := fold_right (fun l => Qmult (y l)) 1%Q levels.

Definition meets (clauses : list (list bool)) (T : list bool) : bool :=
  all (fun clause => any (fun b => b) (select clause T)) clauses.

Definition clean_mask (r : row) := map is_clean (old r).
Definition other_mask (r : row) := map (fun l => negb (is_clean l)) (old r).

Definition passes (cleans others : list bool) (u : test) : bool :=
  if all (fun b => b) (select (fst u) others) then meets (snd u) cleans else false.

Definition test_weight (r : row) (u : test) : Q :=
  y_product (select (fst u) (select (other_mask r) (old r))) * chance (law r) (meets (snd u)).

Definition bound (r : row) (A : list bool) : Q :=
  total (fun o => fst o * test_weight r (snd o))%Q (cover r A).

Definition released (before after : list nat) : Q := total reserve before - total reserve after.

(** C5, where [m i] bounds the probability that position i is free afterwards. *)
Definition dual_ok (before after : list nat) (m : nat -> Q) : bool :=
  let beta := released before after in
  Qle_bool 0 beta &&
  all (fun i =>
         let l := nth i before 0 in let l' := nth i after 0 in let mi := m i in
         (l <=? l') && (l' <=? top t) &&
         Qle_bool (floor l') beta && Qle_bool (floor l') (floor l) &&
         Qle_bool mi (reserve l' + beta) && ((l =? l') || Qle_bool mi (reserve l' + floor l)))
      (seq 0 (length before)).

(** C2: each pick is a distribution on the positions. *)
Definition picks_ok (r : row) : bool :=
  all (fun T => proper (pick r T) && all (fun o => snd o <? length (old r)) (pick r T))
      (masks (length (old r))).

(** C3. *)
Definition dominates (r : row) (A T : list bool) : bool :=
  if all (fun b => b) (select A T)
  then Qle_bool (chance (pick r T) (fun i => negb (nth i A false)))
                (chance (cover r A) (passes (select (clean_mask r) T) (select (other_mask r) T)))
  else true.

(** C3 and C4, for every set A, the empty and the full one included. *)
Definition covers_ok (r : row) : bool :=
  let sets := masks (length (old r)) in
  all (fun A => nonneg (cover r A) && all (dominates r A) sets &&
                Qle_bool (bound r A) (y_product (select A (new r)))) sets.

Definition row_ok (r : row) : bool :=
  picks_ok r && covers_ok r &&
  (length (new r) =? length (old r)) && all (fun l => negb (is_clean l)) (new r) &&
  dual_ok (old r) (new r) (fun i => bound r (map (Nat.eqb i) (seq 0 (length (old r))))).

Definition listed (levels : list nat) (D : masses (list bool)) : bool :=
  any (fun e => if equal Nat.eqb (fst e) levels then same_law (snd e) D else false) (laws t).

(** C2: all sorted levels have a row for each listed law. *)
Definition complete : bool :=
  all (fun levels =>
         if negb (rising 0 levels) || is_special levels then true else
         all (fun e => if equal Nat.eqb (fst e) (filter is_clean levels)
                       then any (fits levels (snd e)) (rows t) else true) (laws t))
      (tuples (seq 0 (S (top t))) d).

(** A pattern names some of a special step's vertices by 0, 1, 2, and n other vertices by 3. *)
Definition is_pattern (n : nat) (pattern : list nat) : bool :=
  (count_occ Nat.eq_dec pattern 3 =? n) && all (fun i => count_occ Nat.eq_dec pattern i <=? 1) [0; 1; 2].

(** Their law after the step, from the law D of the step's third vertex and the n others. *)
Definition pushed (l : nat) (pattern : list nat) (D : masses (list bool)) : masses (list bool) :=
  bind D (fun T => image (fun m => fill pattern (leaves l (hd false T) m) (tl T)) (coin l)).

(** The list of laws is closed under the special steps. *)
Definition closed : bool :=
  all (fun e => match fst e with
                | [] => true
                | l :: others =>
                    if l <? clean t then
                      all (fun pattern =>
                             if is_pattern (length others) pattern
                             then listed (fill pattern [S l; S l; S l] others) (pushed l pattern (snd e))
                             else true)
                          (flat_map (tuples (seq 0 4)) (seq 0 (S d)))
                    else true
                end) (laws t).

(** It holds the laws of fresh vertices. *)
Definition fresh_listed : bool :=
  all (fun n => listed (repeat 0 n) [(1%Q, repeat true n)]) (seq 0 (S d)).

(** A clean vertex is free with probability at most y. *)
Definition singles_ok : bool :=
  all (fun e => match fst e with [l] => Qle_bool (chance (snd e) (hd false)) (y l) | _ => true end)
      (laws t).

Definition specials_ok : bool :=
  all (fun l => dual_ok [0; 0; l] [S l; S l; S l] (fun _ => y (S l))) (seq 0 (clean t)).

(** C1. *)
Definition levels_ok : bool :=
  (1 <=? d) && (clean t <? top t) && all (Qle_bool 0) (ys t) &&
  Qeq_bool (reserve 0) (1 - ratio t) && Qle_bool (floor 0) (ratio t).

Definition valid : bool :=
  levels_ok && fresh_listed && closed && singles_ok && specials_ok && complete && all row_ok (rows t).

End Table.
