"""The catalogue is whole in both languages."""

import re
import string
from collections import Counter
from pathlib import Path

import pytest

import hazmap
from hazmap.text.catalogue import _files, _group, _parsed, catalogue
from hazmap.text.language import system_language
from hazmap.text.notices import merge_notices, warn


def test_both_languages_take_the_same_parameters():
    def parameters(text):
        return {name for _, name, _, _ in string.Formatter().parse(text) if name}

    unlike = [key for key, texts in catalogue().items() if parameters(texts["en"]) != parameters(texts["ru"])]
    assert unlike == ["label.either"]


def test_every_key_in_the_code_has_a_text():
    code = "".join(
        path.read_text("utf-8") for path in Path(hazmap.__file__).parent.rglob("*") if path.suffix in (".py", ".html")
    )
    prefixes = {"say": "", "refuse": "error.", "warn": "warning.", "record": "step."}
    used = {prefixes[call] + key for call, key in re.findall(r'\b(say|refuse|warn|record)\(\s*"([\w.]*\w)"', code)}
    assert len(used) > 100
    assert used - set(catalogue()) == set()


@pytest.mark.parametrize(("setting", "language"), [("ru_RU.UTF-8", "ru"), ("de_DE", "en"), ("C", "en")])
def test_the_default_follows_the_system(monkeypatch, setting, language):
    monkeypatch.delenv("LANGUAGE")
    monkeypatch.setenv("LC_ALL", setting)
    assert system_language() == language


def test_no_key_is_worded_in_two_files():
    keys = Counter(key for text in _files() for key in _parsed([text]))
    assert [key for key, count in keys.items() if count > 1] == []


def test_a_group_parsed_alone_says_what_the_whole_catalogue_does():
    assert {key: _group(key.partition(".")[0])[key] for key in catalogue()} == catalogue()


def test_a_recurring_warning_is_shortened_but_never_lost():
    notices = [warn("links_not_followed", count=count) for count in range(8)]
    assert len(merge_notices(notices, "en")) == 8
    *_, (_, last) = merged = merge_notices([notice.about(f"f{n}") for n, notice in enumerate(notices)], "en")
    assert len(merged) == 6
    assert "f5, f6, f7" in last
