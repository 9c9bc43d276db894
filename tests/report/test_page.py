"""The HTML report, stepped through in Chromium."""

import io
import json
import re

import odd
import oracle
import pytest
from PIL import Image
from playwright.sync_api import sync_playwright
from watching import watched

from certify.report.series import Series

QUIET = ["--disable-gpu", "--disable-quic", "--disable-background-networking"]


@pytest.fixture(scope="module")
def browser(tool):
    path = tool("chromium", "chromium-browser", "google-chrome")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=QUIET)


@pytest.fixture
def opened(browser, cli, write, tmp_path):
    """Opens a report. Afterwards it must have raised no error and asked for no other file."""
    page, requests, errors = browser.new_page(), [], []
    page.on("request", lambda request: requests.append(request.url.partition("#")[0]))
    page.on("pageerror", lambda error: errors.append(error))
    page.on("console", lambda message: errors.append(message.text))

    def open_report(arrivals, *options):
        cli("audit", write(json.dumps(arrivals)), "--report", tmp_path / "page.html", *options)
        page.goto((tmp_path / "page.html").as_uri())
        return page

    yield open_report
    page.close()
    assert (set(requests), errors) == ({(tmp_path / "page.html").as_uri()}, [])


def current(page):
    """The step on show. Its picture and its work must agree."""
    (frame,) = page.locator(".frame:visible").all()
    step = int(frame.get_attribute("data-step"))
    assert frame.locator("h3").inner_text().startswith(f"Step {step} of")
    assert frame.locator("svg title").text_content().startswith(f"Step {step} of")
    return step


def test_buttons_and_keys_step_through_the_arrivals(opened):
    page = opened(oracle.words("ab cd bd de ab"))
    assert current(page) == 1
    assert page.is_disabled("#previous")
    page.click("#next")
    assert current(page) == 2
    for key, step in ("Right", 3), ("Right", 4), ("Right", 5), ("Right", 5), ("Left", 4):
        page.keyboard.press(f"Arrow{key}")
        assert current(page) == step
    assert "1.000000 ≥ 0.838858" in page.locator(".frame:visible").inner_text()
    for button, step in ("#previous", 3), ("#first", 1), ("#last", 5), ("td a[href='#step-2']", 2):
        page.click(button)
        assert current(page) == step
    page.focus("#slider")
    page.keyboard.press("ArrowRight")
    assert current(page) == 3  # one step, though both the slider and the page take this key


def test_the_page_opens_at_the_failure_and_names_stay_text(opened):
    rows = [{"neighbors": [i], "matched": i} for i in range(300)]
    page = opened([*rows, {"neighbors": odd.NAMES[:2], "matched": None}])
    assert page.title().startswith("refuted: Half-Half")
    assert "REFUTED at step 301" in page.inner_text("#verdict")
    assert current(page) == 301
    assert "too large to draw" in page.locator(".frame:visible svg title").text_content()
    for place in "#failure", ".frame:visible .worked":
        assert odd.NAMES[0] in page.inner_text(place)
    assert "FAILS" in page.inner_text("#failure")
    assert page.locator("script").count() == 1


def test_the_page_opens_at_the_explained_step(opened):
    assert current(opened(oracle.path(500), "--explain", 400)) == 400


def test_nothing_runs_off_a_phone(opened):
    page = opened(odd.ARRIVALS)
    page.set_viewport_size({"width": 360, "height": 700})
    for _ in odd.ARRIVALS:
        assert page.evaluate("document.documentElement.scrollWidth") == 360
        page.keyboard.press("ArrowRight")
    assert current(page) == len(odd.ARRIVALS)


def test_the_address_follows_the_step(opened):
    page = opened(oracle.path(9))
    page.click("#next")
    page.keyboard.press("PageDown")
    page.keyboard.press("PageDown")
    page.keyboard.press("PageUp")
    assert (current(page), page.url.partition("#")[2]) == (3, "step-3")
    page.reload()
    assert current(page) == 3
    for step in 4, 3, 2, 1:
        page.go_back()
        page.wait_for_selector(f".frame[data-step='{step}']")
        assert current(page) == step


def test_the_focus_stays_on_a_button_at_either_end(opened):
    page = opened(oracle.path(2))
    for button in "next", "last", "previous", "first":
        page.focus(f"#{button}")
        for _ in range(3):
            page.keyboard.press("Enter")
        assert page.evaluate("document.activeElement.id") == button
        assert current(page) == (2 if button in ("next", "last") else 1)


def test_the_arrows_scroll_a_table_that_has_the_focus(opened):
    page = opened(oracle.path(9))
    page.set_viewport_size({"width": 360, "height": 700})
    page.focus(".scroll")
    page.keyboard.press("ArrowRight")
    for _ in range(100):  # it scrolls smoothly
        if scrolled := page.evaluate("document.querySelector('.scroll').scrollLeft"):
            break
        page.wait_for_timeout(100)
    assert scrolled > 0 and current(page) == 1
    page.click("td a[href='#step-5']")
    page.keyboard.press("ArrowRight")
    assert current(page) == 6


def test_a_long_trace_says_which_steps_are_held(opened):
    page = opened(oracle.path(6000), "--explain", 3000)
    assert "steps 1–200, 2,990–3,010" in page.inner_text("nav")
    page.click("#last")
    assert page.inner_text("#position") == "step 3,010 of 6,000"
    gaps = ["Steps 201–2,989: not on this page", "Steps 3,011–6,000: not on this page"]
    assert gaps[1] in page.inner_text(".frame:visible")
    assert [row.inner_text().strip("⋯ \t") for row in page.locator("tr.gap").all()] == gaps
    for wanted, shown, words in (2000, 2990, "--steps 2000-2000"), (7000, 3010, "not in the trace"):
        page.goto(f"{page.url.partition('#')[0]}#step-{wanted}")
        page.wait_for_selector(f".frame[data-step='{shown}']")
        assert words in page.inner_text("#absent")
    page.click("#previous")
    assert page.is_hidden("#absent")


