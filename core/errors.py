"""The one exception that bad input raises."""


class InputError(ValueError):
    """Input that cannot be used. The message is plain text naming the cause and the remedy.

    ``setting`` names the option that would settle the matter, where there is one.
    """

    def __init__(self, message: str, *, setting: str | None = None) -> None:
        super().__init__(message)
        self.setting = setting
