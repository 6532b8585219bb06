import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, max_examples=40, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture
def unhurried(monkeypatch):
    """Lifts the short time limits on side searches, so that a busy machine finds the same things."""
    monkeypatch.setattr("denote.questions.denotational._FORMULA_SECONDS", 8.0)
    monkeypatch.setattr("denote.questions.comparing._SECOND_QUESTION", 8.0)
    monkeypatch.setattr("denote.equivalence.witnesses._SHRINK_SECONDS", 8.0)
    monkeypatch.setattr("denote.equivalence.witnesses._GLANCE_SECONDS", 2.0)
