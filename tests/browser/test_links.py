"""Links, drafts and files."""

import pytest
from playwright.sync_api import expect

from tests.browser.driver import link

# People have links like these on their slides. Add to them, and never change one.
STORED = [
    ("#q=6%20*%207", "6 * 7", "= 42"),
    ("#q=1+2", "1+2", "= 3"),
    ("#q=%28%CE%BBx.%20x%29%205", "(λx. x) 5", "= 5"),
    ("#q=double%20x%20%3D%20x%20%2B%20x%0Adouble%204", "double x = x + x\ndouble 4", "= 8"),
    ("#q=true&&false", "true&&false", "= false"),
    ("#q=%3Atype%20fun%20x.%20x", ":type fun x. x", "'a -> 'a"),
    ("#strategy=value&q=%28fun%20x.%200%29%20%CE%A9", "(fun x. 0) Ω", "= ⊥"),
    ("#ask=trace&q=1%20%2B%202", "1 + 2", "after 1 step"),
    ("#v=1&ask=typing&strategy=name&explain=0&q=true", "true", "⊢ true : bool"),
    ("#ask=equiv&explain=1&q=1%0A2", "1\n2", "different"),
]


@pytest.mark.parametrize(("fragment", "text", "answer"), STORED)
def test_a_stored_link_keeps_its_meaning(visitor, fragment, text, answer):
    assert answer in visitor.follow(fragment)
    assert visitor.typed() == text
    expect(visitor.page.get_by_role("alert")).to_be_hidden()


@pytest.mark.parametrize(
    ("fragment", "text", "words"),
    [
        ("#q=1%20%2B%202%0A%CE", "1 + 2\n�", "damaged"),
        ("#q=1%20%2B%202%2", "1 + 2", "cut short"),
        ("#ask=dance&q=1%20%2B%202", "1 + 2", "“ask=dance” is no option"),
        ("#v=2&q=1%20%2B%202", "1 + 2", "later version"),
    ],
)
def test_a_damaged_link_shows_what_could_be_read(visitor, fragment, text, words):
    assert "= 3" in visitor.follow(fragment)
    assert visitor.typed() == text
    expect(visitor.page.get_by_role("alert")).to_contain_text(words)


def test_a_copied_link_holds_the_text_and_the_options(visitor):
    text = "(λx. 0) Ω # 100% & q=𝔹."
    visitor.ask("0")
    visitor.editor.fill(text)
    visitor.choose("value")
    visitor.choose("Evaluate")
    before = visitor.choose("Show the working")
    visitor.press("Copy link")
    expect(visitor.page.get_by_role("status")).to_have_text("Link copied")
    fragment = "#" + visitor.clipboard().partition("#")[2]
    assert fragment.startswith("#ask=eval&strategy=value&explain=1&q=%28%CE%BBx.")
    visitor.ask("1")
    assert visitor.follow(fragment) == before
    assert visitor.typed() == text


def test_nothing_typed_is_lost_to_a_reload_or_a_link(newcomer):
    newcomer.open()
    expect(newcomer.editor).to_contain_text("fact 5")
    newcomer.editor.fill("my draft")
    newcomer.editor.press_sequentially(" goes on")
    newcomer.page.reload()
    expect(newcomer.editor).to_have_text("my draft goes on")
    newcomer.open(link("theirs"))
    expect(newcomer.editor).to_have_text("theirs")
    newcomer.editor.fill("theirs, changed")
    newcomer.page.go_back()
    expect(newcomer.editor).to_have_text("my draft goes on")
    newcomer.page.goto("about:blank")
    newcomer.open()
    expect(newcomer.editor).to_have_text("theirs, changed")
    menu = newcomer.page.get_by_label("Examples and drafts")
    menu.select_option(menu.locator("option", has_text="my draft").get_attribute("value"))
    expect(newcomer.editor).to_have_text("my draft goes on")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_a_file_is_opened_and_saved(visitor, tmp_path, encoding):
    text = f"# {encoding}\n(λx. x) 7"
    (tmp_path / "mine.pcf").write_text(text, encoding=encoding, newline="\r\n")
    visitor.ask("0")
    visitor.page.locator("#chooser").set_input_files(tmp_path / "mine.pcf")
    expect(visitor.answers).to_contain_text("= 7")
    assert visitor.saved_by("Save").read_text(encoding="utf-8") == text
