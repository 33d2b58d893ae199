"""A checker for VIPR 1.0 and 1.1, the certificate format of Cheung, Gleixner and Steffy."""

from .sections import check_vipr as check_vipr
