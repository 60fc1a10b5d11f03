"""Every sentence that the product can show has its Korean. A failure lists the keys to add."""

import ast
import json
import re
from html.parser import HTMLParser
from itertools import product
from pathlib import Path

import pytest
from django.contrib import admin
from django.urls import reverse

from languages.phrasebook import BLANK, chapters, say
from simulation import examples
from simulation.engine.common.alarm_kinds import ALARM_KINDS
from simulation.engine.common.event_kinds import KINDS
from simulation.engine.common.remedies import DRIVERLESS_SENTENCES, REMEDIES
from simulation.models import Deed, Outdated
from simulation.scenario.catalogue import ACTIONS, FAULTS, HAZARDS
from simulation.studies import tables
from simulation.studies.campaign.limits import LIMITS
from simulation.studies.fault_matrix import Effect
from simulation.studies.measures import MEASURES
from simulation.studies.phases import CALL_PHASES, ROUTE_PHASES
from simulation.workers import old_studies
from stations.documents import read_file

ROOT = Path(__file__).parents[2]
HANGUL = re.compile("[가-힣]")
ENGLISH = re.compile(r"\b(the|of|to|is|and|no|not|at|by|for|with|from|an?)\b(?!-)")
BOOKS = chapters("ko")


def untranslated(sentences):
    return sorted({text for text in sentences if not HANGUL.search(said := say(text, "ko")) or ENGLISH.search(said)})


def test_a_translation_uses_the_blanks_of_its_sentence():
    for english, korean in (pair for chapter in BOOKS.values() for pair in chapter.items()):
        assert {name for name, _ in BLANK.findall(korean)} == {name for name, _ in BLANK.findall(english)}, english


def test_the_dashboard_has_all_its_words_and_no_others():
    source = "".join(path.read_text() for path in (ROOT / "frontend/src").rglob("*.ts*"))
    used = {json.loads(text) for text in re.findall(r'\bt\(\s*("(?:[^"\\]|\\.)*")', source)}
    assert used == set(BOOKS["dashboard"])


def test_every_example_is_translated():
    for example in examples.all_examples():
        texts = {example.scenario["name"], example.scenario["description"]}
        assert texts <= set(BOOKS["examples"])


def test_every_word_of_a_study_is_translated():
    for study in map(read_file, examples.studies().values()):
        named = [each["name"] for each in study.get("scenarios", ())]
        assert {study["name"], study["description"], *named} <= set(BOOKS["examples"])
    headings = [*tables.RATE_COLUMNS.values(), *tables.QUANTITY_COLUMNS.values(), *tables.CASE_COLUMNS]
    labels = [*(measure.label for measure in MEASURES.values()), *tables.LOSS_COLUMNS.values()]
    assert untranslated([*headings, *labels, *CALL_PHASES, *ROUTE_PHASES, *Effect]) == []
    campaign = [*tables.FINDING_COLUMNS, *tables.EXPLAINED_COLUMNS, *tables.FINDING_TITLES.values()]
    assert untranslated([*campaign, *(limit.reason for limit in LIMITS)]) == []


def test_every_event_alarm_action_and_fault_is_translated():
    # These are translated whole, with each of their few values.
    whole = {"correcting": "Moves up to correct the stop", "door_lamp": "Door lamp lit", "signal": "Signal high"}
    events = [whole.get(kind) or re.sub(r"\{.*?\}", "7", wording) for kind, (_, wording) in KINDS.items()]
    alarms = [text for kind in ALARM_KINDS.values() for text in (kind.title, kind.remedy)]
    entries = [text for entry in (*ACTIONS.values(), *FAULTS.values()) for text in (entry.label, entry.effect)]
    assert untranslated([*events, *alarms, *entries, *HAZARDS.values(), *Deed.labels]) == []


def test_every_remedy_is_translated():
    labels = [remedy.label for remedies in REMEDIES.values() for remedy in remedies]
    assert untranslated([*labels, *DRIVERLESS_SENTENCES.values()]) == []


