import pytest

from tests.browser.pages import logged_in


@pytest.fixture
def page(browser, service):
    with logged_in(browser, service) as opened:
        yield opened
