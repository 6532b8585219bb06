"""`make test-web` builds the page, and then runs these tests. It is served under a path, as it would be in use."""

import pytest

from denote.web.building.server import serving
from tests.browser.driver import Visitor, chromium
from tests.helpers import ROOT


@pytest.fixture(scope="session")
def site():
    with serving(ROOT / "dist") as address:
        yield f"{address}web/"


@pytest.fixture(scope="session")
def browser():
    with chromium() as running:
        yield running


@pytest.fixture(scope="session")
def regular(browser, site):
    return Visitor(browser, site)


@pytest.fixture
def visitor(regular):
    """Most tests share a tab, since Python takes seconds to start."""
    yield regular
    _assert_sound(regular)


@pytest.fixture
def newcomer(browser, site):
    fresh = Visitor(browser, site)
    yield fresh
    fresh.context.close()
    _assert_sound(fresh)


def _assert_sound(visitor):
    """In no test does the script fail, or a request leave the site."""
    own = (visitor.site, f"blob:{visitor.site.removesuffix('web/')}", "data:")
    errors, visitor.errors[:] = visitor.errors[:], []
    assert errors == []
    assert [url for url in visitor.requests if not url.startswith(own)] == []
