"""Rules for dominance inequalities: the problems on 0/1 vectors, and the operations on their solutions."""
