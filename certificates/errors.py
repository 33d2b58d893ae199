"""The one error that the checker raises."""


class Rejected(Exception):
    """The certificate does not prove its statement. The message names the step that failed."""
