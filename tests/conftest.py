import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, max_examples=40, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture
def unhurried(monkeypatch):
    """Lifts the short time limit on the search for a formula, so that a busy machine finds the same one."""
    monkeypatch.setattr("denote.questions.denotational._FORMULA_SECONDS", 8.0)