def wordings(node):
    """Each text that an expression can give, with a number in every other blank."""
    match node:
        case ast.Constant(str(text)):
            return [text]
        case ast.IfExp(_, one, other):
            return wordings(one) + wordings(other)
        case ast.Tuple(parts) | ast.BoolOp(_, parts):
            return [text for part in parts for text in wordings(part)]
        case ast.FormattedValue(value):
            return wordings(value) or ["7"]
        case ast.JoinedStr(parts):
            return ["".join(each) for each in product(*map(wordings, parts))]
    return []


def test_every_reason_that_the_engine_gives_for_a_refusal_or_a_wait_is_translated():
    nodes = [
        node for path in (ROOT / "simulation/engine").rglob("*.py") for node in ast.walk(ast.parse(path.read_text()))
    ]
    given = [node.value for node in nodes if isinstance(node, ast.Return | ast.Assign | ast.AnnAssign)]
    found = [text for value in given for text in wordings(value) if re.match("[a-z]+ [a-z7]+ |the ", text)]
    assert len(found) > 80
    # These only choose among an alarm's remedies.
    unseen = ("at the mark", "off the mark", "the link", "the odometer")
    assert untranslated(text for text in found if "{" not in text and text not in unseen) == []


def test_every_reason_to_run_afresh_is_translated():
    assert untranslated([*Outdated.labels, old_studies.CANNOT_GO_ON, old_studies.MAY_DIFFER]) == []


def sentences_given_to(functions, path):
    """With a number in every blank."""
    for call in ast.walk(ast.parse(path.read_text())):
        if isinstance(call, ast.Call) and getattr(call.func, "id", "") in functions and call.args:
            match call.args[-1 if call.func.id in ("Problem", "refusal") else 0]:
                case ast.Constant(str(text)):
                    yield text
                case ast.JoinedStr(parts):
                    yield "".join(part.value if isinstance(part, ast.Constant) else "7" for part in parts)


def test_every_refusal_and_message_is_translated():
    functions = {"say", "say_later", "refusal", "refuse", "Problem", "OrderRefusedError"}
    paths = [path for app in ("accounts", "simulation", "stations") for path in (ROOT / app).rglob("*.py")]
    found = [text for path in paths for text in sentences_given_to(functions, path) if re.search("[a-z]{2}", text)]
    assert len(found) > 100
    # Their blanks hold whole phrases, so the phrasebook has each of the results.
    pieced = ("7 is out of order", "no track leads from track 7 to 77", "should be 7, so that")
    assert untranslated(text for text in found if not text.startswith(pieced)) == []


def test_what_users_wrote_stays_as_it_is():
    assert say("Enters the platform", "ko") == say("Enters X", "ko").replace("X", "the platform")
    assert say("Nothing that the product says", "ko") == "Nothing that the product says"


class Words(HTMLParser):
    def __init__(self, page):
        super().__init__()
        self.found = []
        self.feed(re.sub(r"<select.*?</select>", "", page, flags=re.DOTALL))

    def handle_data(self, data):
        self.found.append(data.strip())


def test_every_page_of_the_admin_is_in_korean(engineer):
    engineer.post("/language", {"language": "ko"})
    english = set()
    admin.autodiscover()
    for model in admin.site._registry:
        name, row = f"admin:{model._meta.app_label}_{model._meta.model_name}", model.objects.first()
        for address in (reverse(f"{name}_changelist"), *([reverse(f"{name}_change", args=[row.pk])] if row else [])):
            page = engineer.get(address).content.decode()
            labels = re.findall(
                r"<(?:label|h2[^>]*heading|th scope=.col)[^>]*>(.*?)</(?:label|h2|th)>", page, re.DOTALL
            )
            english |= {
                word for label in labels for word in Words(label).found if re.fullmatch("[A-Z]?[a-z ]+:?", word)
            }
            helps = re.findall(r'<div class="help".*?</div>', page, re.DOTALL)
            english |= {text for part in helps for text in Words(part).found if ENGLISH.search(text)}
    assert english == set()


@pytest.mark.django_db
def test_the_login_follows_the_browser_until_the_switch_is_used(client):
    assert "로그인" in client.get("/login", headers={"Accept-Language": "ko-KR"}).content.decode()
    client.post("/language", {"language": "en"})
    assert "Log in" in client.get("/login", headers={"Accept-Language": "ko-KR"}).content.decode()
