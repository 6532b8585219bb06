"""The commands domain and fixpoints, on domains as a course writes them."""

import pytest

import denote
from domains import BOOL, SIERPINSKI
from tests.helpers import answers, command

DIAMOND = "{a < b < d, a < c < d}"
BOWTIE = "{o < a < c, o < b < c, a < d, b < d}"
EVEN = "(fix e. fun n. if n = 0 then true else not (e (n - 1)))"


@pytest.mark.parametrize(
    ("text", "size"),
    [("𝔹 → 𝔹", 11), ("⟦𝔹 -> 𝔹⟧", 11), ("𝔹 ⇒ 𝔹", 4), ("[𝔹 → 𝔹]", 4), ("𝔹 × 𝔹", 4), ("bool × bool", 9), ("{}", 0)],
)
def test_the_signs_tell_a_type_from_a_domain(text, size):
    assert denote.domain(text).size == size


@pytest.mark.parametrize("ascii", [False, True])
@pytest.mark.parametrize("text", ["𝔹 ⇒ 𝔹", "[𝔹]", "𝕆 → 𝕆 ⊸ 𝕆", "(𝔹⊥ ⊕ 𝕆)⊥ ⊗ {⊥ < ⊤}", "P{α}⊥⊥ × {1…2} + 𝟙"])
def test_what_the_command_prints_reads_back(text, ascii):
    listing = denote.domain(text)
    head, *lines = denote.render(listing, ascii=ascii, full=True, width=1000).splitlines()
    again = denote.domain(head.partition(": ")[0])
    assert (again.size, again.edges) == (listing.size, listing.edges)
    shown = [
        line.strip().split("  ")[1] for line in lines if line.endswith("maximal") or "   ⊑" in line or "  <=" in line
    ]
    assert denote.domain(text, bounds=shown).of == [element.text for element in listing.elements()]


@pytest.mark.parametrize("strategy", ["name", "value"])
def test_the_domain_that_run_names_reads_back(strategy):
    home = str(denote.run("fun g: bool -> bool. g true", strategy=strategy)).splitlines()[0].partition("∈")[2]
    assert denote.domain(home).size == denote.domain("(bool -> bool) -> bool", strategy=strategy).size


def test_each_no_has_its_reason():
    assert denote.domain(BOWTIE).why_not_lattice.endswith("their minimal upper bounds are c and d")
    assert denote.domain("𝔹⊥ + 𝕆").why_not_pointed == "inl(⊥) and inr(⊥) have no lower bound"
    assert denote.fixpoints("a -> b, b -> a", on="{a < b}").why == "a ⊑ b, but a ↦ b and b ↦ a, and b ⋢ a"


def test_a_part_says_nothing_of_the_whole():
    listing = denote.domain("nat", upto=0)
    assert (listing.size, listing.listed, listing.lattice) == (None, 2, False)
    assert "is infinite" not in str(denote.domain("ℕ⊥ → 𝔹"))  # It has just the two constant maps.


def test_counts_that_time_does_not_allow_are_left_out():
    listing = denote.domain("𝕆^10", timeout=1e-9)
    assert (listing.size, listing.edges) == (1_024, None) and "edge" not in str(listing) and "time" in listing.why


def test_bounds_in_infinite_domains():
    (answer,) = answers("domain", "nat", "--bounds", "1000000000000, 1 + 1")
    assert [answer[field] for field in ("upper", "lower", "lub", "glb")] == [[], ["⊥"], None, "⊥"]
    answer = denote.domain("ℕ⊥ × ℤ⊥", bounds="(1, ⊥)")
    assert (answer.upper, answer.lub, answer.why) == (None, "(1, ⊥)", "the upper bounds are not listed: ℤ is infinite")


def test_an_element_of_a_type_may_be_a_term_or_its_number():
    answer = denote.domain("bool -> bool", bounds=f"fun x. if x then {EVEN} 4 else Ω, 2")
    assert (answer.lub, answer.glb) == ("[⊥ ↦ ⊥, true ↦ true, false ↦ false]", "λx. ⊥")
    assert denote.domain("bool -> bool", bounds="not, fun x. x", strategy="value").lower == ["⊥", "λx. ⊥"]


def test_a_domain_of_the_library_can_be_asked_about():
    assert denote.domain(BOOL * SIERPINSKI).edges == 7


