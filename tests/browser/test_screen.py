"""Loading, editing, long work and bad input."""

import gzip
from io import BytesIO
from zipfile import ZipFile

import pytest
from playwright.sync_api import expect

from tests.browser.driver import PATIENCE, link

COLLATZ = "let rec c n = if n = 1 then 0 else c (if n % 2 = 0 then n / 2 else 3 * n + 1)\n"
ENDLESS = COLLATZ + "let rec all n = ifz c n then all (n + 1) else 1\n"
MCCARTHY = "let rec m n = if n > 100 then n - 10 else m (m (n + 11))\n:equiv m ; fun n. if n > 100 then n - 10 else 91"
MARKUP = "<img src=x onerror=document.title=1><script>document.title=1</script>"


def test_the_provers_load_when_they_are_first_needed(newcomer):
    assert "= 42" in newcomer.ask("6 * 7")
    assert "python.bin" in newcomer.fetched()
    assert not {"z3.bin", "sympy.bin"} & newcomer.fetched()
    newcomer.context.route("**/sympy.bin", lambda route: route.fulfill(status=404))
    shown = newcomer.ask("fix f. fun n. ifz n then 1 else n * f (n - 1)\n1 + 1")
    assert "24\t120" in shown
    assert "unknown: this needs SymPy, which did not load" in shown
    assert "= 2" in shown
    newcomer.context.unroute("**/sympy.bin")
    newcomer.press("Run")
    assert "proved" in newcomer.shown()
    assert "\nequivalent" in newcomer.ask(MCCARTHY)
    assert "z3.bin" in newcomer.fetched()


def test_the_first_visit_shows_a_worked_example(newcomer):
    assert "⟦fact 5⟧ = 120" in newcomer.follow()
    assert newcomer.answers.locator(".error, .undecided").count() == 0


def test_stop_keeps_what_was_answered_and_the_next_question_is_answered(visitor):
    visitor.open(link(f"1 + 1\n{ENDLESS}:eval --strategy value --timeout 1000 all 1\n2 + 2"))
    expect(visitor.page.locator("#detail")).to_contain_text("steps", timeout=PATIENCE)
    expect(visitor.answers).to_have_attribute("aria-busy", "true")
    visitor.press("Stop")
    shown = visitor.shown()
    assert "= 2" in shown
    assert "Stopped" in shown
    assert "= 4" not in shown
    assert "= 6" in visitor.ask("3 + 3")


def test_the_time_limit_holds(visitor):
    assert "out of time after 0.5 s" in visitor.ask(ENDLESS + ":eval --strategy value --timeout 0.5 all 1")


def test_a_recursion_too_deep_is_unknown_and_the_next_question_is_answered(visitor):
    deep = "let rec sum n = ifz n then 0 else n + sum (n - 1)\n:set timeout 100\n:set depth 1000000000\n"
    shown = visitor.ask(deep + "sum 100000\nsum 500000000\nsum 4")
    assert "= 5000050000" in shown
    assert "too deep" in shown
    assert "for a browser" in shown
    assert "⟦sum 4⟧ = 10" in shown


def with_faulty_sympy(visitor, source):
    """No term is known to overflow the browser's stack or to hang, so a module stands in that does."""
    archive = BytesIO()
    with ZipFile(archive, "w") as files:
        files.writestr("sympy.py", source)
    visitor.context.route("**/sympy.bin", lambda route: route.fulfill(body=gzip.compress(archive.getvalue())))
    with visitor.context.expect_event("response", lambda response: response.url.endswith("sympy.bin")):
        visitor.open(link("let rec fact n = ifz n then 1 else n * fact (n - 1)\nfact\nfact 3"))


def test_an_overflow_of_the_browsers_stack_is_unknown_and_the_definitions_remain(newcomer):
    with_faulty_sympy(newcomer, "import sys; sys.setrecursionlimit(10**8); f = lambda x: list(map(f, [x])); f(0)")
    shown = newcomer.shown()
    assert "unknown: the recursion is too deep for a browser" in shown
    assert "⟦fact 3⟧ = 6" in shown


def test_a_step_that_never_ends_is_unknown_and_the_definitions_remain(newcomer):
    newcomer.context.clock.install()
    with_faulty_sympy(newcomer, "def __getattr__(name):\n while True: pass")
    while newcomer.answers.get_attribute("aria-busy") == "true" and "unknown" not in newcomer.answers.inner_text():
        newcomer.context.clock.fast_forward(31_000)
        newcomer.page.wait_for_timeout(200)
    shown = newcomer.shown()
    assert "unknown: one step took more than 30 s" in shown
    assert "⟦fact 3⟧ = 6" in shown


@pytest.mark.parametrize(
    "text", [MARKUP, f"1 # {MARKUP}", f":type {MARKUP}", f":{MARKUP}", f":domain {MARKUP}", ":trace 1 <b 2", "\\(x"]
)
def test_text_that_looks_like_html_stays_text(visitor, text):
    assert visitor.ask(text)
    assert visitor.typed() == text
    assert visitor.answers.locator("img, script, b, .katex").count() == 0
    assert visitor.page.title().startswith("denote")


def test_the_policy_refuses_a_script_that_is_not_the_sites(visitor):
    visitor.ask("1")
    script = "Object.assign(document.createElement('script'), {text: 'window.ran = true'})"
    assert visitor.page.evaluate(f"document.body.append({script}), window.ran") is None


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (":run --output answer.txt 1", "no file can be written here"),
        (f":load {__file__}", "error: "),
        (":run --load - 1", "error: "),
    ],
    ids=["writing", "reading", "standard input"],
)
def test_a_link_cannot_reach_files(visitor, text, words):
    shown = visitor.ask(text + "\n1 + 1")
    assert words in shown
    assert "Loading, editing" not in shown
    assert "= 2" in shown


def test_an_error_is_marked_in_place(visitor):
    shown = visitor.ask("1\n# 𝔹\n:equiv 2 ; 1 + nonesuch\n3")
    assert "⟦3⟧" in shown
    expect(visitor.page.locator(".cm-lintRange-error")).to_have_text("nonesuch")


def test_the_keyboard_is_enough(visitor):
    visitor.ask("0")
    visitor.editor.fill("")
    keys = visitor.page.keyboard
    keys.type("(\\lambda")
    keys.press("Tab")
    keys.type("x. if x then 1 else 2) false")
    keys.press("Control+Enter")
    assert "= 2" in visitor.shown()
    assert visitor.typed().startswith("(λx.")
    expect(visitor.page.locator(".tok-keyword")).to_have_text(["λ", "if", "then", "else", "false"])
    keys.press("Tab")
    expect(visitor.editor).not_to_be_focused()


def test_a_phone_has_the_answers_below_and_the_theme_is_followed(visitor):
    page, laptop = visitor.page, visitor.page.viewport_size
    visitor.ask(":derive (fun f. f (f (f 1))) (fun x. x + x)\n:domain bool -> bool")
    assert visitor.answers.bounding_box()["x"] > visitor.editor.bounding_box()["x"] + 300
    page.set_viewport_size({"width": 360, "height": 700})
    assert visitor.answers.bounding_box()["y"] > visitor.editor.bounding_box()["y"]
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    page.set_viewport_size(laptop)
    for scheme, paper in (("dark", "rgb(23, 23, 23)"), ("light", "rgb(255, 255, 255)")):
        page.emulate_media(color_scheme=scheme)
        expect(page.locator("body")).to_have_css("background-color", paper)
