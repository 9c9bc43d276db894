(** * What is proved

    This page states the 13 numbered results of "Optimal Online Bipartite Matching in Degree-2
    Graphs", by Bhangale, Chakraborty and Harsha (ISAAC 2025), and then three results that settle
    its conjecture, two on degree 3 and one on vertex weights. It holds no proof. It is the only Coq
    file that a referee must read: Coq checks all the others against it.

    How to read it, if Coq is new to you:
    - [f x y] is f(x, y), and [fun x => e] is the function that maps x to e.
    - [nat] is 0, 1, 2, ... and [R] is the real numbers. [INR n] is n as a real number, and
      [(...)%nat] marks arithmetic on natural numbers.
    - [/\] is "and", [->] is "implies", [<->] is "if and only if", [~] is "not", [<>] is ≠.
    - [[a; b]] is a list, and [a :: l] is l with a in front. [In a l] says that a is in l,
      [NoDup l] that l has no repeats, and [Forall P l] that all its members satisfy P.
    - [seq a n] is the list of the n numbers from a on.
    - [fst] and [snd] are the two parts of a pair. An [option] is [Some v] or [None].
    - [Definition] names a value or a statement, and [Fixpoint] does so by recursion. [Inductive]
      lists the forms that a value can have, and [match ... with] has one line for each form.
    - [forall] and [exists] are the quantifiers. [Prop] is the type of statements, and [{X}] says
      that a definition works for any type X.
    - [map f l] applies f to each member of l, and [filter f l] keeps those that pass f. [concat]
      and [flat_map] join lists, and [nodup] drops repeats. [nth j l []] is member j of l, counted
      from 0, or the empty list past its end.
    - [fold_left f l start] applies f to [start] and each member in turn. [fold_right] does so from
      the last member back.
    - [let x := e in ...] names a value for the rest of a term. [rev l] is l backwards.
    - [in_dec Nat.eq_dec i l] tests whether i is in l. [Rmin] is the smaller of two real numbers,
      [Rmax] the larger, and [Un_cv s x] says that the sequence s converges to x.
    - On natural numbers, a − b stops at 0. Nothing below subtracts a larger number.

    The page departs from the printed paper in four places, which docs/errata.md explains:
    - An arrival with one neighbour gets a primal update of its own, the level [Sure].
    - The closed form, which is printed for m ≥ 1, gets the value α(0) = 0 at m = 0.
    - Claim 11 leaves out the pair (1, 0), which the paper never uses.
    - Claim 7 is about the total so far, and not about what each arrival adds. *)

Require Import Reals ZArith List.
Import ListNotations.
Open Scope R_scope.

(** The sum of f(x) over the members x of a list. *)
Definition sum {X} (f : X -> R) (l : list X) : R := fold_right (fun x rest => f x + rest) 0 l.

(** ** Instances and matchings *)

(** Offline vertices are numbers. An arrival (an online vertex) is the list of its neighbours. *)
Definition arrival := list nat.

(** An instance lists its arrivals in the order in which they come. *)
Definition instance := list arrival.

