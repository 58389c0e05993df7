"""The pages of routes and tours, in a real browser."""

import base64
import csv
import json
import re

import pytest
from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.common.actions.wheel_input import ScrollOrigin
from selenium.webdriver.common.by import By
from selenium.webdriver.support.wait import WebDriverWait
from support import ROOT, run_kempe

MARKUP = ["</script><img src=x>", "<script>document.title='x'</script>", "{{ 7*7 }}"]


def page_for(folder, command, source, *flags, text=None):
    outputs = ("-o", "a.html", "-o", "a.json")
    done = run_kempe(
        command, source, *flags, "--steps", 500, "--workers", 1, *outputs, cwd=folder, input=text
    )
    assert done.returncode == 0, done.stderr
    return (folder / "a.html").as_uri(), json.loads((folder / "a.json").read_text())


@pytest.fixture(scope="module")
def town(tmp_path_factory):
    flags = ("--depot", "yard", "--demand", "salt", "--capacity", 400)
    return page_for(tmp_path_factory.mktemp("town"), "route", ROOT / "examples" / "town.csv", *flags)


@pytest.fixture(autouse=True)
def nothing_is_loaded_and_nothing_fails(browser):
    browser.set_window_size(1100, 900)
    yield
    assert browser.execute_script("return performance.getEntriesByType('resource').length") == 0
    assert browser.get_log("browser") == []


def texts(browser, selector):
    script = "return [...document.querySelectorAll(arguments[0])].map((node) => node.textContent)"
    return browser.execute_script(script, selector)


def box(browser, selector):
    """Return a shape's left edge and width, once the map has come to rest."""
    WebDriverWait(browser, 10, 0.02).until(
        lambda _: not browser.execute_script("return document.querySelector('#map svg').style.transform")
    )
    script = "const box = document.querySelector(arguments[0]).getBBox(); return [box.x, box.width]"
    return browser.execute_script(script, f"#map {selector}")


def metres_a_pixel(browser):
    pixels = box(browser, ".scale")[1]
    number, unit = texts(browser, "#map .length")[0].split()
    return float(number) * {"m": 1, "km": 1000}[unit] / pixels


def printed_pages(browser):
    printed = browser.execute_cdp_cmd("Page.printToPDF", {"preferCSSPageSize": True})["data"]
    return len(re.findall(rb"/Type /Page\b", base64.b64decode(printed)))


def test_the_map_has_names_the_depot_and_a_true_scale(town, browser):
    browser.get(town[0])
    assert {"High Street", "South Row"} <= set(texts(browser, "#map .name"))
    assert texts(browser, "#map .end") == ["yard"]
    with (ROOT / "examples" / "town.csv").open() as stream:
        longitudes = [float(row[end]) for row in csv.DictReader(stream) for end in ("x1", "x2")]
    metres = (max(longitudes) - min(longitudes)) * 66_900  # A degree at 53 N.
    assert box(browser, ".streets")[1] * metres_a_pixel(browser) == pytest.approx(metres, rel=0.01)
    assert all(box(browser, f".journey .{kind}")[1] > 0 for kind in ("serve", "pass", "arrows"))


def test_buttons_keys_the_wheel_and_the_mouse_move_the_map(town, browser):
    browser.get(town[0])
    frame = browser.find_element(By.ID, "map")
    whole = metres_a_pixel(browser)
    left = box(browser, ".ends")[0]
    browser.find_element(By.ID, "zoom-in").click()
    assert metres_a_pixel(browser) == pytest.approx(whole / 2, rel=0.01)
    frame.send_keys("-", Keys.ARROW_LEFT)
    assert box(browser, ".ends")[0] == pytest.approx(left + 80, abs=1)
    ActionChains(browser, duration=20).drag_and_drop_by_offset(frame, -50, 0).perform()
    assert box(browser, ".ends")[0] == pytest.approx(left + 30, abs=1)
    ActionChains(browser).scroll_from_origin(ScrollOrigin.from_element(frame), 0, -250).perform()
    WebDriverWait(browser, 10, 0.05).until(lambda _: metres_a_pixel(browser) < 0.6 * whole)
    browser.find_element(By.ID, "zoom-fit").click()
    assert box(browser, ".ends")[0] == pytest.approx(left, abs=1)


