(** * The algorithm that plays a table

    This page defines tables, and the algorithm [play t] that a table t describes. It holds no
    proof. To see what [table_theorem] says about a table, read this page and Spec.v.

    Each offline vertex has a level, which depends on the arrivals and not on the coins. It starts
    at level 0, and is then called fresh. At an arrival, [play] does this:
    - It pads the neighbours to the table's degree d with dummies, which are never free.
    - It sorts them by level. Their places 0, ..., d − 1 in that order are the positions.
    - It looks up the row for their levels and for the joint law of the clean ones.
    - It draws a position from the row's pick for the set of free positions, and takes that vertex.
    - It moves the neighbours to the row's new levels, whatever was taken.

    The levels 0, ..., [last_clean] are clean. The algorithm keeps the joint law of the vertices at
    these levels: the probability of each pattern of free and matched. Two special steps, the trio
    and the split, take the place of a row and lead to clean levels. If [last_clean] is 0 there is
    no special step, and the only clean vertices are the fresh ones, which are surely free.

    Terms, and what is used from other files:
    - A slot is a dummy or a vertex. The slots below d are the dummies, and vertex v is slot d + v.
    - A slot's bit is [true] if it is free. A value of the type [bits] gives each slot its bit.
    - A mask is a list of booleans. It stands for the set of positions at which it has [true].
    - [masses X] is a list of pairs (fraction, member of X), such as a distribution on X.
      [image g D] is the law of g(x) when x is drawn from D. [bind D next] draws x from D, and then
      draws from [next x]. [same_law] tests that two laws give each mask the same probability.
    - [sort key l] sorts l by rising key. Members with the same key stay in their order.
    - [assign N values f] is the function f, changed to have the [values] on the members of N. *)

Require Import QArith Reals List Arith Bool.
From Certify Require Import Spec ListTests KeySort Assignments Masses Bits.
Import ListNotations.
Open Scope nat_scope.

(** ** Tables

    The fields marked "certificate" are there for TableCheck.v, which explains them. The algorithm
    does not read them. *)

(** A test, for the certificate, has two parts. The first is a mask on the neighbours that are not
    clean, all of which must be free. The second is a list of clauses: masks on the clean
    neighbours, each of which must hold a free one. *)
Definition test := (list bool * list (list bool))%type.

(** A row says what to do in one case. Its first two fields say which case that is. *)
Record row := Row {
  old_levels : list nat;            (* the level at each position *)
  clean_law : masses (list bool);   (* the joint law of the bits at the clean positions *)
  new_levels : list nat;            (* the level that each position moves to *)
  picks : list (masses nat);        (* for each set of free positions, the law of the one to take *)
  covers : list (masses test)       (* certificate: a cover for each set of positions *)
}.

(** A table is a list of rows, with some facts about the levels 0, ..., [top_level]. *)
Record table := Table {
  degree : nat;                     (* d, the most neighbours that an arrival may have *)
  last_clean : nat;                 (* the last level that is clean *)
  top_level : nat;                  (* the last level of all, which is that of the dummies *)
  ratio : Q;                        (* the ratio that the table claims *)
  ys : list Q;                      (* certificate: y, for each level *)
  reserves : list Q;                (* certificate: the reserve, for each level *)
  floors : list Q;                  (* certificate: the floor, for each level *)
  laws : list (list nat * masses (list bool));   (* certificate: the laws of clean vertices *)
  rows : list row
}.

(** A set of positions has a number: the sum of 2^i over its members i. *)
Definition mask_number (mask : list bool) : nat :=
  fold_right (fun member rest => Nat.b2n member + 2 * rest) 0 mask.

(** The law of the position to take, when T is the set of free positions. *)
Definition pick (r : row) (T : list bool) : masses nat := nth (mask_number T) (picks r) [].

(** ** The special steps

    A special step is for three neighbours a, b, c at the levels 0, 0, l, where l < [last_clean].
    It is the trio if l = 0, and else the split. It draws a move, and raises all three to l + 1. *)

(** The moves of a special step. *)
Inductive move := First | Second | Third | ThirdOrFirst | ThirdOrSecond.

(** A move takes the first of these slots that is free. *)
Definition tries (a b c : nat) (m : move) : list nat :=
  match m with
  | First => [a]
  | Second => [b]
  | Third => [c]
  | ThirdOrFirst => [c; a]
  | ThirdOrSecond => [c; b]
  end.

(** The law of the move. The trio takes one of the three uniformly. The split takes c with
    probability 1/6 if c is free, and otherwise takes a or b by a fair coin. *)
