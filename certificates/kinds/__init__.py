"""One module for each kind of certificate: the kind "not-facet" is checked by `not_facet.py`.

Each has `check(statement: Node, proof: Node) -> str`, which returns the accepted statement as one
sentence or raises Rejected.
"""
