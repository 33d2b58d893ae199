"""The report page, pictures of certificates, and their display in a notebook."""

from .notebook import certificate_html
from .plots import save_plot

__all__ = ["certificate_html", "save_plot"]
