"""The former home of `combrpca.pursuit.solve`."""

from combrpca.pursuit.solve import Pursuit, basis_pursuit

__all__ = ["Pursuit", "basis_pursuit"]