Definition coin (l : nat) : masses move :=
  match l with
  | 0 => [(1 # 3, First); (1 # 3, Second); (1 # 3, Third)]
  | _ => [(5 # 12, First); (5 # 12, Second); (1 # 12, ThirdOrFirst); (1 # 12, ThirdOrSecond)]
  end.

(** The bits of a, b, c after a move, if c had the bit [third]. Fresh vertices count as free. *)
Definition bits_left (l : nat) (third : bool) (m : move) : list bool :=
  let c_free := (l =? 0) || third in
  match m with
  | First => [false; true; c_free]
  | Second => [true; false; c_free]
  | Third => [true; true; false]
  | ThirdOrFirst => [c_free; true; false]
  | ThirdOrSecond => [true; c_free; false]
  end.

(** ** States and plans *)

(** The state is what the algorithm works out from the arrivals alone. The ideal law is the law
    that the bits would have if only special steps took vertices. It is read at clean slots only. *)
Record state := State {
  level_of : nat -> nat;
  ideal : masses bits
}.

(** The joint law of the bits of the slots vs. *)
Definition law_of (st : state) (vs : list nat) : masses (list bool) :=
  image (fun x : bits => map x vs) (ideal st).

(** The plan for an arrival is a special step on three slots, or a row on the sorted slots N. It is
    [Stuck] if there is no row. That never happens with a valid table and at most d neighbours. *)
Inductive plan :=
  | Special (a b c : nat)
  | Ordinary (N : list nat) (r : row)
  | Stuck.

(** What a plan does when the bits are x. It draws a list of slots, and the first free slot of that
    list is taken, if there is one. *)
Definition lottery (st : state) (p : plan) (x : bits) : masses (list nat) :=
  match p with
  | Special a b c => image (tries a b c) (coin (level_of st c))
  | Ordinary N r => image (fun i => [nth i N 0]) (pick r (map x N))
  | Stuck => [(1%Q, [])]
  end.

(** The state after a plan has been carried out. *)
Definition advance (st : state) (p : plan) : state :=
  match p with
  | Special a b c =>
      let l := level_of st c in
      let step (x : bits) := image (fun m => assign [a; b; c] (bits_left l (x c) m) x) (coin l) in
      {| level_of := assign [a; b; c] [S l; S l; S l] (level_of st);
         ideal := bind (ideal st) step |}
  | Ordinary N r =>
      {| level_of := assign N (new_levels r) (level_of st);
         ideal := ideal st |}
  | Stuck => st
  end.

(** ** The algorithm *)

Section Table.

Variable t : table.
Local Notation d := (degree t).

(** The level l is clean. *)
Definition is_clean (l : nat) : bool := l <=? last_clean t.

(** The slot v is at a clean level. *)
Definition clean_in (st : state) (v : nat) : bool := is_clean (level_of st v).

(** The slots of an arrival's neighbours, and then as many dummies as make d in all. *)
Definition padded (a : arrival) : list nat := map (Nat.add d) a ++ seq 0 (d - length a).

(** The same, sorted by level. Ties are left in the order in which the arrival lists them. *)
Definition neighbours (st : state) (a : arrival) : list nat := sort (level_of st) (padded a).

(** These levels call for a special step. *)
Definition is_special (levels : list nat) : bool :=
  match levels with
  | [0; 0; l] => l <? last_clean t
  | _ => false
  end.

(** The row r is for these levels, and for the law D of the clean positions. *)
Definition fits (levels : list nat) (D : masses (list bool)) (r : row) : bool :=
  if equal Nat.eqb (old_levels r) levels then same_law (clean_law r) D else false.

(** The plan is a special step if the levels call for one, and else the first row that fits. *)
Definition plan_for (st : state) (a : arrival) : plan :=
  let N := neighbours st a in
  let levels := map (level_of st) N in
  if is_special levels then Special (nth 0 N 0) (nth 1 N 0) (nth 2 N 0)
  else
    match find (fits levels (law_of st (filter (clean_in st) N))) (rows t) with
    | Some r => Ordinary N r
    | None => Stuck
    end.

(** At the start every vertex is fresh and surely free, and the dummies are at the top level. *)
Definition start : state :=
  {| level_of := fun s => if d <=? s then 0 else top_level t;
     ideal := [(1%Q, fun _ => true)] |}.

(** The state after the past arrivals, which come newest first. *)
Definition state_after (past : list arrival) : state :=
  fold_right (fun a st => advance st (plan_for st a)) start past.

(** The true bits after the history h. A slot is free if it is a vertex that is not matched. *)
Definition bits_of (h : history) : bits := fun s => (d <=? s) && is_free h (s - d).

(** The vertex in the first of the slots that is free, if any is. *)
Definition first_free (h : history) (slots : list nat) : option nat :=
  option_map (fun s => s - d) (find (bits_of h) slots).

(** The algorithm: work out the state, make the plan, and draw from its lottery. *)
Definition play : algorithm := fun h a =>
  let st := state_after (map fst h) in
  map (fun lot => (Q2R (fst lot), first_free h (snd lot)))
      (lottery st (plan_for st a) (bits_of h)).

End Table.
