from django.conf import settings
from django.core.management import call_command


def test_the_migrations_match_the_models(db, capsys):
    call_command("makemigrations", "--check", "--dry-run")
    assert "No changes detected" in capsys.readouterr().out


def test_health_says_what_is_missing(db, client):
    response = client.get("/healthz")
    assert (response.status_code, response.json()["database"], response.json()["redis"]) == (503, True, False)


def test_the_secret_key_is_the_data_folders_own():
    assert (settings.DATA_DIR / "secret-key").read_text() == settings.SECRET_KEY
    assert len(settings.SECRET_KEY) >= 50
