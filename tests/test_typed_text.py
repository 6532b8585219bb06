"""Text as people type and paste it: other courses' spellings, ML and Haskell habits, LaTeX."""

import itertools
from random import Random

import pytest

import denote
from denote import PcfError, parse
from denote.questions.settings import Settings
from denote.questions.subjects import load, subjects
from domains import BOTTOM
from operational.syntax.latex import math
from operational.syntax.scopes import Scope
from operational.syntax.spellings import WORDS
from tests.helpers import command, programs

SAME = {
    "fun x: nat. fun y: bool. x": [
        "λx: N λy: B. x",
        "lambda x: num. lambda y: o. x",
        "lambda x: ι lambda y: 𝔹. x",
        r"\x: Nat, \y: Bool, x",
        "lam{nat}(x.λ{bool}(y.x))",
        r"$\lambda x : \mathbb{N}.\ \lambda y \colon \mathbf{bool} \ldotp x$",
        r"\[ \mathsf{fn}\ x{:}\ \mathit{nat}.\; {\bf fn}~y : \text{bool} \,.\, x \]",
        r"\(\lambda\alpha_1: \iota. \lambda \beta': o. \alpha_{1}\)",
        r"fun \u03b1: nat. fun \U0001d466: bool. \u03b1",
        r"fun \alpha: nat. fun \beta: bool. \alpha",
        "⟦fun 𝑥 ′: nat . fun 𝑦: bool. 𝑥 ′⟧",
    ],
    "fun f: (nat -> bool) -> nat. f": ["fun f: (N ⇀ o) −→ ι -> f", r"\f: (N \to B) \rightarrow N, f", "λo: (N→o)⟶N. o"],
    "fun x: nat. x": ["fun o: nat -> o", "fun N: N -> N", "fun τ: nat -> (τ)"],
    "fun f: τ1 -> σ'. f": ["λf: τ₁ → σ′. f", r"\lambda f: \tau1 \to \sigma^{\prime}. f"],
    "fix f. fun n. f n": [
        "μf. λn. f n",
        "µ f. λn. f n",
        "μf λn. f n",
        r"\mu f. \lambda n. f\,n",
        "fix f lambda n. f n",
    ],
    "fix x: nat. x + 1": ["μx: N. x + 1", "fix{num}(x.x + 1)", "fix_nat x. x + 1", "μ(x: nat). x + 1"],
    "(fix(f) : nat -> nat)": ["Y_{nat → nat} f", r"\mathbf{Y}_{\mathsf{nat} \to \mathsf{nat}}(f)", "fix_(N -> N) f"],
    "(Ω : τ)": ["Ω_τ", "Ω𝜏", r"\Omega_\tau", r"\Omega_{\tau}", "⊥_τ", r"\bot_{\tau}"],
    "(Ω : nat)": ["Ω_nat", "Ωι", "omega_N", r"\Omega_{\mathsf{nat}}", r"\Omega_\mathsf{nat}"],
    "if (if a then b else false) then true else not (c < 2)": [
        "a && b || ¬ c < 2",
        r"a \land b \lor \neg (c < 2)",
        "a andalso b orelse not (c < ２)",
        "a ∧ b\n∨ ¬(c < 𝟐)",
    ],
    "a - a / b * b + 1": ["a % b + 1", "a mod b + 1", "a `mod` b + 1", "mod a b + 1", r"a \bmod b + 1"],
    "n * f (n - 1) / 2 != 0": ["n·f(n ∸ 1) div 2 <> 0", r"n \cdot f(n \mathbin{\dot-} 1) \div 2 \neq 0"],
    "ifz n then 1 else 2": ["if0 n then 1 else 2", "ifz(n, 1, 2)", "if0(n; 1; 2)", "case n of 0 => 1 | _ => 2"],
    "ifz(f n; 1; k. k)": [
        "case f n of zero => 1 | succ k => k",
        "case f n of s(k) ↪ k | z ↪ 1",
        "case f n { z ↪ 1 | s(k) ↪ k }",
        "match f n with\n| 0 -> 1\n| k + 1 -> k",
        "match f n with | 0 => 1 | S k => k end",
        "case f n of\n  0 -> 1\n  (k+1) -> k",
        r"\mathsf{ifz}\ f\ n\ \{\mathsf{z} \hookrightarrow 1 \mid \mathsf{s}(k) \hookrightarrow k\}",
    ],
    "fun n. ifz n then true else false": ["function 0 -> True | n -> ff", "fn 0 => tt | _ => False"],
    "let a = 1 in let b = a in b": [
        "let val a = 1 val b = a in b end",
        "let\n  val a = 1;\n  val b = a;\nin b end",
        "let a = 1\n    b = a\nin b",
        "let a be 1 in let b ≜ a in b",
        "b where b = a where a = 1",
        "b where b = a, a = 1",
        "b\nwhere\n  a = 1\n  b = a",
    ],
    "fix f n. ifz n then 1 else n * f (n - 1)": [
        "f n = ifz n then 1 else n * f (n - 1)",
        "f 0 = 1\nf n = n * f (n - 1)",
        "f(zero) = 1; f(n) = n * f(n - 1);",
        "fun f 0 = 1\n  | f n = n * f (n - 1)",
        "let rec f 0 = 1\nlet rec f n = n * f (n - 1)",
        "let rec f = function 0 -> 1 | n -> n * f (n - 1)",
        "def f(n) ≡ if0 n then 1 else n * f (n - 1)",
        "\\begin{align*}\n  f(0) &= 1 \\\\\n  f(n) &= n \\times f(n-1)\n\\end{align*}",
    ],
    "fun k. k + 1": [
        "inc def= λk. k + 1",
        "inc\n\ndef= λk.\n\nk + 1",
        "    def\ninc = λk. k\n  + 1",
        "inc =def λk. k + 1",
        r"\mathit{inc} \stackrel{\text{def}}{=} \lambda k. k + 1",
        "fun inc k = k + 1",
        "val inc = fn k => k + 1 /* (* */ {- a {- b -} c -}",
    ],
    "fun x. if x then [-] else succ([-])": ["fun x. if x then − else succ −", "fun x. if x then [−] else succ(-)"],
}


