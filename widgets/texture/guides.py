"""How to read each panel, on each tab."""

from .analyses import CALIBRATION, CHANGE, ORDINATION

MAP = {
    ORDINATION: (
        "The image is cut into square windows, and each is described by how strong its waves of each length are. PC1 "
        "is the main way in which these descriptions differ, and runs from coarse to fine texture; PC2 is the next, "
        "and classes group like windows. The scores are relative to the windows analysed together, so they cannot be "
        "compared between separate analyses."
    ),
    CHANGE: (
        "Each window is scored from coarse to fine texture at both dates, and the map shows the difference: blue "
        "became coarser, and orange finer. The ends of the colour bar also stand for the values beyond them. A change "
        "of camera, light or sharpness shifts the texture too, so compare with ground that is known not to have "
        "changed."
    ),
    CALIBRATION: (
        "The map shows the measured variable as predicted from each window's texture, by a regression on the field "
        "plots. Windows marked “extrapolated” have a texture beyond that of every plot, and predictions beyond the "
        "plots' range take the colour bar's end colours. Do not trust those, nor ground of a kind that no plot "
        "sampled."
    ),
}
SCORES = {
    ORDINATION: (
        "Each dot is a window, and windows that lie close together here have a like texture. PC1 and PC2 (principal "
        "components) are the two main ways in which the windows differ, with their shares of the variance; PC1 runs "
        "from coarse to fine. Classes cut the cloud into parts even where it has no gaps, so they need not be "
        "distinct kinds of vegetation."
    ),
    CHANGE: (
        "Each dot is a window, with its score from coarse to fine (PC1) at the first date across and at the second "
        "up. Dots above the dashed line became finer, and those below it coarser. Some scatter arises with no real "
        "change, so look for a cloud that lies to one side."
    ),
    CALIBRATION: (
        "Each dot is a field plot, with its measurement up. Across is its score from coarse to fine texture (PC1), or "
        "with several axes its prediction from the other plots. The closer the dots lie to the line, the better "
        "texture predicts. A band shows the uncertainty of the line, and single plots stray further than that."
    ),
}
DETAILS = {
    ORDINATION: (
        "These views say what the axes PC1 and PC2 mean. In “waves”, each dot is a number of cycles in a window, and "
        "points toward the windows in which such waves are strong; “typical” shows a real window from each direction, "
        "and “variance” how much each axis holds. An axis that holds little may be mere noise."
    ),
    CHANGE: (
        "A shift is the change of a window's score, and is positive where the texture became finer. The tables test "
        "each region's shifts against zero, or one region against another, with p-values adjusted for the number of "
        "tests; “directions” shows the power by direction at each date, where a curve that leaves the grey band has "
        "one. Neighbouring windows are seldom independent, so go by the outcome and the doubts, and not by p alone."
    ),
    CALIBRATION: (
        "“Class means” gives the predicted value for each class of texture, and “plots” each field plot with its "
        "fitted value and its prediction from the other plots. That prediction is the fair measure of accuracy. "
        "Fitted values look better, since each plot helped to make its own. For diameters, CA1 (the first axis "
        "of a correspondence analysis) sums up a plot's classes, and the curves are the distributions predicted for "
        "the coarsest and the finest plot."
    ),
}
