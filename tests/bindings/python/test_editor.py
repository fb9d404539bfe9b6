"""The tension editor, driven by the events that a window would send."""

import holdform
import matplotlib.pyplot as plt
import numpy as np
import pytest
from holdform.editor import Editor, main, read
from matplotlib.backend_bases import KeyEvent, MouseButton, MouseEvent

plt.switch_backend("Agg")

# Data 1 of Iqbal (1998), from its last level point.
X = np.array([8.0, 9, 11, 12, 14, 15])
Y = np.array([10, 10.5, 15, 50, 60, 85])


@pytest.fixture
def editor(tmp_path):
    editor = Editor(X, Y, output=tmp_path / "tensions.csv")
    editor.figure.canvas.draw()
    yield editor
    plt.close("all")


def mouse(editor, name, point, axes=None, **details):
    canvas = editor.figure.canvas
    x, y = (axes or editor.axes).transData.transform(point)
    canvas.callbacks.process(name, MouseEvent(name, canvas, x, y, **details))


def drag(editor, *path, axes=None):
    mouse(editor, "button_press_event", path[0], axes, button=MouseButton.LEFT)
    for point in path[1:]:
        mouse(editor, "motion_notify_event", point, axes, button=MouseButton.LEFT)
    mouse(editor, "button_release_event", path[-1], axes, button=MouseButton.LEFT)


def press(editor, *keys):
    canvas = editor.figure.canvas
    for key in keys:
        canvas.callbacks.process("key_press_event", KeyEvent("key_press_event", canvas, key))


def pixels(editor):
    editor.figure.canvas.draw()
    return np.array(editor.figure.canvas.buffer_rgba())


def test_a_click_picks_a_knot_without_moving_it(editor):
    drag(editor, (12.02, 50.3))
    assert editor.selected == 3
    drag(editor, (10, 60))
    assert editor.selected == 3
    assert np.array_equal([editor.x, editor.y], [X, Y])
    press(editor, "right")
    assert editor.selected == 4


def test_an_automatic_knot_shows_the_tension_of_the_thesis(editor):
    drag(editor, (14, 60))
    assert editor.current_tension() == pytest.approx(0.794, rel=0.012)  # Table 5.3
    assert editor.slider.valtext.get_text() == "0.794 (auto)"


def test_keys_wheel_and_slider_change_one_tension(editor):
    drag(editor, (14, 60))
    slopes = editor.audit.splines.slopes
    before = pixels(editor)
    press(editor, "up", "up", "up", "down")
    mouse(editor, "scroll_event", (10, 60), step=8)
    assert editor.tension[4] == pytest.approx(7.94, rel=0.012)
    assert editor.audit.splines.slopes[4] < slopes[4]
    assert np.array_equal(editor.audit.splines.slopes[:4], slopes[:4])
    assert not np.array_equal(pixels(editor), before)

    drag(editor, (0, 0.5), (1.5, 0.5), axes=editor.slider.ax)
    assert editor.tension[4] == pytest.approx(10**1.5, rel=0.02)
    press(editor, "a")
    assert np.isnan(editor.tension).all()
    assert np.array_equal(editor.audit.splines.slopes, slopes)


def test_an_end_takes_no_tension(editor):
    drag(editor, (8, 10))
    press(editor, "up")
    assert np.isnan(editor.tension).all()


def test_a_drag_moves_a_knot_between_its_neighbours_and_is_undone_whole(editor):
    drag(editor, (12, 50), (12.5, 45), (13, 40), (14.5, 30))
    assert (editor.x[3], editor.y[3]) == pytest.approx((13, 30), rel=0.01)
    assert editor.audit.splines([editor.x[3]]).item() == editor.y[3]
    mouse(editor, "motion_notify_event", (12, 70))
    assert editor.y[3] == pytest.approx(30, rel=0.01)
    press(editor, "u", "u")
    assert np.array_equal([editor.x, editor.y], [X, Y])


def test_the_audit_follows_the_tension():
    editor = Editor([0, 1, 2], [0, 17, 18], slopes="slop", as_published=True)
    assert "monotonicity 1" in editor.status.get_text()
    press(editor, *["up"] * 8)
    assert "monotonicity 0" in editor.status.get_text()


def test_saved_tensions_give_a_batch_the_curve_on_the_screen(editor):
    press(editor, "right", "up", "up", "w")
    assert "wrote" in editor.status.get_text()
    x, y, tension = read(editor.output)
    batch = holdform.fit(x, [y, 2 * y], family="cubic", slopes="cslope", tension=tension)
    assert np.array_equal(batch.slopes, np.outer([1, 2], editor.audit.splines.slopes))


def test_a_file_that_cannot_be_written_is_reported(editor):
    editor.output = editor.output.parent / "absent" / "tensions.csv"
    press(editor, "w")
    assert editor.status.get_text().startswith("cannot write")


@pytest.mark.filterwarnings("ignore:.*non-interactive")
def test_the_command_reads_a_curve_or_says_what_is_wrong(tmp_path, capsys):
    path = tmp_path / "curve.csv"
    path.write_text("# A pile.\ndepth,load\n2,9\n0,0\n1,1\n")
    assert main([str(path), "--slopes", "qslope"]).y.tolist() == [0, 1, 9]
    for text, rule, complaint in [
        ("0,0\n1,one\n", "slop", "line 2"),
        ("0,0\n1,1\n", "slop", "3 or more"),
        ("0,0\n1,1\n1,2\n", "slop", "repeated"),
        ("0,0\n1,1,-1\n2,3\n", "slop", "tension"),
        ("0,0\n1,1\n2,3\n", "pchip", "slop, cslope, qslope"),
    ]:
        path.write_text(text)
        with pytest.raises(SystemExit):
            main([str(path), "--slopes", rule])
        assert complaint in capsys.readouterr().err


def test_log_scales():
    editor = Editor(X, X**-9, log_x=True, log_y=True)
    editor.figure.canvas.draw()
    assert (editor.axes.get_xscale(), editor.axes.get_yscale()) == ("log", "log")
    x, y = editor._curve.get_data()
    np.testing.assert_allclose(y, x**-9)
    drag(editor, (9, 1.05 * 9.0**-9), (9, 1.05 * 15.0**-9))
    np.testing.assert_allclose(editor.y[1], 15.0**-9, rtol=0.03)
    plt.close("all")


def test_no_line_joins_the_sides_of_a_wrap():
    editor = Editor([0, 1, 2], [340, 355, 20], y_period=360)
    assert np.nanmax(abs(np.diff(editor._curve.get_ydata()))) < 2
    plt.close("all")
