"""Files of programs: LP and MPS in both directions, and VIPR for answers."""
