"""Rules shared by the certificates about sequencing mechanisms. See docs/certificates/mechanism.md."""
