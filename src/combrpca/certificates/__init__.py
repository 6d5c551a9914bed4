"""Certificates: their types, their check, their writers, and those that come with the package."""

from combrpca.certificates.checking import Checked, check
from combrpca.certificates.model import Certificate, Refutation
from combrpca.certificates.stored import stored_pairs, stored_path
from combrpca.certificates.writing import write_certificate, write_sweep

__all__ = [
    "Certificate",
    "Checked",
    "Refutation",
    "check",
    "stored_pairs",
    "stored_path",
    "write_certificate",
    "write_sweep",
]
