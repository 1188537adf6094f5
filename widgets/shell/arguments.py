"""What a page calls each argument of core, and errors in those words."""

from ...core.base.complaints import Complaint

# Arguments of the readers, by the labels of their controls.
LABELS = {
    "x": "x",
    "y": "y",
    "azimuth": "Azimuth",
    "distance": "Distance",
    "angle_unit": "Angles in",
    "degrees": "x and y are",
    "zero_is_missing": "0, 0 is",
    "crs": "System",
    "unit": "Unit",
    "window": "Window",
    "species": "Species",
    "plot": "Plot",
    "census": "Census",
    "where": "Filter",
    "status": "Status",
    "alive": "Alive",
    "keep_dead": "Keep the dead",
    "keep_repeats": "Keep stems at repeated positions",
    "sheet": "Sheet",
    "layer": "Layer",
    "encoding": "Encoding",
    "decimal": "Decimal mark",
    "layout": "The table is",
    "plot_column": "Plot names",
    "abundance": "Abundance",
    "individuals": "Values are",
    "plots_sheet": "Sheet of plots",
    "scale": "Cover scale",
    "conversion": "Convert to",
    "layers": "Layers",
    "variables": "Is a variable",
    "not_variables": "Is a species",
    "positions": "Positions",
    "species_list": "Species list",
    "na_is_name": "NA is",
    "pixel_size": "Pixel size",
    "band": "Band",
    "nodata": "Missing value",
    "guess_nodata": "Take −9999 and the like as missing",
    "registration": "x and y mark",
    "y_runs": "y or rows run",
    "value": "Values from",
    "as_classes": "Values are",
    "extent": "Extent",
    "crossing": "At the edge",
    "multipart": "Several parts",
    "name": "Named by",
}
# Arguments of the analyses, whose controls differ from page to page. Any other is called by its own words.
SUBJECTS = {
    "block": "The side of a window",
    "breaks": "The list of distance classes",
    "cell": "The side of a cell",
    "classes": "The number of classes",
    "cutoff": "The cut-off",
    "distances": "The range of distances",
    "high": "The threshold",
    "lags": "The number of distance classes",
    "longest": "The longest wavelength",
    "low": "The lower threshold",
    "min_area": "The least area",
    "mu": "The aridity",
    "n": "The number of plants",
    "neighbours": "The number of neighbours",
    "nsim": "The number of simulations",
    "null": "The null model",
    "r": "The list of distances",
    "range_ratio": "The reach of facilitation",
    "shortest": "The shortest wavelength",
    "stoyan": "The smoothing",
    "wavenumbers": "The range of cycles",
    "weights": "The column of weights",
}


def page_words(error: Exception) -> str:
    """
    >>> from vegpattern.core.base.complaints import about
    >>> page_words(core.InputError(about("nsim", "is 0, but must be 1 or more.")))
    'The number of simulations is 0, but must be 1 or more.'
    """
    message = error.args[0] if error.args else ""
    if not isinstance(message, Complaint):
        return str(error)
    return f"{_subject(message.argument)} {message.plain}".lstrip()


def _subject(argument: str) -> str:
    if argument in LABELS:
        return f"“{LABELS[argument]}”"
    is_in_words = not (argument.isidentifier() and argument.islower())
    return argument if is_in_words else SUBJECTS.get(argument, f"The {argument.replace('_', ' ')}")
