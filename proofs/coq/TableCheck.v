(** * The check of a table

    [valid t] computes, on fractions, whether the certificate in t proves the ratio that t claims.
    This file only defines the check. TableRatio.v proves that it is enough.

    A level has three numbers:
    - y bounds the probability that a vertex at that level is free.
    - The reserve is what the vertex still holds back. What an arrival's neighbours release from
      their reserves is that arrival's dual value β.
    - The floor is a lower bound on the vertex's deficit, which is the least of the ratio and of the
      β of its arrivals so far.

    For each set A of positions, a row has a cover: a list of tests, each with a coefficient. The
    sum of the coefficients of the tests that pass bounds the probability that all of A stays free.

    The conditions are named "levels", "one row for each case", "pick", "new levels", "cover",
    "product", "floor", "new edges" and "old edges". The cases are those of the table's list of
    laws, so that list is checked too. [if] is used in place of [&&] where it saves work. *)

Require Import QArith List Arith Bool.
From Certify Require Import ListTests Masks KeySort Assignments Averages Masses TablePlay.
Import ListNotations.
Open Scope nat_scope.

Section Table.

Variable t : table.
Local Notation d := (degree t).

(** ** Levels *)

(** The y of the level l. *)
Definition y_at (l : nat) : Q := nth l (ys t) 0%Q.

(** Its reserve. *)
Definition reserve_at (l : nat) : Q := nth l (reserves t) 0%Q.

(** Its floor. *)
Definition floor_at (l : nat) : Q := nth l (floors t) 0%Q.

(** The product of y over some levels. *)
Definition y_product (levels : list nat) : Q := fold_right (fun l => Qmult (y_at l)) 1%Q levels.

(** "Levels": the degree is not 0, the dummies are not clean, and no y is negative. A fresh vertex
    has the reserve 1 − ratio, and a floor of at most the ratio. *)
Definition levels_ok : bool :=
  (1 <=? d) &&
  (last_clean t <? top_level t) &&
  all (Qle_bool 0) (ys t) &&
  Qeq_bool (reserve_at 0) (1 - ratio t) &&
  Qle_bool (floor_at 0) (ratio t).

