"""What the rasterizer refuses."""


class LimitError(Exception):
    """A draw is past a limit. The text gives the cause and the remedy."""
