"""The hull engine. Both directions of conversion ask one question: the facets of a cone of integer rows."""
