"""Bin packing and cutting stock, solved exactly and with certificates, however large the demands are."""

from .instance import BinType, Packing, PackingInstance, Pattern
from .reading import read_bins, read_instance
from .solver import pack

__all__ = ["BinType", "Packing", "PackingInstance", "Pattern", "pack", "read_bins", "read_instance"]
