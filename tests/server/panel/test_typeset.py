import base64
import re
from xml.etree import ElementTree

from aode_server.panel.typeset import LINE_WIDTH, svg_markdown


def image(latex, dark=False):
    found = re.fullmatch(r"!\[\w+\]\(data:image/svg\+xml;base64,(.+)\)", svg_markdown(latex, dark))
    return ElementTree.fromstring(base64.b64decode(found[1]))


def inks(root):
    return {part.get(key) for part in root.iter() for key in ("fill", "stroke")} - {None, "none"}


def test_every_stroke_contrasts_with_the_theme():
    latex = r"y = \frac{\sqrt{x + 1}}{c}"
    (on_dark,), (on_light,) = inks(image(latex, dark=True)), inks(image(latex, dark=False))
    assert int(on_dark[1:3], 16) > 200
    assert int(on_light[1:3], 16) < 50


def test_a_long_sum_is_broken_into_lines_that_fit_a_hover():
    terms = (rf"{n} x^{{{n}}} \left(c - \frac{{1}}{{x + {n}}}\right)" for n in range(2, 12))
    long, short = image("y = " + " + ".join(terms)), image(r"y = \frac{1}{x}")
    assert float(long.get("width")) <= LINE_WIDTH + 10
    assert float(long.get("height")) > 2 * float(short.get("height"))


def test_a_wide_fraction_is_broken_too():
    numerator = " + ".join(rf"{n} x^{{{n}}}" for n in range(2, 22))
    wide = image(rf"y = \frac{{c \left({numerator}\right)}}{{x + c}}")
    assert float(wide.get("width")) <= LINE_WIDTH + 10
