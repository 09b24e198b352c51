"""Tables in; text, figures and HTML out."""

__all__: list[str] = []  # reports are drawn through `laguerre_lab.harness.report`
