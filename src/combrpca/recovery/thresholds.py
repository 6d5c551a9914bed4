"""Every number that decides an outcome of recovery, with its reason."""

CUTOFF = 5.0
"""Standard deviations past which an entry is wrong: Gaussian noise gets there once in 2 million."""
FIRST_CUTOFF = 2.0
"""The cut-off while a fit is rough: errors let in then would widen the noise and hide in it."""
CUTOFF_GROWTH = 1.25
"""The most that it rises in a round, so that the noise can follow: four steps from 2 to 5."""
GAP = 3.0
"""A miss within this many cut-offs may be a tail of the noise. Errors mostly lie past it."""
CHANCE = 1e-3
"""What is rarer than this under a model counts as evidence against the model."""
ERROR_RATE = 0.05
"""The largest share of wrong entries that explains a relation's exceptions, unless they can be
located. A relation of three columns must then hold in 86% of the rows."""
UNEVEN = 3.0
"""How many times likelier than elsewhere an error in one column may be, and still be at random:
a slip in a 0 or in a single digit often changes nothing."""
WITNESSES = 8
"""Checked columns that it takes to know a table's rate of errors."""
FILL_RISK = 0.02
"""The largest measured chance of being wrong at which a blank is filled from one relation alone."""
ROUNDING_EXCESS = 2.0
"""Rounding twice doubles the variance of the residuals. More than that is noise."""
ARITHMETIC = 1e-12
"""The relative error of a long float64 computation, written out with 15 digits."""
UNCHECKED = 1e-4
"""An entry with less than this share of its error left in the residuals is checked by nothing.
Fitted coefficients leave about the square of their own error where there should be 0."""
RIDGE = 1e-10
"""Keeps a singular system solvable. Two steps of refinement take its bias under the rounding."""
SETTLED = 0.9
"""An iteration stops when its residuals keep this share of their size."""

LEAST_ROWS = 10
"""Fewer rows cannot tell a law from a coincidence."""
FIT_ROWS = 400
"""Rows for one regression: enough to outvote the errors, and few enough to try every column."""
SAMPLE_ENTRIES = 2**18
"""Models are learnt from about this many entries, so that time is linear in the rows."""
MAX_RANK = 150
"""The search for exact relations stops here, since its time grows as the fourth power."""
ROUNDS = 40
"""Halving a residual this often takes it from the spread to the level of the arithmetic."""