@pytest.mark.parametrize(
    ("function", "options", "fixed", "chain"),
    [
        ("fun x. true", {}, 1, ["⊥", "true"]),
        ("fun x. true", {"strategy": "value"}, 2, ["⊥"]),
        ("fun x. x", {"on": "bool -> bool"}, 11, ["λx. ⊥"]),
        ("fun x. por x true", {}, 1, ["⊥", "true"]),
        ("fix(not)", {}, 1, ["⊥"]),
        (f"fun x. if {EVEN} 6 then x else Ω", {"on": "bool"}, 3, ["⊥"]),
        (f"fix g. fun x. if x then {EVEN} 2 else g x", {}, 3, ["λx. ⊥", "[⊥ ↦ ⊥, true ↦ true, false ↦ ⊥]"]),
        ("let rec g x = if x then true else g true", {"strategy": "value"}, 1, 3),
        (f"fun g (x: bool): bool is if x then {EVEN} 2 else g true", {"strategy": "value"}, 1, 3),
        ("{(⊥,⊥) ↦ (⊤,⊥), (⊥,⊤) ↦ (⊤,⊤)\n (⊤,⊥) ↦ (⊤,⊥); (⊤,⊤) ↦ (⊤,⊤)}", {"on": "𝕆²"}, 2, ["(⊥, ⊥)", "(⊤, ⊥)"]),
        ("{} -> {a}, {a} -> {a}", {"on": "P{a}"}, 1, ["∅", "{a}"]),
        ("⊥ ↦ ⊥, t ↦ f, f ↦ t", {"on": "bool"}, 1, ["⊥"]),
    ],
)
def test_fixed_points(function, options, fixed, chain):
    answer = denote.fixpoints(function, **options)
    assert len(answer.fixed) == fixed and answer.least == answer.chain[-1]
    assert chain in (answer.chain, len(answer.chain))


def test_without_a_least_element_the_fixed_points_are_still_listed():
    answer = denote.fixpoints("a ↦ a, b ↦ b, c ↦ c", on="{a < c, b < c}")
    assert (answer.fixed, answer.chain, answer.least) == (["a", "b", "c"], [], None)
    assert "Kleene's theorem does not apply" in str(answer)


def test_a_value_that_stays_unknown_is_not_taken_for_bottom():
    done = command("fixpoints", "--depth", "3", f"fun x. if x then {EVEN} 9 else x")
    assert done.status == 3 and "unknown" in done.out and "prefixed" not in done.out


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["domain", "{x, a < b < c, c < a}"], "<domain>:1:1: error: the order has a cycle: a < b < c < a"),
        (["domain", "{a < a}"], "cycle"),
        (["domain", "𝔹⊥ × 𝔹 ⊗ 𝔹"], "𝔹 has no least element"),
        (["domain", "𝔹 ⊸ 𝔹⊥"], "𝔹 has no least element"),
        (["domain", "D⊥"], "unknown domain D"),
        (["domain", "(𝔹⊥ × "], "expected a domain, but the text ends"),
        (["domain", "{a b}"], "1:4: error: expected a comma or }"),
        (["domain", "P(ℕ)"], "P takes a small set"),
        (["domain", "[" * 1_000 + "𝕆"], "nested more than"),
        (["domain", "𝕆" + "⊥" * 1_000], "nested more than"),
        (["domain", "𝕆^99999999999"], "too many factors"),
        (["domain", "𝕆⁶ → 𝕆"], "too large to list"),
        (["domain", DIAMOND, "--bounds", "b, e"], "--bounds:1:4: error: e is not an element"),
        (["domain", "ℕ⊥", "--bounds", "-1"], "-1 is not an element"),
        (["domain", "𝕆 + 𝕆", "--bounds", "⊤"], "write inl(⊤) or inr(⊤)"),
        (["domain", "𝕆 → 𝕆", "--bounds", "[⊥ ↦ ⊤, ⊤ ↦ ⊥]"], "not monotone: ⊥ ⊑ ⊤"),
        (["domain", "𝕆 ⊸ 𝕆", "--bounds", "[⊥ ↦ ⊤, ⊤ ↦ ⊤]"], "not strict"),
        (["domain", "nat -> nat", "--bounds", "succ"], "ℕ is infinite"),
        (["fixpoints", "--on", DIAMOND, "a ↦ b"], "no value for b, c and d"),
        (
            ["fixpoints", "--on", "{a < b}", "a ↦ a, b ↦ b, a ↦ b"],
            "1:15: error: the table has two values for a: a and b",
        ),
        (["fixpoints", "--on", "{a < b}", "a ↦ z, b ↦ b"], "z is not an element"),
        (["fixpoints", "--on", "{a < b}", "fun x. x"], "no table"),
        (["fixpoints", "a ↦ a"], "--on"),
        (["fixpoints", "succ"], "finite domain only"),
        (["fixpoints", "fun x. x"], "--on bool"),
        (["fixpoints", "fun x: nat. true"], "not of the form T -> T"),
    ],
    ids=lambda value: value[:30] if isinstance(value, str) else "",
)
def test_bad_input_is_refused_with_its_cause(arguments, words):
    done = command(*arguments)
    assert (done.status, done.out) == (2, "") and words in done.err
