(** * Level tables: the algorithm [play] and the check [valid]

    Vertex v sits in slot d + v. The slots below d are dummies: never free, and at the top level.
    The levels 0 ... [clean] are clean, so a fresh vertex counts as clean. With [clean] = 0 there is
    no special step, and the only laws are those of fresh vertices. *)

Require Import QArith Qreals Reals List Bool.
From Certify Require Import Spec.
From Certify Require Import ListTests Masks KeySort Assignments Averages Masses Bits Association.
Import ListNotations.
Open Scope nat_scope.

(** A test is a mask on the neighbours that are not clean, all of which must be free, and a list of
    masks on the clean neighbours, each of which must hold a free one. *)
Definition test := (list bool * list (list bool))%type.

(** [law] is the joint law of the clean neighbours. [picks] and [covers] are indexed by masks. *)
Record row := Row {
  old : list nat; law : masses (list bool); new : list nat;
  picks : list (masses nat); covers : list (masses test) }.

(** [laws] lists the levels and the joint law that at most d clean vertices can have. *)
Record table := Table {
  degree : nat; clean : nat; top : nat; ratio : Q;
  ys : list Q; reserves : list Q; floors : list Q;
  laws : list (list nat * masses (list bool)); rows : list row }.

Definition number (mask : list bool) : nat := fold_right (fun b n => Nat.b2n b + 2 * n) 0 mask.
Definition pick (r : row) (T : list bool) := nth (number T) (picks r) [].
Definition cover (r : row) (A : list bool) := nth (number A) (covers r) [].

(** ** The special steps, on the levels (0, 0, l): the trio for l = 0, and the split for l = 1 *)

Inductive move := First | Second | Third | ThirdOrFirst | ThirdOrSecond.

Definition coin (l : nat) : masses move :=
  match l with
  | 0 => [(1 # 3, First); (1 # 3, Second); (1 # 3, Third)]
  | _ => [(5 # 12, First); (5 # 12, Second); (1 # 12, ThirdOrFirst); (1 # 12, ThirdOrSecond)]
  end.

(** A move takes the first of these that is free. *)
Definition tries (a b c : nat) (m : move) : list nat :=
  match m with
  | First => [a] | Second => [b] | Third => [c] | ThirdOrFirst => [c; a] | ThirdOrSecond => [c; b]
  end.

(** The bits that it leaves, if fresh vertices are free and the third one had the bit [third]. *)
Definition leaves (l : nat) (third : bool) (m : move) : list bool :=
  let z := (l =? 0) || third in
  match m with
  | First => [false; true; z] | Second => [true; false; z] | Third => [true; true; false]
  | ThirdOrFirst => [z; true; false] | ThirdOrSecond => [true; z; false]
  end.

(** ** The algorithm *)

(** What the arrivals alone determine: the levels, and the law of the clean vertices' bits. *)
Record state := State { level : nat -> nat; ideal : masses bits }.

Inductive plan := Special (a b c : nat) | Ordinary (N : list nat) (r : row) | Stuck.

Section Table.

Variable t : table.
Local Notation d := (degree t).

Definition y (l : nat) : Q := nth l (ys t) 0%Q.
Definition reserve (l : nat) : Q := nth l (reserves t) 0%Q.
Definition floor (l : nat) : Q := nth l (floors t) 0%Q.
Definition is_clean (l : nat) : bool := l <=? clean t.

Definition bit (h : history) : bits := fun s => (d <=? s) && is_free h (s - d).

Definition padded (a : arrival) : list nat := map (Nat.add d) a ++ seq 0 (d - length a).

Definition law_of (st : state) (vs : list nat) := image (fun x : bits => map x vs) (ideal st).

Definition is_special (levels : list nat) : bool :=
  match levels with [0; 0; l] => l <? clean t | _ => false end.

Definition fits (levels : list nat) (D : masses (list bool)) (r : row) : bool :=
  if equal Nat.eqb (old r) levels then same_law (law r) D else false.

Definition plan_for (st : state) (a : arrival) : plan :=
  let N := sort (level st) (padded a) in
  let levels := map (level st) N in
  if is_special levels then Special (nth 0 N 0) (nth 1 N 0) (nth 2 N 0) else
  match find (fits levels (law_of st (filter (fun v => is_clean (level st v)) N))) (rows t) with
  | Some r => Ordinary N r
  | None => Stuck
  end.

Definition advance (st : state) (p : plan) : state :=
  match p with
  | Special a b c =>
      let l := level st c in
      State (assign [a; b; c] [S l; S l; S l] (level st))
            (bind (ideal st) (fun x => image (fun m => assign [a; b; c] (leaves l (x c) m) x) (coin l)))
  | Ordinary N r => State (assign N (new r) (level st)) (ideal st)
  | Stuck => st
  end.

(** A lottery of lists of slots. The first free slot of the list that is drawn is taken. *)
Definition lottery (st : state) (p : plan) (x : bits) : masses (list nat) :=
  match p with
  | Special a b c => image (tries a b c) (coin (level st c))
  | Ordinary N r => image (fun i => [nth i N 0]) (pick r (map x N))
  | Stuck => [(1%Q, [])]
  end.

Definition start : state := State (fun s => if d <=? s then 0 else top t) [(1%Q, fun _ => true)].

(** The past arrivals come newest first. *)
Definition state_after (past : list arrival) : state :=
  fold_right (fun a st => advance st (plan_for st a)) start past.

Definition choice (h : history) (slots : list nat) : option nat :=
  option_map (fun s => s - d) (find (bit h) slots).

Definition play : algorithm := fun h a =>
  let st := state_after (map fst h) in
  map (fun o => (Q2R (fst o), choice h (snd o))) (lottery st (plan_for st a) (bit h)).

End Table.
