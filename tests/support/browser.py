"""A real browser, which reaches nothing but this machine."""

from contextlib import contextmanager

from playwright.sync_api import sync_playwright

from tests.support.system import PATIENCE, require


@contextmanager
def browser_page(scale=1):
    flags = ["--disable-background-networking", "--enable-unsafe-swiftshader"]
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(
            executable_path=require("chromium", "chromium"), args=flags
        )
        page = browser.new_page(viewport={"width": 900, "height": 700}, device_scale_factor=scale)
        page.set_default_timeout(PATIENCE * 1000)
        page.route(
            lambda url: "127.0.0.1" not in url and url.startswith("http"),
            lambda route: route.abort(),
        )
        yield page
        browser.close()
