"""Options that take several names."""

import click


class SeveralNames(click.Command):
    """Reads `--only a b` as `--only a --only b`, for every option that may be repeated."""

    def parse_args(self, context: click.Context, args: list[str]) -> list[str]:
        flags = [flag for option in self.params if option.multiple for flag in option.opts]
        own: list[str] = []
        for argument in args:
            for flag in flags:
                follows_a_name = own[-2:-1] == [flag] or (own and own[-1].startswith(f"{flag}="))
                if follows_a_name and not argument.startswith("-"):
                    own.append(flag)
            own.append(argument)
        return super().parse_args(context, own)
