import os
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect

from benchmarks.browser import LAPTOP, chromium, find_chromium, new_visitor
from deploy.replicas import find_nginx
from deploy.servers import app_server, free_ports

expect.set_options(timeout=60_000)


def require(program, name):
    if program is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{name} is not installed.")


# Playwright keeps an event loop running, which tests in other files must not meet.
@pytest.fixture(scope="module")
def browser():
    require(find_chromium(), "Chromium")
    with chromium() as running:
        yield running


@pytest.fixture(scope="module")
def needs_nginx():
    require(find_nginx(), "nginx")


@pytest.fixture
def cold_site(browser):
    """A server that has had no visitor."""
    (port,) = free_ports(1)
    with app_server(port):
        yield f"http://127.0.0.1:{port}"


@pytest.fixture(scope="module")
def site(browser):
    (port,) = free_ports(1)
    with app_server(port):
        yield f"http://127.0.0.1:{port}"


@pytest.fixture
def open_page(browser):
    """Opens a new visitor's page. A request to any other site is stopped, and fails the test."""
    pages, elsewhere = [], []

    def is_elsewhere(url):
        return urlsplit(url).hostname not in (None, "", "127.0.0.1")

    def stop(route):
        elsewhere.append(route.request.url)
        route.abort()

    def open_page(url, size=LAPTOP):
        pages.append(page := new_visitor(browser, size))
        page.route(is_elsewhere, stop)
        page.goto(url)
        return page

    yield open_page
    for page in pages:
        page.close()
    assert elsewhere == []