@pytest.mark.parametrize("plain", SAME)
def test_spellings_of_one_term(plain):
    for text in SAME[plain]:
        assert parse(text) == parse(plain), text


def outcome(text, **options):
    subject = subjects(text, Settings(**options))[-1]
    answer = denote.evaluate(subject.term, untyped=options.get("untyped", False))
    return answer.outcome.value if answer.outcome.status == "defined" else answer.outcome.status, subject.notes


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("ack 0 n = n + 1\nack (m+1) 0 = ack m 1\nack (m+1) (n+1) = ack m (ack (m+1) n)\nack 2 3", 9),
        ("add z m = m\nadd (s n) m = s (add n m)\nadd 2 3", 5),
        ("fib z = z\nfib (s z) = s z\nfib (s (s n)) = fib n + fib (s n)\nfib 7", 13),
        ("f succ(n) = n\nf zero = 7\nf 0 + f 3", 9),
        ("f 0 = 1\nf z = z * 2\nf 4", 8),
        ("f 0 y = y\nf y x = x - y\nf 2 5", 3),
        ("f x 0 = 1\nf 0 y = 2\nf Ω 0", 1),
        ("f 0 0 = 1\nf x 1 = 2\nf Ω 1", "bottom"),
        ("and True x = x\nand False _ = False\nand False Ω", False),
        ("not True = False\nnot False = True\nnot true", False),
        ("pred : nat -> nat\npred 0 = 0\npred n = n - 1\npred 0", 0),
        ("twice :: (a -> a) -> a -> a\ntwice f x = f (f x)\ntwice (\\x -> x * 3) 1", 9),
        (
            "fact n = go n 1\n  where\n    go :: N -> N -> N\n    go 0 a = a\n    go n a = go (n - 1) (n * a)\nfact 4",
            24,
        ),
        ("x = 5\nf x = y + s where y = x * 2\n                  s = 1\nf 3", 7),
        ("x = 5\n(λx. y where y = x) 1", 1),
        ("y where y = 3", 3),
        ("let fun f 0 = 1 | f n = 2 * f (n - 1) val k = 3 in f k end", 8),
        ("fun f x = x + 1\nfun f n = if n = 0 then 0 else f (n - 1)\nf 3", 0),
        ("f x = x + 1\nf x = f (f x)\nf 0", 2),
        ("let b be 1 = 1 in b", True),
        ("case 1 of 0 => 0 | 1 => (case 2 of 0 => 5 | n => n) | n => 9", 2),
        ("fib 0 = 0\nfib 1 = 1\nfib n = fib (n - 1) + fib (n - 2)\nfib 6 = 8", True),
        ("let f x = x + 1\nf 1 = f 0\nf 2 = f 1 + 1", True),
        ("a = 7; b = 2; a mod b = 1", True),
        ("a = 2; b = 3; a·b = 6", True),
        ("let col·lecció = 2 in col·lecció · 3", 6),
        ("(2 + 5) % (1 + 2) % 5", 1),
        ("same a b = a = b\nsame true (1 < 2) <> false", True),
        ("(Ω : bool) = true", "bottom"),
        ("if (\\x: Nat, x < 1) 0 then 1 else 2", 1),
        ("\tlet a = 1\n\ta + 1", 2),
        ("let a = succ let b = 1 in b end let c = 2;; a + c", 4),
        (r"(\pi. pi + 1) ((\to x. to) 2 3)", 3),
        (r"(\lambda. lambda) ((\mu. 1) 2) # \times $ $", 1),
        ("def x = x + 1\ndef 2", 3),
        ("church zero succ = succ zero\nchurch 1 (fun n. 2 * n)", 2),
        ("apply s(x) = s x\napply (fun n. 7) 1", 7),
        ("f = fix (f: nat -> nat) (x: nat) ifz x then 3 else f 0\nf 1", 3),
        ("let a = fix mod mod\nlet b = 2\nb", 2),
        ("1 + 1 // 2 in total", 2),
        ("double x = x + x // double\ndouble 2 // double", 4),
    ],
)
def test_programs_without_a_note(text, value):
    assert repr(outcome(text)) == repr((value, ()))


