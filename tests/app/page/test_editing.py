import json

from playwright.sync_api import expect

from tests.support.pair import PAIR


def test_an_edit_is_solved_survives_a_reload_and_can_be_undone(planner, page):
    planner.open(PAIR)
    planner.type("Duration of Dig", "1, 3")
    # 3 + 4s = 8 - 4s
    planner.sees_levels("63%", "63%")
    page.reload()
    planner.sees_finish("5.5")
    planner.type("After of Pour", "")
    planner.sees_levels("100%", "100%")
    planner.press("Undo")
    planner.sees_finish("5.5")
    expect(planner.cell("After of Pour")).to_have_value("dig")


def test_an_error_shows_at_its_cell_until_it_is_mended(planner, page):
    planner.open(PAIR)
    planner.type("After of Pour", "digg")
    cell = planner.cell("After of Pour")
    expect(cell).to_have_attribute("aria-invalid", "true")
    expect(page.locator(".fault:visible")).to_contain_text("Did you mean 'dig'?")
    page.reload()
    planner.press("After of Pour")
    expect(cell).to_be_focused()
    planner.type("After of Pour", "dig")
    expect(page.locator(".notice")).to_have_count(0)
    planner.sees_finish("6")


def test_a_late_reply_is_discarded(planner, page):
    planner.open(PAIR)
    # Holds the next reply back, whether or not its request is aborted.
    page.evaluate("""() => {
      const send = fetch;
      window.fetch = async (url, options) => {
        window.fetch = send;
        const held = new Promise((resolve) => { window.release = resolve; });
        const reply = await (await send(url, { ...options, signal: null })).json();
        await held;
        window.fetch = (...request) => { window.followed = true; return send(...request); };
        return { ok: true, json: async () => reply };
      };
    }""")
    planner.type("Duration of Dig", "1")
    planner.type("Duration of Dig", "6")
    planner.sees_finish("8")
    planner.settle()
    page.evaluate("() => { release(); return new Promise((done) => setTimeout(done, 300)); }")
    assert not page.evaluate("window.followed")
    planner.sees_finish("8")


def test_links_can_be_added_and_follow_a_new_id(planner, page):
    planner.open({"tasks": [{"id": "a", "duration": 5}, {"id": "b", "duration": 4}]})
    planner.press("Edit the plan")
    page.get_by_label("Links", exact=True).check()
    planner.press("Add a link")
    for column, text in {"From": "a", "To": "b", "Type": "ss", "Lag": "3"}.items():
        planner.type(f"{column} of link 1", text)
    planner.sees_finish("7")
    page.get_by_label("Tasks", exact=True).check()
    planner.type("Id of a", "one, two")
    planner.type("After of b", '"one, two"')
    planner.sees_finish("9")
    assert json.loads(planner.download("Project")[1])["links"][0]["from"] == "one, two"
    planner.press("Remove task 1")
    planner.sees_finish("4")


def test_an_id_that_is_in_use_is_refused(planner):
    planner.open(PAIR)
    planner.type("Id of Dig", "pour")
    expect(planner.cell("Id of Dig")).to_have_js_property("validationMessage", "That id is in use.")
    assert json.loads(planner.download("Project")[1])["tasks"] == PAIR["tasks"]


def test_the_controls_set_dates_flexibility_and_whole_days(planner, page):
    planner.open({"tasks": [{"id": "dig", "duration": 10}]})
    page.fill("#start", "2027-01-04")
    planner.sees_finish("15 Jan 2027")
    page.get_by_label("Ideal finish").fill("2027-01-12")
    planner.sees(".conflict h3", "3 days short")
    page.get_by_label("Latest finish").fill("2027-01-15")
    page.get_by_label("Flexibility").fill("40")
    page.keyboard.press("Tab")
    # 6 + 4s = 10 - 3s; in whole days, 8 gives the duration 1/2 and the due date 2/3.
    planner.sees_levels("57%")
    page.get_by_label("Whole days").check()
    planner.sees_levels("50%")
    planner.sees_finish("13 Jan 2027")


def test_a_plan_that_the_browser_will_not_store_is_warned_of(planner, page):
    page.evaluate("() => { Storage.prototype.setItem = () => { throw new Error('full'); }; }")
    planner.open(PAIR)
    planner.sees("#notices", "a reload loses it")