def test_two_fingers_zoom_the_map(town, browser):
    browser.get(town[0])
    whole = metres_a_pixel(browser)
    for kind, places in (("touchStart", (350, 450)), ("touchMove", (300, 500)), ("touchEnd", ())):
        fingers = [{"x": x, "y": 300, "id": finger} for finger, x in enumerate(places)]
        browser.execute_cdp_cmd("Input.dispatchTouchEvent", {"type": kind, "touchPoints": fingers})
    assert metres_a_pixel(browser) == pytest.approx(whole / 2, rel=0.02)


def test_trips_are_switched_and_each_prints_on_a_page_with_its_map(town, browser):
    address, answer = town
    count = len(answer["trips"])
    browser.get(address)
    assert (len(texts(browser, "#map .journey")), printed_pages(browser)) == (count, 1 + count)
    assert len(texts(browser, ".small .journey")) == count
    browser.find_element(By.CSS_SELECTOR, "#switches input").click()
    assert (len(texts(browser, "#map .journey")), printed_pages(browser)) == (count - 1, count)
    browser.find_element(By.CSS_SELECTOR, "#switches li button").click()
    assert texts(browser, ".sheet:not([hidden]) h2") == ["Trip 1"]
    assert "2" in texts(browser, "#map .step")
    browser.find_element(By.ID, "none").click()
    assert texts(browser, "#map .journey") == []
    browser.find_element(By.ID, "all").click()
    browser.execute_script("window.print = () => {}")  # The test prints in place of the dialogue.
    browser.find_elements(By.CSS_SELECTOR, "button.print")[1].click()
    assert [printed_pages(browser), printed_pages(browser)] == [1, 1 + count]


def test_a_plane_is_drawn_and_markup_stays_text(tmp_path, browser):
    depot, name, skipped = MARKUP
    rows = f"from,to,cost,name,x1,y1,x2,y2\n{depot},b,5,{name},0,0,500,0\nc,d,5,{skipped},0,50,500,50\n"
    browser.get(page_for(tmp_path, "route", "-", "--depot", depot, "--skip-unreachable", text=rows)[0])
    assert {depot, name} <= set(texts(browser, "#map text")) & set(texts(browser, ".sheet td"))
    assert texts(browser, "#map .length")[0].endswith(" units")
    assert skipped in texts(browser, ".appendix td")
    assert box(browser, ".skipped")[1] > 0
    assert (browser.title, browser.find_elements(By.TAG_NAME, "img")) == ("Routes", [])


@pytest.mark.parametrize(
    ("command", "flags", "last"),
    [("route", ["--depot", "a"], ["", "arrive at a", "", "12"]), ("tour", [], ["", "a", "4", "12"])],
)
def test_without_coordinates_there_are_only_sheets(tmp_path, browser, command, flags, last):
    browser.get(page_for(tmp_path, command, "-", *flags, text="from,to,distance\na,b,4\nb,c,4\nc,a,4\n")[0])
    assert (texts(browser, ".map"), texts(browser, "tbody tr:last-child td")) == ([], last)


def test_a_tour_has_its_stops_in_order(tmp_path, browser):
    address, answer = page_for(tmp_path, "tour", ROOT / "examples" / "visits.csv")
    browser.get(address)
    stops = answer["solution"]
    assert texts(browser, "td:nth-child(2)") == [*stops, stops[0]]
    assert texts(browser, "td")[-1] == f"{answer['value']:.2f}"
    assert set(texts(browser, "#map .mark, #map .end")) == {
        f"{at} {stop}" for at, stop in enumerate(stops, 1)
    }
    assert printed_pages(browser) == 1


def test_a_path_across_the_date_line(tmp_path, browser):
    cities = "city,lat,lon\nwest,0,179\nmiddle,0,-179.5\neast,0,-179\n"
    browser.get(page_for(tmp_path, "tour", "-", "--start", "west", "--end", "east", text=cities)[0])
    assert texts(browser, "#map .end") == ["1 west", "3 east"]
    assert box(browser, ".serve")[1] * metres_a_pixel(browser) == pytest.approx(222_390, rel=0.01)


def test_a_tour_of_one_city(tmp_path, browser):
    browser.get(page_for(tmp_path, "tour", "-", text="city,x,y\nhome,1,2\n")[0])
    assert texts(browser, "td") == ["1", "home", "", "0"]