@pytest.mark.parametrize(
    ("text", "value", "words"),
    [
        (
            "neg b = if b then false else true\nf k = if k then 0 else 1\nif neg true then 5 else f 3",
            1,
            "2:7: note: the",
        ),
        ("let n = 2 in 9 // n + 1", 9, "// n + 1 is read as a comment"),
        ("f n = 1\nf zero = 2\nf 0", 1, "never reached"),
        ("let half n = n // 2 in\nhalf 4", 4, "// 2 in is read as a comment"),
        ("f 0 = 1\nk = 2\nf n = 3\nf 0", 3, "replaces the earlier clauses"),
        ("f 0 = 1\nf n = 2\nf m = 3\nf 1", 2, "never reached"),
        ("f z = 0\nf n = 1\nf 0", 1, "replaces the definition"),
        ("null zero = true\nnull 1", True, "name of a parameter"),
        ("let rec f n = f n\nf n = ifz n then 0 else f (n - 1)\nf 1", "bottom", "earlier f"),
    ],
)
def test_notes(text, value, words):
    found, notes = outcome(text)
    assert found == value
    assert [words in str(note) for note in notes] == [True]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("0 && true", "0 has type nat, but && needs bool"),
        ("case 3 of true => 1 | false => 2", "3 has type nat"),
        ("succ = pred; succ == succ", "but = needs nat"),
        ("true = 1", "the other side"),
        ("f 0 = 1\nf true = 2", "mix numbers and booleans"),
        ("f 0 = 1\nf x y = 2", "different numbers of parameters"),
        ("f x x 0 = 1\nf 1 2 0", "x stands twice"),
        ("fact 5 = 120", "unknown name fact"),
        ("f : nat -> bool\nf x = x", "declared as"),
        ("f : nat -> nat\n1", "no definition"),
        ("a where a = b, b = a", "in terms of each other"),
        ("succ let x = 1 in x", "cannot stand bare"),
        ("succ (4 // 2)", "to divide"),
        (r"\lambda f. \forall x. f x", r"command \forall"),
        ("f n | n == 0 = 1", "no guards"),
        ("2²", "no meaning"),
        ("true and false", "&&"),
    ],
)
def test_what_has_no_reading_is_refused(text, words):
    with pytest.raises(PcfError) as refusal:
        denote.run(text)
    assert words in str(refusal.value)