(** ** The dual

    A position moves from the level l to l', and is then free with probability at most m. *)

(** β: the reserve that is released when the levels [before] become the levels [after]. *)
Definition released (before after : list nat) : Q :=
  total reserve_at before - total reserve_at after.

(** The conditions on one position. *)
Definition position_ok (beta : Q) (l l' : nat) (m : Q) : bool :=
  (* "New levels": the level does not fall, and does not pass the top. *)
  (l <=? l') && (l' <=? top_level t) &&
  (* "Floor": the new floor is at most β, and at most the old floor. *)
  Qle_bool (floor_at l') beta && Qle_bool (floor_at l') (floor_at l) &&
  (* "New edges": the new reserve is enough if the deficit becomes β. *)
  Qle_bool m (reserve_at l' + beta) &&
  (* "Old edges": it is enough if the deficit stays as it was. *)
  ((l =? l') || Qle_bool m (reserve_at l' + floor_at l)).

(** β is not negative, and each position i meets its conditions with the bound [m i]. *)
Definition dual_ok (before after : list nat) (m : nat -> Q) : bool :=
  let beta := released before after in
  Qle_bool 0 beta &&
  all (fun i => position_ok beta (nth i before 0) (nth i after 0) (m i)) (seq 0 (length before)).

(** ** Tests and covers *)

(** The cover of the set A. *)
Definition cover (r : row) (A : list bool) : masses test := nth (mask_number A) (covers r) [].

(** Of a list with one member for each position, those at the clean positions. *)
Definition at_clean {X} (r : row) : list X -> list X := select (map (is_clean t) (old_levels r)).

(** Those at the other positions. *)
Definition at_other {X} (r : row) : list X -> list X :=
  select (map (fun l => negb (is_clean t l)) (old_levels r)).

(** Every member of the set A is in the set T. *)
Definition is_subset (A T : list bool) : bool := all (fun member => member) (select A T).

(** Each clause has a member in the set T. *)
Definition meets (clauses : list (list bool)) (T : list bool) : bool :=
  all (fun clause => any (fun member => member) (select clause T)) clauses.

(** The test u passes, when the clean neighbours and the others have these bits. *)
Definition passes (clean_bits other_bits : list bool) (u : test) : bool :=
  if is_subset (fst u) other_bits then meets (snd u) clean_bits else false.

(** A test's weight bounds the probability that it passes. It has a factor y for each member of its
    first part, and the exact probability that its clauses are met. *)
Definition test_weight (r : row) (u : test) : Q :=
  y_product (select (fst u) (at_other r (old_levels r))) * chance (clean_law r) (meets (snd u)).

(** The weight of the cover of A. It bounds the probability that all of A is free afterwards. *)
Definition cover_weight (r : row) (A : list bool) : Q :=
  total (fun term => fst term * test_weight r (snd term))%Q (cover r A).

(** ** Rows *)

(** All the sets of positions, the empty and the full one included. *)
Definition position_sets (r : row) : list (list bool) := masks (length (old_levels r)).

(** The set that holds the position i alone. *)
Definition only (r : row) (i : nat) : list bool := map (Nat.eqb i) (seq 0 (length (old_levels r))).

(** "Pick": the pick for T is a distribution on the positions. *)
Definition pick_ok (r : row) (T : list bool) : bool :=
  proper (pick r T) && all (fun lot => snd lot <? length (old_levels r)) (pick r T).

(** If A is within the set T of free positions, then the probability of picking outside A is at most
    the sum of the coefficients of the tests that pass. *)
Definition dominates (r : row) (A T : list bool) : bool :=
  if is_subset A T
  then Qle_bool (chance (pick r T) (fun i => negb (nth i A false)))
                (chance (cover r A) (passes (at_clean r T) (at_other r T)))
  else true.

(** "Cover": the cover of A has no negative coefficient, and dominates for every T. *)
Definition cover_ok (r : row) (A : list bool) : bool :=
  nonneg (cover r A) && all (dominates r A) (position_sets r).

(** "Product": the cover of A weighs at most the product of y over the new levels of A. *)
Definition product_ok (r : row) (A : list bool) : bool :=
  Qle_bool (cover_weight r A) (y_product (select A (new_levels r))).

(** The conditions on one row. *)
Definition row_ok (r : row) : bool :=
  all (pick_ok r) (position_sets r) &&
  all (fun A => cover_ok r A && product_ok r A) (position_sets r) &&
  (* "New levels": each position has one, and none is clean. *)
  (length (new_levels r) =? length (old_levels r)) &&
  all (fun l => negb (is_clean t l)) (new_levels r) &&
  dual_ok (old_levels r) (new_levels r) (fun i => cover_weight r (only r i)).

(** ** The list of laws

    An entry gives the levels of some clean vertices, and a joint law that they can have. The list
    must hold all that can come about, for up to d vertices in any order. *)

(** The list has an entry with these levels and this law. *)
Definition listed (levels : list nat) (D : masses (list bool)) : bool :=
  any (fun entry => if equal Nat.eqb (fst entry) levels then same_law (snd entry) D else false)
      (laws t).

(** It has the law of n fresh vertices, for each n ≤ d. *)
Definition fresh_ok : bool :=
  all (fun n => listed (repeat 0 n) [(1%Q, repeat true n)]) (seq 0 (S d)).

(** A pattern describes a list of vertices at a special step. It has 0, 1 and 2 for that step's a, b
    and c, and 3 for any other vertex. These are all the lists of at most d such numbers. *)
Definition patterns : list (list nat) := flat_map (tuples (seq 0 4)) (seq 0 (S d)).

(** The pattern has n other vertices, and none of a, b and c twice. *)
Definition is_pattern (n : nat) (pattern : list nat) : bool :=
  (count_occ Nat.eq_dec pattern 3 =? n) &&
  all (fun i => count_occ Nat.eq_dec pattern i <=? 1) [0; 1; 2].

(** The law of a pattern's vertices after the step. D is the law, before it, of c and the others. *)
Definition stepped_law (l : nat) (pattern : list nat) (D : masses (list bool)) :=
  bind D (fun T => image (fun m => fill pattern (bits_left l (hd false T) m) (tl T)) (coin l)).

(** If an entry's first vertex can be the c of a special step, all that this leads to is listed. *)
Definition successors_ok (entry : list nat * masses (list bool)) : bool :=
  match fst entry with
  | [] => true
  | l :: others =>
      let pattern_ok pattern :=
        if is_pattern (length others) pattern
        then listed (fill pattern [S l; S l; S l] others) (stepped_law l pattern (snd entry))
        else true in
      if l <? last_clean t then all pattern_ok patterns else true
  end.

(** If an entry is for a single vertex, that vertex is free with probability at most y. *)
Definition single_ok (entry : list nat * masses (list bool)) : bool :=
  match fst entry with
  | [l] => Qle_bool (chance (snd entry) (hd false)) (y_at l)
  | _ => true
  end.

(** ** The whole table *)

(** The special step on the levels 0, 0, l meets the conditions of the dual, with y as the bound. *)
Definition special_ok (l : nat) : bool :=
  dual_ok [0; 0; l] [S l; S l; S l] (fun _ => y_at (S l)).

(** All the lists of d levels. *)
Definition level_lists : list (list nat) := tuples (seq 0 (S (top_level t))) d.

(** "One row for each case": if the levels are sorted and do not call for a special step, then some
    row fits each law that is listed for the clean ones among them. *)
Definition cases_ok (levels : list nat) : bool :=
  let entry_ok entry :=
    if equal Nat.eqb (fst entry) (filter (is_clean t) levels)
    then any (fits levels (snd entry)) (rows t)
    else true in
  if negb (rising 0 levels) || is_special t levels then true else all entry_ok (laws t).

(** The table meets all the conditions. *)
Definition valid : bool :=
  levels_ok &&
  fresh_ok &&
  all successors_ok (laws t) &&
  all single_ok (laws t) &&
  all special_ok (seq 0 (last_clean t)) &&
  all cases_ok level_lists &&
  all row_ok (rows t).

End Table.
