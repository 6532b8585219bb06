"""The page's Python, without a browser. `tests/browser` drives the page itself."""

import json
import re

import pytest

from denote.views import markup
from denote.web.bridge import decode
from denote.web.building.catalogue import catalogue
from denote.web.sheet import Request, answer
from tests.helpers import ROOT


def told(text, **fields):
    events = []
    answer(Request(text, **fields), events.append, lambda dot: "<svg></svg>")
    return events


def of_kind(kind, events):
    return [event for event in events if event["kind"] == kind]


def words(text, **fields):
    return [re.sub("<[^>]*>", "", event["html"]) for event in of_kind("answer", told(text, **fields))]


def test_going_on_from_a_line_keeps_the_definitions_and_options_but_puts_no_earlier_question():
    [only] = words(":set strategy value\nk x = 0\n1 + 1\nk Ω", first=4)
    assert "⟦k Ω⟧ = ⊥" in only


def test_an_entry_that_failed_defines_nothing_when_it_is_passed_again():
    text = "a = 1\n:run --depth x a = 2; a\na"
    assert words(text) == words(text, first=3, failed=[2]) == words("a = 1\na")


def test_terms_are_compared_two_by_two():
    events = told("1\n2\ntrue ; false\n3", ask="equiv")
    assert ["different" in event["html"] for event in of_kind("answer", events)] == [True, True]
    assert "two by two" in of_kind("text", events)[-1]["text"]


@pytest.mark.parametrize("text", ["1 + oops", ":chain --depth 2 (fun x. oops)", ":equiv 1 ; oops", "f x =\n  oops"])
def test_an_error_has_its_place_in_the_entry(text):
    [error] = of_kind("error", told(text))
    assert text[error["start"] : error["end"]] == "oops"


def test_no_file_is_written(tmp_path):
    [error] = of_kind("error", told(f":run --output '{tmp_path / 'answer.txt'}' 1"))
    assert error["message"] == "no file can be written here"
    assert list(tmp_path.iterdir()) == []


def test_a_file_that_is_too_long_is_refused():
    assert "5 MB" in json.loads(decode("long.pcf", b" " * 6_000_000))["problem"]


def test_every_example_is_in_the_menu():
    examples = catalogue(ROOT / "examples")["examples"]
    assert [example["name"] for example in examples] == sorted(path.name for path in ROOT.glob("examples/*.pcf"))
    for example in examples:
        assert example["file"] in example["sheet"]["text"]


def test_each_class_that_a_notebook_styles_is_styled_on_the_page():
    sheet = (ROOT / "denote" / "web" / "page" / "style.css").read_text(encoding="utf-8")
    assert set(markup._STYLES) <= set(re.findall(r"\.([a-z]+)", sheet))
