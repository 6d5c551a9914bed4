"""How `combrpca.packing` builds packings and bounds their size.

Two s-sets share fewer than delta elements when each has at least `gap` = s - delta + 1 that the
other lacks. The modules here speak of the gap, because it stays the same when sets are replaced by
their complements, and when an element is added to all sets or taken from them.
"""
