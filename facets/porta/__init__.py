"""PORTA: the real program as an engine, and the algorithms behind its commands."""
