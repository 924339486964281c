"""Imports with their questions answered."""

from sahhsc_gui.files.importing.settings import Ambiguity, Settings
from sahhsc_gui.files.opening import read_inputs
from sahhsc_gui.model.errors import InputError


def outcome(paths, settings=None):
    try:
        return read_inputs(paths, settings or Settings()).outcome
    except InputError as error:
        return error


def answered(paths, *labels, **corrections):
    """The project, after exactly these questions: each is answered by a part of an answer's label."""
    settings = Settings(**corrections)
    for label in labels:
        question = outcome(paths, settings)
        assert isinstance(question, Ambiguity), question
        settings = settings.answered(next(answer for answer in question.answers if label in answer.label))
    return read_inputs(paths, settings).project


def endings(paths, settings=None):
    """The outcome of each way to answer all questions."""
    settings = settings or Settings()
    found = outcome(paths, settings)
    if not isinstance(found, Ambiguity) or not found.answers:
        return [found]
    return [end for answer in found.answers for end in endings(paths, settings.answered(answer))]


def cells(problem, role):
    """The values that are not 0, by the ids of their ends joined."""
    values = getattr(problem, role)
    return {problem.ids[i] + problem.ids[j]: values[i, j] for i, j in zip(*values.nonzero(), strict=True)}
