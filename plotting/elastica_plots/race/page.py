"""A race as one HTML page that needs no other file and runs no script."""

import base64
import io
from collections.abc import Sequence

import jinja2
from matplotlib.figure import Figure

from .document import Document


def _embedded(content: bytes, kind: str) -> str:
    return f"data:image/{kind};base64,{base64.b64encode(content).decode()}"


def _svg_url(figure: Figure) -> str:
    content = io.BytesIO()
    figure.savefig(content, format="svg", metadata={"Date": None})
    return _embedded(content.getvalue(), "svg+xml")


def html_page(document: Document, beaten: Sequence[str], failures: Sequence[str]) -> str:
    templates = jinja2.Environment(
        loader=jinja2.PackageLoader("elastica_plots"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
    )
    templates.filters |= {"svg_url": _svg_url, "png_url": lambda png: _embedded(png, "png")}
    template = templates.get_template("race.html")
    return template.render(document=document, beaten=beaten, failures=failures)
