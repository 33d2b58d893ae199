"""The report page, pictures of certificates, and their display in a notebook."""
