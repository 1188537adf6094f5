"""Every null model that can be asked for by name."""

from functools import singledispatch
from types import MappingProxyType

from ...base import checks
from . import heterogeneous, independence, labelling, local, randomness, torus
from .model import NullModel
from .own import NullFunction, OwnNull

_LISTED: tuple[NullModel, ...] = (
    randomness.Randomness(),
    labelling.RandomLabelling(),
    torus.ToroidalShift(),
    heterogeneous.HeterogeneousPoisson(),
    local.Local(),
    independence.Independence(),
)
NULLS = MappingProxyType({model.name: model for model in _LISTED})
NULL_MODELS = MappingProxyType({model.name: model.question for model in _LISTED})


@singledispatch
def null_of(null: str | NullFunction) -> NullModel:
    """A kind of fitted model registers the null model that it stands for."""
    if callable(null):
        return OwnNull(null)
    return NULLS[checks.option("null", null, NULLS)]
