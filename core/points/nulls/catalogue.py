"""Every null model that can be asked for by name."""

from functools import singledispatch
from types import MappingProxyType
from typing import Any

from ...base import checks
from ..clusters.models import MODELS
from ..clusters.result import ClusterFitResult
from . import clusters, heterogeneous, independence, labelling, local, randomness, torus
from .model import NullModel
from .own import OwnNull

_LISTED: tuple[NullModel, ...] = (
    randomness.Randomness(),
    labelling.RandomLabelling(),
    torus.ToroidalShift(),
    heterogeneous.HeterogeneousPoisson(),
    local.Local(),
    independence.Independence(),
    *map(clusters.ClusterNull, MODELS.values()),
)
NULLS = MappingProxyType({model.name: model for model in _LISTED})
NULL_MODELS = MappingProxyType({model.name: model.question for model in _LISTED})


@singledispatch
def null_of(null: Any) -> NullModel:
    """A kind of fitted model registers the null model that it stands for."""
    if callable(null):
        return OwnNull(null)
    return NULLS[checks.option("null", null, NULLS)]


@null_of.register
def _null_of_fit(null: ClusterFitResult) -> NullModel:
    return clusters.GivenFit(null.process)