(** An arrival with at most two neighbours, as in the paper's class G(n, 2). *)
Definition at_most_two (a : arrival) := NoDup a /\ (length a <= 2)%nat.

(** An arrival with exactly two neighbours. *)
Definition exactly_two (a : arrival) := NoDup a /\ length a = 2%nat.

(** The offline vertices that have an edge, each once. *)
Definition offline (G : instance) : list nat := nodup Nat.eq_dec (concat G).

(** The arrivals' positions: 0, 1, 2, ... *)
Definition positions (G : instance) : list nat := seq 0 (length G).

(** There is an edge between the arrival at position j and the offline vertex i. *)
Definition edge (G : instance) (j i : nat) := In i (nth j G []).

(** A matching is a list of edges (j, i) in which no arrival and no offline vertex comes twice. *)
Definition matching (G : instance) (M : list (nat * nat)) :=
  NoDup (map fst M) /\ NoDup (map snd M) /\ forall j i, In (j, i) M -> edge G j i.

(** A fractional matching puts a weight z(j, i) on each edge, and at most 1 in all on a vertex. *)
Definition fractional_matching (G : instance) (z : nat -> nat -> R) :=
  (forall j i, 0 <= z j i) /\
  (forall j i, ~ edge G j i -> z j i = 0) /\
  (forall j, sum (fun i => z j i) (offline G) <= 1) /\
  (forall i, sum (fun j => z j i) (positions G) <= 1).

(** The total weight of a fractional matching. *)
Definition weight (G : instance) (z : nat -> nat -> R) : R :=
  sum (fun j => sum (fun i => z j i) (offline G)) (positions G).

(** G has n arrivals of degree at most 2, its offline vertices are below n, and OPT = n. *)
Definition perfect (n : nat) (G : instance) :=
  Forall at_most_two G /\ length G = n /\ (forall j i, edge G j i -> (i < n)%nat) /\
  exists M, matching G M /\ length M = n.

(** An algorithm that gets [size G] on G is r-competitive, among the instances whose arrivals are
    [allowed], if it gets r times as much as any matching has edges. That is, size ≥ r·OPT. *)
Definition competitive (size : instance -> R) (allowed : arrival -> Prop) (r : R) :=
  forall G M, Forall allowed G -> matching G M -> size G >= r * INR (length M).

(** A weaker demand, which makes a bound on the ratio stronger. There is an algorithm for each n, so
    it may know the offline side. It gets [size n G] on G. It is judged only on the instances that
    are [of_size n], which have OPT = n, and it may fall short of r·OPT by a constant c. *)
Definition competitive_up_to_constant
    (size : nat -> instance -> R) (of_size : nat -> instance -> Prop) (r : R) :=
  exists c, forall n G, of_size n G -> size n G >= r * INR n - c.

(** ** Randomised integral algorithms *)

(** The past arrivals, newest first, each with the vertex that it was matched to, if any. *)
Definition history := list (arrival * option nat).

(** The offline vertices that are matched so far. *)
Definition taken (h : history) : list nat :=
  flat_map (fun past => match snd past with Some i => [i] | None => [] end) h.

(** The offline vertex i is not matched so far. *)
Definition is_free (h : history) (i : nat) : bool :=
  if in_dec Nat.eq_dec i (taken h) then false else true.

(** An algorithm sees the history and the new arrival, and nothing of the future. It answers with a
    lottery: a list of pairs (probability, choice). An algorithm that draws a random seed and keeps
    a memory acts like such a one. That is Kuhn's theorem, which is not formalised here. *)
Definition algorithm := history -> arrival -> list (R * option nat).

(** The rules of the game: the probabilities are at least 0 and add up to 1, and a choice is a free
    neighbour or none. An algorithm need not be greedy. *)
Definition online (A : algorithm) := forall h a,
  sum fst (A h a) = 1 /\
  forall p choice, In (p, choice) (A h a) ->
    0 <= p /\ forall i, choice = Some i -> In i a /\ ~ In i (taken h).

(** The expected value of f at the end, when A starts from the history h and plays G. *)
Fixpoint expect (A : algorithm) (h : history) (G : instance) (f : history -> R) : R :=
  match G with
  | [] => f h
  | a :: later => sum (fun lot => fst lot * expect A ((a, snd lot) :: h) later f) (A h a)
  end.

(** E|M|, the expected number of edges in A's matching. *)
Definition expected_size (A : algorithm) (G : instance) : R :=
  expect A [] G (fun h => INR (length (taken h))).

(** Half-Half (Algorithm 1): take a free neighbour, by a fair coin if there are two. *)
Definition half_half : algorithm := fun h a =>
  match filter (is_free h) a with
  | [] => [(1, None)]
  | [i] => [(1, Some i)]
  | i1 :: i2 :: _ => [(1/2, Some i1); (1/2, Some i2)]
  end.

(** ** Fractional algorithms *)

(** The load x(i) of an offline vertex is how much has been poured into it. *)
Definition loads := nat -> R.

(** A fractional algorithm sees the past arrivals, the loads and the new arrival. It answers with
    the new loads. It is deterministic: the mean of a randomised one would be such an algorithm. *)
Definition fractional_algorithm := list arrival -> loads -> arrival -> loads.

(** The rules of the game: no load falls or passes 1, only the neighbours' loads change, and an
    arrival pours at most one unit. *)
Definition fractional_online (F : fractional_algorithm) := forall past x a,
  at_most_two a -> (forall i, 0 <= x i <= 1) ->
  let x' := F past x a in
  (forall i, x i <= x' i <= 1) /\
  (forall i, ~ In i a -> x' i = x i) /\
  sum (fun i => x' i - x i) a <= 1.

(** How much F pours when it starts from the loads x and plays G. *)
Fixpoint poured (F : fractional_algorithm) (past : list arrival) (x : loads) (G : instance) : R :=
  match G with
  | [] => 0
  | a :: later =>
      let x' := F past x a in
      sum (fun i => x' i - x i) a + poured F (a :: past) x' later
  end.

(** The size of F's fractional matching. All loads start at 0. *)
Definition fractional_size (F : fractional_algorithm) (G : instance) : R :=
  poured F [] (fun _ => 0) G.

(** Water-Level (Algorithm 2): pour one unit, always into the lowest neighbour, and none past 1.
    Two loads differ by at most 1, so with at most two neighbours all end at the same load. *)
Definition water_level : fractional_algorithm := fun _ x a i =>
  if in_dec Nat.eq_dec i a then Rmin 1 ((sum x a + 1) / INR (length a)) else x i.

(** ** The constant η *)

(** The partial sum η_k = 1 − Σ 2^−(2^i + i − 1), over i = 1 ... k. *)
Definition eta_partial (k : nat) : R := 1 - sum (fun i => (1/2) ^ (2 ^ i + i - 1)) (seq 1 k).

(** η is the limit of the η_k. Theorem 1 says that this limit exists. *)
Definition is_eta (eta : R) := Un_cv eta_partial eta.

(** ** Half-Half's primal and dual values *)

(** A vertex at level p has the primal value x = 1 − 2^−p. *)
Definition x_at (p : nat) : R := 1 - (1/2) ^ p.

(** ΔP, for an arrival that moves two vertices from the levels p and q to p + q + 1. *)
Definition delta_p (p q : nat) : R := 2 * x_at (p + q + 1) - x_at p - x_at q.

(** The paper has no update for an arrival with one neighbour. Here it makes that vertex [Sure]. *)
Inductive level := Level (p : nat) | Sure.

(** The primal value at a level. A sure vertex has x = 1. *)
Definition x_of (l : level) : R := match l with Level p => x_at p | Sure => 1 end.

(** The level that an arrival gives to each of its neighbours. *)
Definition new_level (levels : nat -> level) (a : arrival) : level :=
  match map levels a with
  | [Level p; Level q] => Level (p + q + 1)
  | _ => Sure
  end.

(** The levels after one more arrival: only its neighbours move. *)
Definition raise (levels : nat -> level) (a : arrival) : nat -> level :=
  fun i => if in_dec Nat.eq_dec i a then new_level levels a else levels i.

(** The levels after all of G. Every vertex starts at level 0. *)
Definition levels_after (G : instance) : nat -> level := fold_left raise G (fun _ => Level 0).

(** P, the sum of x over the offline vertices. *)
Definition primal (G : instance) : R := sum (fun i => x_of (levels_after G i)) (offline G).

(** The dual update. Neighbours at the levels p and q hold alpha1 and alpha2. Both are raised to the
    same value, as far as ΔP pays for and at most to η, while β = η − that value. *)
Definition raised_alpha (eta : R) (p q : nat) (alpha1 alpha2 : R) : R :=
  Rmin eta (delta_p p q + alpha1 + alpha2 - eta).

(** α(k) of Definition 8: α(0) = 0, and α(k + 1) is the least value that the dual update gives, over
    the splits p + q = k. *)
Definition is_alpha (eta : R) (alpha : nat -> R) :=
  alpha 0%nat = 0 /\
  forall k,
    (forall p q, (p + q = k)%nat ->
       alpha (k + 1)%nat <= raised_alpha eta p q (alpha p) (alpha q)) /\
    (exists p q, (p + q = k)%nat /\
       alpha (k + 1)%nat = raised_alpha eta p q (alpha p) (alpha q)).

(** A(m), the closed form that Lemma 9 gives for α(2^m − 1). The printed formula is for m ≥ 1. *)
Definition closed_form (eta : R) (m : nat) : R :=
  match m with
  | O => 0
  | _ =>
      sum (fun i => 2 ^ (m - 1 - i) * ((1/2) ^ (2 ^ i - 2) - (1/2) ^ (2 ^ (i + 1) - 2)))
          (seq 1 (m - 1))
      + 2 ^ (m - 1) - (2 ^ m - 1) * eta
  end.

(** The inequality of Claim 10, for values A(m) at the levels 2^m − 1. *)
Definition case_1_inequality (A : nat -> R) := forall m, (1 <= m)%nat ->
  delta_p (2 ^ (m - 1) - 1) (2 ^ (m - 1) - 1) - 2 * (A m - A (m - 1)%nat) >= 0.

(** The inequality of Claim 11, for values A(m) at the levels 2^m − 1. *)
Definition case_2_inequality (eta : R) (A : nat -> R) := forall m1 m2,
  (m1 > m2)%nat -> (m1, m2) <> (1, 0)%nat ->
  delta_p (2 ^ m1 - 1) (2 ^ m2 - 1) >= 2 * eta - A m1 - A m2.

(** ** The statements, each after those that it rests on *)

(** Claim 4: weak duality: P ≥ r · OPT (all instances).

    Suppose that no α and no β is negative, that α + β ≥ r on every edge, and that P ≥ D, the sum of
    all α and β. Then P is at least r times the size of any matching, fractional or integral. *)
Definition claim_4 := forall (G : instance) (alpha beta : nat -> R) (r P : R),
  (forall i, 0 <= alpha i) -> (forall j, 0 <= beta j) ->
  (forall j i, edge G j i -> alpha i + beta j >= r) ->
  P >= sum alpha (offline G) + sum beta (positions G) ->
  (forall z, fractional_matching G z -> P >= r * weight G z) /\
  (forall M, matching G M -> P >= r * INR (length M)).

(** Claim 7: Half-Half has E|M| ≥ P (all instances).

    On every instance whose arrivals have at most two neighbours, the expected size of Half-Half's
    matching is at least the primal value: E|M| ≥ P. *)
Definition claim_7 := forall G, Forall at_most_two G -> expected_size half_half G >= primal G.

(** Definition 8: α(k), and its first three values (all k).

    At an arrival on the levels p and q, the dual update raises the neighbours' values α_1 and α_2
    both to min(η, ΔP + α_1 + α_2 - η), and lets β be the rest of η. Let α(0) = 0, and let α(k) be
    the least value that this update gives from α(p) and α(q), over all p + q + 1 = k. This defines
    exactly one sequence, and α(1) = 1 - η, α(2) = 2 - 2η, α(3) = 11/4 - 3η. *)
Definition definition_8 := forall eta, is_eta eta ->
  (exists alpha, is_alpha eta alpha) /\
  (forall alpha alpha', is_alpha eta alpha -> is_alpha eta alpha' ->
     forall k, alpha k = alpha' k) /\
  (forall alpha, is_alpha eta alpha ->
     alpha 1%nat = 1 - eta /\ alpha 2%nat = 2 - 2 * eta /\ alpha 3%nat = 11/4 - 3 * eta).

(** Claim 10: Case 1 has β ≥ 0 (all m ≥ 1).

    Let A(m) be the closed form of Lemma 9, with A(0) = 0. For m ≥ 1, an arrival on two vertices at
    level 2^(m-1) - 1 has ΔP - 2(A(m) - A(m - 1)) ≥ 0. *)
Definition claim_10 := forall eta, is_eta eta -> case_1_inequality (closed_form eta).

(** Claim 11: Case 2 reaches α = η (all but (1, 0)).

    Let A(m) be the closed form of Lemma 9, with A(0) = 0. For m_1 > m_2 ≥ 0, other than
    (m_1, m_2) = (1, 0), an arrival on the levels 2^(m_1) - 1 and 2^(m_2) - 1 has
    ΔP ≥ 2η - A(m_1) - A(m_2). *)
Definition claim_11 := forall eta, is_eta eta -> case_2_inequality eta (closed_form eta).

(** Lemma 9: α(k) is feasible, with a closed form (all k).

    For k ≥ 4, α(k) = η unless k = 2^m - 1, and α(2^m - 1) is the closed form A(m). Always
    0 ≤ α(k) ≤ η. If two neighbours at the levels p and q hold at least α(p) and α(q), and at most
    η, then the dual update is feasible: it gives both at least α(p + q + 1), lowers no α, and has
    ΔP ≥ ΔD, α + β ≥ η and 0 ≤ β ≤ 1. *)
Definition lemma_9 := forall eta alpha, is_eta eta -> is_alpha eta alpha ->
  (* The values. *)
  (forall k, (4 <= k)%nat -> (forall m, k <> 2 ^ m - 1)%nat -> alpha k = eta) /\
  (forall m, alpha (2 ^ m - 1)%nat = closed_form eta m) /\
  (forall k, 0 <= alpha k <= eta) /\
  (* So Claims 10 and 11 hold of α itself. *)
  case_1_inequality (fun m => alpha (2 ^ m - 1)%nat) /\
  case_2_inequality eta (fun m => alpha (2 ^ m - 1)%nat) /\
  (* Feasibility: the dual update keeps every condition, and keeps α at or above α(level). *)
  (forall p q alpha1 alpha2, alpha p <= alpha1 <= eta -> alpha q <= alpha2 <= eta ->
     let new := raised_alpha eta p q alpha1 alpha2 in
     let beta := eta - new in
     new >= alpha (p + q + 1)%nat /\
     new >= alpha1 /\ new >= alpha2 /\
     delta_p p q >= (new - alpha1) + (new - alpha2) + beta /\
     new + beta >= eta /\
     0 <= beta <= 1).

(** Theorem 6: Half-Half is η-competitive (all instances).

    Half-Half is an online algorithm, and on every instance whose arrivals have at most two
    neighbours it has E|M| ≥ η · OPT. *)
Definition theorem_6 :=
  online half_half /\
  forall eta, is_eta eta -> competitive (expected_size half_half) at_most_two eta.

(** Theorem 5: no online algorithm beats η (all algorithms).

    For every k and every randomised online algorithm for integral matching, some instance of degree
    at most 2 has OPT = 2^k and E|M| ≤ 2^k η_k. So no ratio above η can be reached, even with an
    additive constant. *)
Definition theorem_5 :=
  (forall k A, online A ->
     exists G, perfect (2 ^ k) G /\ expected_size A G <= 2 ^ k * eta_partial k) /\
  (* No additive constant c helps. n is chosen before A, so A may know n. G is chosen before A's
     coins are tossed, so the adversary is oblivious. *)
  (forall eta r c, is_eta eta -> r > eta ->
     exists n, forall A, online A ->
       exists G, perfect n G /\ expected_size A G < r * INR n - c).

(** Lemma 3: degree exactly 2 allows the same ratios (all ratios).

    For every c, some online algorithm is c-competitive when all arrivals have exactly two
    neighbours if and only if some online algorithm is c-competitive when they have at most two. *)
Definition lemma_3 := forall c,
  (exists A, online A /\ competitive (expected_size A) exactly_two c) <->
  (exists A, online A /\ competitive (expected_size A) at_most_two c).

(** Theorem 1: η is the best integral ratio, below 3/4 (all algorithms).

    The series for η converges, and 0.7177715 < η < 0.7177716 < 3/4. When every arrival has at most
    two neighbours, Half-Half is η-competitive, and no randomised online algorithm for integral
    matching has a larger ratio, even if it knows the offline side and with an additive constant. *)
Definition theorem_1 := exists eta,
  is_eta eta /\ 0.7177715 < eta < 0.7177716 /\ eta < 3/4 /\
  online half_half /\ competitive (expected_size half_half) at_most_two eta /\
  (forall A r, online A -> competitive (expected_size A) at_most_two r -> r <= eta) /\
  (forall (A : nat -> algorithm) r, (forall n, online (A n)) ->
     competitive_up_to_constant (fun n => expected_size (A n)) perfect r -> r <= eta).

(** Theorem 12: no fractional algorithm beats 3/4 (all algorithms).

    No online algorithm for fractional matching reaches a ratio above 3/4, even with an additive
    constant, and even when every arrival has at most two neighbours. *)
Definition theorem_12 := forall r c, r > 3/4 ->
  exists n, forall F, fractional_online F ->
    exists G, perfect n G /\ fractional_size F G < r * INR n - c.

(** Theorem 13: Water-Level is 3/4-competitive (all instances).

    Water-Level is an online algorithm for fractional matching, and on every instance whose arrivals
    have at most two neighbours it pours at least (3/4) · OPT. *)
Definition theorem_13 :=
  fractional_online water_level /\ competitive (fractional_size water_level) at_most_two (3/4).

(** Theorem 2: 3/4 is the best fractional ratio (all algorithms).

    When every arrival has at most two neighbours, Water-Level is 3/4-competitive, and no online
    algorithm for fractional matching has a larger ratio, even if it knows the offline side and with
    an additive constant. *)
Definition theorem_2 :=
  fractional_online water_level /\ competitive (fractional_size water_level) at_most_two (3/4) /\
  (forall F r, fractional_online F -> competitive (fractional_size F) at_most_two r -> r <= 3/4) /\
  (forall (F : nat -> fractional_algorithm) r, (forall n, fractional_online (F n)) ->
     competitive_up_to_constant (fun n => fractional_size (F n)) perfect r -> r <= 3/4).

(** * Beyond the paper: every degree

    Nothing from here on is a statement of the paper. Its Section 6 conjectures [separation]. *)

(** An arrival with at most d neighbours. *)
Definition at_most (d : nat) (a : arrival) := NoDup a /\ (length a <= d)%nat.

(** G has n arrivals of degree at most d, its offline vertices are below n, and OPT = n. *)
Definition perfect_at (d n : nat) (G : instance) :=
  Forall (at_most d) G /\ length G = n /\ (forall j i, edge G j i -> (i < n)%nat) /\
  exists M, matching G M /\ length M = n.

(** The rules of the fractional game, as in [fractional_online], for arrivals of any degree. *)
Definition fractional_online_any (F : fractional_algorithm) := forall past x a,
  NoDup a -> (forall i, 0 <= x i <= 1) ->
  let x' := F past x a in
  (forall i, x i <= x' i <= 1) /\
  (forall i, ~ In i a -> x' i = x i) /\
  sum (fun i => x' i - x i) a <= 1.

(** F is Water-Level, at any degree. The neighbours below some water line rise to it, and no other
    load changes. The line is where a whole unit has been poured, or at 1 if less than that fits. *)
Definition is_water_level (F : fractional_algorithm) := forall past x a,
  NoDup a -> (forall i, 0 <= x i <= 1) ->
  let x' := F past x a in
  let amount := sum (fun i => x' i - x i) a in
  exists line,
    (forall i, In i a -> x' i = Rmax (x i) line) /\
    (forall i, ~ In i a -> x' i = x i) /\
    ((line <= 1 /\ amount = 1) \/ (line = 1 /\ amount <= 1)).

(** Γ(d) = 1 − (1 − 1/d)^d, the ratio of Buchbinder, Jain and Naor. *)
Definition gamma (d : nat) : R := 1 - (1 - 1 / INR d) ^ d.

(** B(d, k), a bound on the share of OPT that an integral algorithm gets in k phases. *)
Definition phase_bound (d k : nat) : R :=
  let q := 1 - 1 / INR d in
  1 - INR k * q ^ k / INR d - (INR d - 1) * (1 - q ^ (k - 1)) / INR d ^ (d + 2).

(** Fractional degree d: Water-Level is Γ(d)-competitive (all d ≥ 2).

    Let Γ(d) = 1 - (1 - 1/d)^d. Water-Level is an online algorithm for fractional matching at any
    degree. For every d ≥ 2, on every instance whose arrivals have at most d neighbours, it pours at
    least Γ(d) · OPT. *)
Definition fractional_degree_d :=
  (exists F, is_water_level F) /\
  forall F, is_water_level F ->
    fractional_online_any F /\
    (* With at most two neighbours, it is the paper's Algorithm 2. *)
    (forall past x a i, at_most_two a -> (forall i, 0 <= x i <= 1) ->
       F past x a i = water_level past x a i) /\
    forall d, (2 <= d)%nat -> competitive (fractional_size F) (at_most d) (gamma d).

(** Integral degree d: no online algorithm reaches Γ(d) (all d ≥ 2).

    Let q = 1 - 1/d and B(d, k) = 1 - k q^k/d - (d - 1)(1 - q^(k-1))/d^(d+2). For d ≥ 2, k ≥ 2,
    every multiple n of d^k and every randomised online algorithm for integral matching, some
    instance of degree at most d has OPT = n and E|M| ≤ n B(d, k). So no ratio above B(d, d) can be
    reached, even with an additive constant, and B(d, d) < Γ(d). For d = 3, nine vertices give
    B(3, 2) = 511/729 < 19/27 = Γ(3). *)
Definition integral_degree_d :=
  (forall d k copies A, (2 <= d)%nat -> (2 <= k)%nat -> online A ->
     let n := (copies * d ^ k)%nat in
     exists G, perfect_at d n G /\ expected_size A G <= INR n * phase_bound d k) /\
  (* As in Theorem 5, A may know n, and G is chosen before A's coins are tossed. *)
  (forall d r c, (2 <= d)%nat -> r > phase_bound d d ->
     exists n, forall A, online A ->
       exists G, perfect_at d n G /\ expected_size A G < r * INR n - c) /\
  (forall d, (2 <= d)%nat -> phase_bound d d < gamma d) /\
  (phase_bound 3 2 = 511/729 /\ gamma 3 = 19/27 /\ 511/729 < 19/27).

(** Separation: the two best ratios differ (all d ≥ 2).

    For every d ≥ 2 there is an r < Γ(d) such that, when every arrival has at most d
    neighbours, some online algorithm for fractional matching is Γ(d)-competitive, and no randomised
    online algorithm for integral matching has a ratio above r, even if it knows the offline side
    and with an additive constant. *)
Definition separation := forall d, (2 <= d)%nat ->
  exists r, r < gamma d /\
    (exists F, fractional_online_any F /\ competitive (fractional_size F) (at_most d) (gamma d)) /\
    (forall A r', online A -> competitive (expected_size A) (at_most d) r' -> r' <= r) /\
    (forall (A : nat -> algorithm) r', (forall n, online (A n)) ->
       competitive_up_to_constant (fun n => expected_size (A n)) (perfect_at d) r' -> r' <= r).

(** * Beyond the paper: degree 3

    Section 6 of the paper asks for the best integral ratio when arrivals have three neighbours.
    The two statements below put it between 0.6817 and 0.684132. *)

(** Degree 3 algorithm: the ratio 0.6817 is reached (all instances).

    Some randomised online algorithm for integral matching has E|M| ≥ 0.6817 · OPT on every instance
    whose arrivals have at most three neighbours. *)
Definition degree_3_algorithm :=
  exists A, online A /\ competitive (expected_size A) (at_most 3) 0.6817.

(** Degree 3 bound: no integral ratio above 0.684132 (all algorithms).

    Let U = 422570085080605/617673396283947, which is below 0.684132. For every multiple n of 81 and
    every randomised online algorithm for integral matching, some instance of degree at most 3 has
    OPT = n and E|M| ≤ n U. So no algorithm has a ratio above U, even if it knows the offline side
    and with an additive constant. *)
Definition degree_3_bound :=
  let U := 422570085080605 / 617673396283947 in
  U < 0.684132 /\
  (forall copies A, online A ->
     let n := (copies * 81)%nat in
     exists G, perfect_at 3 n G /\ expected_size A G <= INR n * U) /\
  (forall A r, online A -> competitive (expected_size A) (at_most 3) r -> r <= U) /\
  (forall (A : nat -> algorithm) r, (forall n, online (A n)) ->
     competitive_up_to_constant (fun n => expected_size (A n)) (perfect_at 3) r -> r <= U).

(** * Beyond the paper: vertex weights

    Each offline vertex now has a weight, and a matching is worth the weights of its offline ends.
    Half-Half keeps the ratio η at degree 2, if its coin is biased by the right amount. *)

(** The weight w(i) of each offline vertex. *)
Definition vertex_weight := nat -> R.

(** The expected weight of the offline vertices that A matches. *)
Definition expected_weight (w : vertex_weight) (A : algorithm) (G : instance) : R :=
  expect A [] G (fun h => sum w (taken h)).

(** A gets r times the weight of any matching, when every arrival has at most two neighbours. *)
Definition weighted_competitive (w : vertex_weight) (A : algorithm) (r : R) :=
  forall G M, Forall at_most_two G -> matching G M ->
    expected_weight w A G >= r * sum w (map snd M).

(** The answer of A(w) depends only on the weights of the vertices seen so far. *)
Definition no_lookahead (A : vertex_weight -> algorithm) := forall w w' h a,
  (forall i, In i (concat (a :: map fst h)) -> w i = w' i) -> A w h a = A w' h a.

(** Between neighbours of equal weight, A is Half-Half: its coin is fair. *)
Definition fair_on_ties (w : vertex_weight) (A : algorithm) := forall h a,
  at_most_two a -> (forall u v, In u a -> In v a -> w u = w v) -> A h a = half_half h a.

(** ** Biased coins *)

(** A guide gives each vertex a number y, after the past arrivals, newest first. It sees no coin.
    The primal value of a vertex is x = 1 − y. *)
Definition guide := list arrival -> nat -> R.

(** Every y starts at 1 and stays at least 0, and only the neighbours' y change. The new y of two
    neighbours add up to at least the product of the old ones. *)
Definition sound_guide (y : guide) :=
  (forall i, y [] i = 1) /\
  (forall past i, 0 <= y past i) /\
  (forall past a i, ~ In i a -> y (a :: past) i = y past i) /\
  (forall past u v, u <> v ->
     y past u * y past v <= y ([u; v] :: past) u + y ([u; v] :: past) v).

(** The probability a/(a + b), or 1/2 if both are 0. *)
Definition biased_coin (a b : R) : R := if Rlt_dec 0 (a + b) then a / (a + b) else 1/2.

(** Take a free neighbour. If u and v are both free, and their new y are a and b, then leave u and
    take v with probability a/(a + b). *)
Definition guided (y : guide) : algorithm := fun h a =>
  match filter (is_free h) a with
  | [] => [(1, None)]
  | [i] => [(1, Some i)]
  | u :: v :: _ =>
      let new := y (a :: map fst h) in
      let theta := biased_coin (new u) (new v) in
      [(1 - theta, Some u); (theta, Some v)]
  end.

(** A split makes the new y of two neighbours from their weights and their old y. *)
Definition split_rule (X : Type) := R -> R -> X -> X -> X * X.

(** The y under a split, if they start at [one] and a lone neighbour gets [zero]. *)
Fixpoint y_after {X} (zero one : X) (split : split_rule X) (w : vertex_weight)
    (past : list arrival) (i : nat) : X :=
  match past with
  | [] => one
  | a :: earlier =>
      let y := y_after zero one split w earlier in
      match a with
      | [u] => if Nat.eq_dec i u then zero else y i
      | [u; v] =>
          let new := split (w u) (w v) (y u) (y v) in
          if Nat.eq_dec i u then fst new else if Nat.eq_dec i v then snd new else y i
      | _ => y i
      end
  end.

(** ** The duals, with weights *)

(** ΔP, when the arrival a comes after [past]. *)
Definition weighted_gain (w : vertex_weight) (y : guide) (past : list arrival) (a : arrival) : R :=
  sum (fun i => w i * (y past i - y (a :: past) i)) a.

(** The deficit e = r·w − α. An arrival gets β = max(0, Σ e − ΔP), and β is the new deficit of its
    neighbours. With the weights 1, this is the paper's dual update. *)
Fixpoint weighted_deficit (w : vertex_weight) (y : guide) (r : R) (past : list arrival) (i : nat) :=
  match past with
  | [] => r * w i
  | a :: earlier =>
      let e := weighted_deficit w y r earlier in
      if in_dec Nat.eq_dec i a then Rmax 0 (sum e a - weighted_gain w y earlier a) else e i
  end.

(** At every arrival, no y rises, no α falls, α + β ≥ r·w on the new edges, and ΔP ≥ ΔD. *)
Definition no_step_fails (w : vertex_weight) (y : guide) (r : R) :=
  forall past a, Forall at_most_two (a :: past) ->
    let alpha := fun arrivals i => r * w i - weighted_deficit w y r arrivals i in
    let beta := Rmax 0 (sum (weighted_deficit w y r past) a - weighted_gain w y past a) in
    (forall i, y (a :: past) i <= y past i) /\
    (forall i, alpha past i <= alpha (a :: past) i) /\
    (forall i, In i a -> alpha (a :: past) i + beta >= r * w i) /\
    weighted_gain w y past a >= sum (fun i => alpha (a :: past) i - alpha past i) a + beta.

(** The guides y(w) extend Half-Half to all positive weights, with the ratio r. *)
Definition extends_half_half (y : vertex_weight -> guide) (r : R) :=
  no_lookahead (fun w => guided (y w)) /\
  forall w, (forall i, 0 < w i) ->
    sound_guide (y w) /\ no_step_fails w (y w) r /\
    online (guided (y w)) /\ fair_on_ties w (guided (y w)) /\
    weighted_competitive w (guided (y w)) r.

(** ** The split, in real numbers and in integers *)

(** s(y) = Σ 2^−(2^j + j − 1) · y^(2^j), over j ≥ 1. So s(1) = 1 − η. *)
Definition is_s (s : R -> R) := forall y, 0 <= y <= 1 ->
  Un_cv (fun k => sum (fun j => (1/2) ^ (2 ^ j + j - 1) * y ^ (2 ^ j)) (seq 1 k)) (s y).

(** Weighted Half-Half splits y1·y2 into a + b with w1·δ(a) = w2·δ(b), where δ(y) = y − s(y). *)
Definition balances (s : R -> R) (split : split_rule R) := forall w1 w2 y1 y2,
  0 < w1 -> 0 < w2 -> 0 <= y1 <= 1 -> 0 <= y2 <= 1 ->
  let (a, b) := split w1 w2 y1 y2 in
  0 <= a /\ 0 <= b /\ a + b = y1 * y2 /\ w1 * (a - s a) = w2 * (b - s b).

(** A program holds y as an integer, in units of 1/[y_scale]. [Z] is the integers, [IZR n] is n as
    a real number, and [(...)%Z] marks arithmetic on integers, where a division rounds down. *)
Definition y_scale : Z := (10 ^ 24)%Z.

(** The first k terms of s, by the recursion s(y) = (z + s(z))/2 with z = y²/2. *)
Fixpoint s_int (k : nat) (y : Z) : Z :=
  match k with
  | O => 0%Z
  | S fewer => let z := (y * y / (2 * y_scale))%Z in ((z + s_int fewer z) / 2)%Z
  end.

(** δ, with six terms of s. *)
Definition delta_int (y : Z) : Z := (y - s_int 6 y)%Z.

(** n/d, rounded up. *)
Definition div_up (n d : Z) : Z := (- (- n / d))%Z.

(** The heavier neighbour gets a, and the lighter gets b. The balance may be off within a window,
    in favour of the heavier. *)
Definition in_window (heavy light : R) (total a b : Z) :=
  let gap := light * IZR (delta_int b) - heavy * IZR (delta_int a) in
  (0 <= a /\ 0 <= b /\ a + b = total)%Z /\ gap <= 10 ^ 11 * heavy /\ (a = 0%Z \/ 4 * light <= gap).

(** A program may split y1·y2 into a and b. *)
Definition rounded_split (w1 w2 : R) (y1 y2 a b : Z) :=
  (w1 = w2 -> a = div_up (y1 * y2) (2 * y_scale) /\ b = a) /\
  (w1 > w2 -> in_window w1 w2 (div_up (y1 * y2) y_scale) a b) /\
  (w1 < w2 -> in_window w2 w1 (div_up (y1 * y2) y_scale) b a).

(** Weighted Half-Half in integers always splits in such a way. *)
Definition rounds (split : split_rule Z) := forall w1 w2 y1 y2,
  0 < w1 -> 0 < w2 -> (0 <= y1 <= y_scale)%Z -> (0 <= y2 <= y_scale)%Z ->
  let (a, b) := split w1 w2 y1 y2 in rounded_split w1 w2 y1 y2 a b.

(** Its y, as real numbers. *)
Definition rounded_guide (split : split_rule Z) (w : vertex_weight) : guide :=
  fun past i => IZR (y_after 0%Z y_scale split w past i) / IZR y_scale.

(** Vertex weights: a biased coin keeps the ratio η (all weights).

    Let each offline vertex have a positive weight, and each arrival at most two neighbours.
    Weighted Half-Half is online, reads only the weights seen so far, and tosses a fair coin between
    equal weights. Its expected weight is at least η · OPT, and no online algorithm has a larger
    ratio. Its version in integers gets r = 0.717771530136, which is within 10^(-12) of η, and meets
    every condition of the primal-dual method exactly at every step. *)
Definition vertex_weights := forall eta, is_eta eta ->
  (* In real numbers. *)
  (exists s split, is_s s /\ balances s split) /\
  (forall s split, is_s s -> balances s split -> extends_half_half (y_after 0 1 split) eta) /\
  (* In integers. *)
  (exists split, rounds split) /\
  (forall split, rounds split -> extends_half_half (rounded_guide split) 0.717771530136) /\
  eta - 1 / 10 ^ 12 < 0.717771530136 < eta /\
  (* Nothing does better, even if it knows all the weights from the start. *)
  (forall (A : vertex_weight -> algorithm) r,
     (forall w, (forall i, 0 < w i) -> online (A w) /\ weighted_competitive w (A w) r) ->
     r <= eta) /\
  (* A certificate rests on two facts. Under any sound guide, the expected weight is at least P. *)
  (forall w y G, (forall i, 0 < w i) -> sound_guide y -> Forall at_most_two G ->
     expected_weight w (guided y) G >= sum (fun i => w i * (1 - y (rev G) i)) (offline G)) /\
  (* And weak duality holds with weights, at any degree. *)
  (forall (w : vertex_weight) G (alpha beta : nat -> R) r M,
     (forall i, 0 <= alpha i) -> (forall j, 0 <= beta j) ->
     (forall j i, edge G j i -> alpha i + beta j >= r * w i) -> matching G M ->
     sum alpha (offline G) + sum beta (positions G) >= r * sum w (map snd M)).
