from laguerre_lab.algorithms.registry import registered
from laguerre_lab.reports.figures.looks import Looks

BUILT_IN = [entry for entry in registered() if entry.built_in]


def test_a_built_in_looks_the_same_in_any_company_and_like_no_other():
    names = {entry.name for entry in BUILT_IN}
    crowded = Looks(["mine", *sorted(names)])
    assert all(Looks().of(name) == crowded.of(name) for name in names)
    assert len({crowded.of(name) for name in names}) == len(names)
    assert crowded.of("Algorithm 1") == crowded.of("adaptive")


def test_those_that_share_a_figure_share_neither_colour_nor_marker():
    for quantity in {entry.quantity for entry in BUILT_IN}:
        names = ["mine", "yours", *(e.name for e in BUILT_IN if e.quantity == quantity)]
        colours, markers, _ = zip(*map(Looks(names).of, names), strict=True)
        assert len(set(colours)) == len(set(markers)) == len(names)
