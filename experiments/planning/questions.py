"""The config's `answers`: which method, in which experiments, answers for which result."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from finetsp.algorithms.runtime.errors import InputError, require_known
from finetsp.experiments.fitting.claims import parse_claim
from finetsp.files.text import naming

# Experiment -> method -> its claims for time and work.
Claims = Mapping[str, Mapping[str, Sequence[str]]]


@dataclass(frozen=True)
class Question:
    """What one row of answers.csv asks."""

    title: str
    claim: str  # As the source prints it. A method's own claim may be more exact, but must grow like it.
    experiments: tuple[str, ...]
    algorithms: tuple[str, ...]
    theorem: str = ""
    headline: str = ""  # The kind of panel that it gets in the headline figure.
    heading: str = ""  # The part of the headline that it stands in.
    caveat: str = ""  # Shown wherever the answer is.


def question_of(block: Mapping[str, Any]) -> Question:
    fields: dict[str, Any] = {}
    for key, value in block.items():
        fields[key] = tuple(value) if isinstance(value, list) else str(value)
    return Question(**fields)


def _check(question: Question, claims: Claims) -> None:
    printed = parse_claim(question.claim)
    for experiment in question.experiments:
        require_known("experiment", experiment, claims)
        for method in question.algorithms:
            require_known(f"method of {experiment}", method, claims[experiment])
            if not any(parse_claim(claim).grows_like(printed) for claim in claims[experiment][method]):
                raise InputError(f"in {experiment}, {method} has no claim that grows like {question.claim}")


def read_questions(blocks: Sequence[Mapping[str, Any]], claims: Claims) -> tuple[Question, ...]:
    questions = tuple(question_of(block) for block in blocks)
    for number, question in enumerate(questions):
        with naming(f"answers.{number}"):
            _check(question, claims)
    return questions
