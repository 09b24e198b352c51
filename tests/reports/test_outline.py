from collections import defaultdict

from laguerre_lab.harness import study
from laguerre_lab.harness.commands.report import run_tables
from laguerre_lab.reports.figures.looks import Looks
from laguerre_lab.reports.figures.style import Style
from laguerre_lab.reports.outline import compose


def test_an_algorithm_has_one_look_in_every_figure_and_no_figure_has_a_title():
    def mine(alpha, x):
        before, value, k = 0, 1 + 0 * x, 0
        while True:
            yield value
            before, value = (
                value,
                ((2 * k + 1 + alpha - x) * value - (k + alpha) * before) / (k + 1),
            )
            k += 1

    run = study("standard", mine, "modified", n=[10, 40, 200], alpha=0, x=[1e-4, 0.01, 0.1])
    style, looks = Style(Looks(["standard", "mine", "modified"])), defaultdict(list)
    for picture in compose(run_tables(run)).pictures():
        figure = picture.draw(style)
        assert figure.get_suptitle() == ""
        assert len(figure.axes) > 1 or figure.axes[0].get_title() == ""
        for line in (line for axes in figure.axes for line in axes.lines):
            looks[line.get_label().partition(":")[0]].append((line.get_color(), line.get_marker()))
    seen = [looks[name] for name in ("standard", "mine", "modified")]
    assert min(map(len, seen)) >= 5
    assert [len(set(each)) for each in seen] == [1, 1, 1]
    assert len({each[0][0] for each in seen}) == 3