@pytest.mark.parametrize("word", [*WORDS, "be", "N", "o", "τ", "μx", "Y_nat", "fix_nat", "a·b", "to", "alpha"])
def test_a_program_that_binds_a_word_keeps_it(word):
    for text in (
        "let W = 2 in succ W",
        "W = 2\nW + 1",
        "W x = x + 1\nW 2" if word != "val" else "W = succ\nW 2",  # val x = … defines x.
        "f W x = W + x\nf 1 2",
        "let f x W = x + W in f 1 2",
        "(fun W: nat -> W + 1) 2",
        r"(\W x. (fun a b. a + b) W x) 1 2",
        "(fix W n. ifz n then 3 else W (n - 1)) 2",
    ):
        program = text.replace("W", word)
        assert outcome(program) == (3, ()), program
        assert parse(str(parse(program))) == parse(program), program


def test_clauses_are_tried_from_the_top_and_from_the_left():
    random, patterns = Random(0), {"0": [0], "1": [1], "2": [2], "(V + 1)": [1, 2, 3], "(V + 2)": [2, 3], "V": None}

    def expected(rows, arguments):
        for i, row in enumerate(rows):
            tested = [(a, patterns[p]) for a, p in zip(arguments, row, strict=True) if patterns[p]]
            decisive = next((a for a, fitting in tested if a not in fitting), "fits")
            if decisive == "fits":
                return 10 * i + (arguments[0] - int(row[0][-2]) if "+" in row[0] else 0)
            if decisive is None:
                break
        return BOTTOM

    for _ in range(60):
        rows = [["0", "V"]] + [random.choices(list(patterns), k=2) for _ in range(random.randrange(1, 5))]
        rows[:2] = rows[:2] if rows[1] == ["V", "V"] else random.sample(rows[:2], 2)
        lines = [
            f"f {p.replace('V', x)} {q.replace('V', y)} = {10 * i}{f' + {x}' * ('+' in p)}"
            for i, (p, q) in enumerate(rows)
            for x, y in [random.sample("xyw", 2)]
        ]
        f = denote.interpret("fun " + "\n | ".join(lines))({})
        for arguments in itertools.product([None, 0, 1, 2, 3], repeat=2):
            a, b = (BOTTOM if n is None else n for n in arguments)
            assert f(a)(b) == expected(rows, arguments), (lines, arguments)


def test_the_names_of_a_case_capture_what_fills_its_hole():
    context = parse("let x = 5 in case x - 2 of 0 => 0 | k + 1 => [-]")
    assert denote.run(denote.fill(context, "k * x")).value == 10


def test_printed_latex_reads_back():
    for term in programs(100):
        assert parse(f"${math(str(term))}$") == term


def test_an_equation_is_a_comparison_only_where_it_is_asked(tmp_path):
    (tmp_path / "a.pcf").write_text("k = 1\npred k = k")
    assert denote.run(tmp_path / "a.pcf").value is False
    assert denote.run("pred 7", load=tmp_path / "a.pcf").value == 7
    assert outcome("double x = x + x\ndouble 2", free="x: nat") == (4, ())


def test_clauses_may_come_one_text_at_a_time():
    scope = Scope()
    for line in ("fib 0 = 0", "fib 1 = 1", "fib n = fib (n - 1) + fib (n - 2)"):
        scope = load(line, Settings(), scope).scope
    assert outcome("fib 7", scope=scope) == (13, ())


def test_without_types_if_stays_if_and_booleans_are_still_compared():
    assert outcome("if 0 then 1 else 2", untyped=True) == ("bottom", ())
    assert outcome("true = true", untyped=True) == (True, ())


@pytest.mark.parametrize("start", [b"", b"\xef\xbb\xbf"])
def test_one_stray_byte_leaves_the_rest_as_utf8(start, tmp_path):
    (tmp_path / "a.pcf").write_bytes(start + b"# caf\xe9\n" + "(λx. x × 2) 21".encode())
    assert denote.run(tmp_path / "a.pcf").value == 42


def test_an_unknown_name_suggests_the_file_that_defines_it(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "sheets").mkdir()
    (tmp_path / "a.pcf").write_text("# No triple here.\nlet double x = 2 * x")
    (tmp_path / "sheets" / "b.pcf").write_text("let triple x = 3 * x")
    assert "b.pcf defines triple: load it with -l" in command("run", "triple 1").err
    assert "-l" not in command("run", "here").err
