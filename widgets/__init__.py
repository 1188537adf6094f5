"""The explorers. They hold no statistics: every number comes from vegpattern.core."""

from .community import CommunityExplorer
from .gaps import GapExplorer
from .images.model import ModelExplorer
from .images.spectrum import SpectrumExplorer
from .images.texture import TextureExplorer
from .opening import open_study
from .species import SpeciesExplorer
from .teaching.edge_lens import EdgeLens
from .teaching.quiz import Quiz
from .teaching.sandbox import Sandbox
from .workbench.workbench import Workbench

__all__ = [
    "CommunityExplorer",
    "EdgeLens",
    "GapExplorer",
    "ModelExplorer",
    "Quiz",
    "Sandbox",
    "SpeciesExplorer",
    "SpectrumExplorer",
    "TextureExplorer",
    "Workbench",
    "open_study",
]
