import base64
import json
import re
from urllib.parse import unquote

import pytest

from tests.server.support import ELLIPTIC, KAMKE_537


def in_order(text, *pieces):
    return re.search(".*".join(map(re.escape, pieces)), text, re.DOTALL)


def test_the_solution_and_the_parametrization_come_first(editor):
    text = editor.open(KAMKE_537.replace("y'", "‸y'", 1)).hover()
    assert text.startswith("**General solution**")
    assert in_order(
        text,
        *("verified exactly", "`y = ", "**Parametrization**", "**Singular solution"),
        *("Genus 0, degree 3 in y and 3 in y'", "singular point of multiplicity 2"),
        *("Associated equation", "**Read as**", "unknown y(x)"),
    )


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (ELLIPTIC, "No strong rational general solution"),
        ("y'^2 = x^2", "Curve 2 of 2"),
        ("x dx + y dy = 0", "y*y'"),
        ("y y'' = 2y'^2", "Hypersurface"),
        ("family y = c x^2", "Equation of the family"),
        ("parameter a\ny' = ‸a", "a: a generic parameter, declared on line 1"),
        ("y' = ‸b", "not declared"),
        ("let p = x + 1\ny' = ‸p", "let p = x + 1"),
        ("‸unknown y(x)", "unknown"),
        ("y' = 2x\n  solution ‸y = x^2 + c", "general solution, verified exactly"),
        ("y = x y' + y'^2\n  solution ‸y = -x^2/4", "Singular solution"),
        ("y' = 2x\n  solution ‸y = x^2 + 5x", "Residual: `5`"),
        ("y' = 2x\n  initial ‸y(0) = 3", "initial value problem"),
    ],
)
def test_what_a_hover_says(editor, text, words):
    editor.configure(find="rational")
    assert words in editor.open(text).hover()


@pytest.mark.parametrize("text", ["y' = 1 # a ‸note", "y' = 1\n\n‸\n", "y' = 1 ‸+* 2"])
def test_no_hover_here(editor, text):
    assert editor.open(text).hover() is None


def test_typeset_in_the_colour_of_the_theme(editor):
    file, pictures = editor.open("y' = 2x"), []
    for theme in "dark", "light":
        editor.configure(typeset=True, theme=theme)
        found = editor.until(lambda: re.search(r"svg\+xml;base64,([^)]+)\)", file.hover()))
        pictures.append(base64.b64decode(found[1]))
    assert all(b"<svg" in picture for picture in pictures)
    assert pictures[0] != pictures[1]


def test_a_large_answer_is_cut_with_a_way_to_the_whole(editor):
    file = editor.open("y' = " + " + ".join(f"{n * n + 1}x^{n}" for n in range(1, 90)))
    assert in_order(file.hover(), "…`", "aode solve")
    editor.configure(panel=True)
    assert "[Show all of it in the panel](command:aode.showPanel?" in file.hover()
    assert len(file.hover()) < 5000


def test_text_from_the_file_stays_text(editor):
    text = editor.open("let ‸p = (x + # [run](command:x) <b>\n  1)\ny' = p").hover()
    assert r"\[run\](command:x) \<b\>" in text


def test_an_initial_value_problem_comes_before_the_family(editor):
    text = editor.open("y' = 2x\n  initial y(0) = 3").hover()
    assert in_order(text, "initial value problem**", "**General solution**", "**Parametrization**")


@pytest.mark.parametrize("folder", ["file:///my%20work/", "file:///c%3A/100%25%20(new)/"])
def test_links_name_the_file_however_often_they_are_decoded(editor, folder):
    editor.configure(panel=True)
    file = editor.open("y' = 2x", folder=folder)
    query = re.search(r"\(command:aode.showPanel\?([^)]*)\)", file.hover())[1]
    assert json.loads(unquote(query))[0] == json.loads(unquote(unquote(query)))[0] == file.uri


def test_the_pieces_of_a_solution_stand_together_with_their_intervals(editor):
    text = editor.open("‸y' = sqrt(1 - y^2), y(0) = 0").hover()
    pieces = "`y = -1`", "-pi/2", "`y = sin(x)`", "`y = 1`", "**General solution**"
    assert in_order(text, *pieces)