def test_a_short_trace_has_no_gap(opened):
    assert opened(oracle.path(3)).locator("#held, .gap").count() == 0


def test_what_fails_is_marked_and_nothing_else(opened):
    good = {"neighbors": ["c"], "alpha": 1, "beta": 0}
    uncovered = {"neighbors": ["a", "b"], "alpha": [0.3, 0.1], "beta": 0.45}
    page = opened([good, uncovered, uncovered | {"neighbors": ["d", "e"]}])
    assert "Steps that fail: 2 of 3" in page.inner_text("#verdict")
    inequality, result = (line.inner_text() for line in page.locator(".frame:visible .fails").all())
    assert "FAILS for" in inequality and "b" in inequality and "The step FAILS" in result
    red = page.locator(".frame:visible text[fill='#b42318']").all_text_contents()
    assert "b" in red and "a" not in red and not any("β" in text for text in red)
    assert ["<" in cell for cell in page.locator("#failure .fails").all_inner_texts()] == [
        True,
        False,
    ]


def test_every_flow_is_named_and_stands_on_its_edge(opened):
    arrivals = [["v0"], [f"v{i}" for i in range(11)], [f"w{i}" for i in range(40)]]
    page = opened(arrivals, "--algorithm", "water-level", "--explain", 2)
    assert "10 of 11" in page.inner_text("tbody")
    for names, amount, drawn in (arrivals[1][1:], "0.1", 10), (arrivals[2], "0.025", 24):
        frame = page.locator(".frame:visible")
        flows = frame.locator("dt:text-is('Flows') + dd").inner_text()
        assert set(names) <= set(re.findall(r"[vw]\d+", flows))
        assert frame.locator("text[paint-order]").all_text_contents() == [amount] * drawn
        page.keyboard.press("ArrowRight")
    assert "16 more get a flow" in frame.locator("svg title").text_content()


@pytest.mark.parametrize(("screen", "least"), [(360, 11.5), (1920, 20)])
def test_the_picture_fills_its_room(opened, screen, least):
    page = opened(oracle.words("ab cd bd de ab"))
    page.set_viewport_size({"width": screen, "height": 1080})
    pixels = "svg => svg.getScreenCTM().a * parseFloat(getComputedStyle(svg).fontSize)"
    assert page.locator(".frame:visible svg").evaluate(pixels) >= least
    inside = "svg => svg.getBBox().x + svg.getBBox().width <= svg.viewBox.baseVal.width"
    for _ in range(5):
        assert page.locator(".frame:visible svg").evaluate(inside)
        page.keyboard.press("ArrowRight")
    verdict, totals = (page.locator(part).bounding_box() for part in ("#verdict", "#totals"))
    assert (totals["x"] > verdict["x"] + verdict["width"]) == (screen == 1920)
    assert "OPT = 5" in page.inner_text("#totals")


def test_p_and_d_both_show_where_they_coincide(opened):
    page = opened(oracle.path(9), "--algorithm", "water-level")
    primal, dual, _ = (line.get_attribute("points") for line in page.locator("polyline").all())
    assert primal == dual
    chart = Image.open(io.BytesIO(page.locator(".chart").first.screenshot())).convert("RGB")
    colours = chart.getcolors(1 << 20)
    blue = sum(count for count, (red, _, blue) in colours if blue > red + 40)
    orange = sum(count for count, (red, _, blue) in colours if red > blue + 100)
    assert min(blue, orange) > 500


def test_the_largest_page_is_under_two_megabytes(cli, write, tmp_path):
    names = ["<&" * 400 + str(i) for i in range(400)]
    chain = [(names[i - i // 70], names[i + 1]) for i in range(399)]
    trace = write(json.dumps([*chain[:100], *chain[:299]]))
    assert cli("audit", trace, "--report", tmp_path / "page.html", "--explain", 390).code == 0
    assert 1_000_000 < (tmp_path / "page.html").stat().st_size < 2_000_000


def test_the_page_does_not_grow_with_the_trace(cli, write, tmp_path):
    sizes = []
    for arrivals in 7000, 112_000:
        trace = write("".join(f"{i} {i + 1}\n" for i in range(arrivals)))
        assert cli("audit", trace, "--report", tmp_path / "page.html").code == 0
        sizes.append((tmp_path / "page.html").stat().st_size)
    assert sizes[1] < 1.1 * sizes[0] < 2_000_000


@pytest.mark.parametrize("ratio", ["1e1500", "1e-1500"])
def test_the_page_of_a_wild_ratio(cli, write, tmp_path, ratio):
    ran = cli("audit", write("a b\n"), "--ratio", ratio, "--report", tmp_path / "page.html")
    assert ran.code == ("-" not in ratio)
    assert (tmp_path / "page.html").read_text().count('<svg class="chart"') == 2


def test_the_series_ends_at_the_totals():
    series, arrivals = Series(), [(i % 3001, i * i % 2999) for i in range(9001)]
    result = watched(arrivals, series.watch)
    last = series.points[-1]
    assert (last.step, last.optimum) == (9001, result.optimum)
    assert (last.primal, last.dual) == pytest.approx((float(result.primal), float(result.dual)))
