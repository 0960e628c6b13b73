"""A config: reading its files, merging its sources, and checking it against the schema."""

import json
import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

import jsonschema
import yaml

from finetsp.algorithms.runtime.errors import UPGRADING, InputError
from finetsp.algorithms.runtime.sources import PACKAGE
from finetsp.files.text import PathLike, decode, naming, read_bytes

BUILT_IN = PACKAGE / "config" / "config.yaml"
SCHEMA = BUILT_IN.with_name("schema.yaml")
_TEXT = "tag:yaml.org,2002:str"


def _as_typed(word: Any) -> Any:
    if isinstance(word, yaml.ScalarNode):
        return yaml.ScalarNode(_TEXT, word.value, word.start_mark, word.end_mark)
    return word


class _Loader(yaml.SafeLoader):
    """YAML that keeps keys as text, refuses a repeated one, and reads 1e-3 as a number.

    A command's words stay as they were typed: YAML would make 8 of 010, and 90 of 1:30.
    """

    def construct_mapping(self, node: Any, deep: bool = False) -> Any:
        seen = set()
        for key, value in node.value:
            if key.value in ("command", "input") and isinstance(value, yaml.SequenceNode):
                value.value = [_as_typed(word) for word in value.value]
            if isinstance(key, yaml.ScalarNode) and key.value != "<<":
                if key.value in seen:
                    raise InputError(f"line {key.start_mark.line + 1}: key {key.value!r} is repeated")
                seen.add(key.value)
                key.tag = _TEXT
        return super().construct_mapping(node, deep)


_Loader.add_implicit_resolver("tag:yaml.org,2002:float", re.compile(r"^\d+(\.\d*)?[eE][-+]?\d+$"), list("0123456789"))


def _with_plain_layout(text: str) -> str:
    """Text copied from a web page has no-break spaces. Within a value they stay."""
    return re.sub(r"(?m)^[ \xa0-]*(?:[\w-]+:[ \xa0])?", lambda layout: layout[0].replace("\xa0", " "), text)


def read_config(path: PathLike) -> dict[str, Any]:
    with naming(path):
        try:
            config = yaml.load(_with_plain_layout(decode(read_bytes(path))), _Loader)
        except yaml.MarkedYAMLError as error:
            line = f"line {error.problem_mark.line + 1}: " if error.problem_mark else ""
            raise InputError(f"{line}not valid YAML: {error.problem}") from None
        except (yaml.YAMLError, RecursionError) as error:
            raise InputError(f"not valid YAML: {' '.join(str(error).split())[:100]}") from None
        check_schema(config)
    return dict(config)


def check_schema(config: Any) -> None:
    schema = yaml.safe_load(SCHEMA.read_text(encoding="utf-8"))
    errors = jsonschema.Draft202012Validator(schema).iter_errors(config)
    # A misspelt key is also a missing one; the spelling is the cause.
    error = min(errors, key=lambda error: error.validator != "additionalProperties", default=None)
    if error is None:
        return
    message = error.message[-200:]
    if error.validator == "additionalProperties":
        valid = error.schema["properties"]
        unknown = next(key for key in error.instance if key not in valid)
        message = f"key {unknown!r}; choose from {', '.join(valid)}. {UPGRADING}"
        if not error.absolute_path:
            raise InputError(f"unknown config {message}")
        message = f"unknown {message}"
    elif error.validator == "enum":
        message = f"{message}. {UPGRADING}"
    elif error.validator == "pattern":
        message = f"{error.instance!r} is not {error.schema['description']}"
    raise InputError(f"{'.'.join(map(str, error.absolute_path)) or 'top level'}: {message}")


_read_once = cache(read_config)


@dataclass(frozen=True)
class Config:
    values: dict[str, Any]
    file: Path | None = None  # The one that has its experiments, if any does.
    built_in_file: Path = BUILT_IN  # The one beside the Snakefile.

    @property
    def built_in(self) -> dict[str, Any]:
        return _read_once(self.built_in_file)

    @property
    def is_built_in(self) -> bool:
        """A user's experiments or files replace ours. They are not merged."""
        return "experiments" not in self.values and "files" not in self.values

    @property
    def folder(self) -> Path:
        """Where its paths start."""
        return (self.file.absolute().parent if self.file else Path()).resolve()

    def get(self, key: str, default: Any = None) -> Any:
        if self.is_built_in and key in ("experiments", "answers") and key not in self.values:
            return self.built_in[key]
        return self.values.get(key, default)

    def names(self, key: str) -> list[str]:
        given = self.values.get(key) or []
        return given.split(",") if isinstance(given, str) else list(given)


def _typed(value: Any) -> Any:
    """Snakemake leaves the numbers within `--config 'a={b: 5}'` as text, and 1e-3 in a file too."""
    if isinstance(value, dict):
        return {key: _typed(inner) for key, inner in value.items()}
    if isinstance(value, str) and re.fullmatch(r"\d+(\.\d*)?([eE][-+]?\d+)?|true|false", value):
        return yaml.load(value, _Loader)
    return value


def merged_config(given: Mapping[str, Any], file: PathLike | None = None) -> Config:
    """The given keys, over those of a file: this one, or the one that they name as `config_file`."""
    file = given.get("config_file") or file
    values = read_config(file) if isinstance(file, str | Path) else {}
    for key, value in json.loads(json.dumps(dict(given), default=str)).items():  # Keys become text, as in our files.
        values[key] = value if key in ("experiments", "answers", "files", "only", "families") else _typed(value)
    return Config(values, Path(file) if isinstance(file, str | Path) else None)
