"""Names that are markup in some format, and a reader for HTML."""

from html.parser import HTMLParser

ODD_NAMES = (
    "<script>alert(1)</script>",
    '"><img src=x onerror=y>',
    r"\undefined{a} % & # _ ^ ~",
    r"$\frac{$",
    "=1+1",
    "@SUM(A1);-2",
    "[a](b) | *c* `d`",
    "Größe δ 中",
)


class Document(HTMLParser):
    """Its elements and its text. Every element must be closed in order."""

    def __init__(self, source):
        super().__init__()
        self.elements, self.text, self._open = [], "", []
        self.feed(source)
        self.close()
        assert self._open == []

    def handle_starttag(self, tag, attributes):
        self.elements.append((tag, dict(attributes)))
        if tag != "meta":
            self._open.append(tag)

    def handle_endtag(self, tag):
        assert self._open.pop() == tag

    def handle_data(self, data):
        self.text += data

    def all(self, tag):
        return [attributes for name, attributes in self.elements if name == tag]

    @property
    def inert(self):
        """Whether nothing in it runs or is loaded."""
        return not any(
            tag in ("script", "img", "link", "iframe") or any(key.startswith(("on", "src")) for key in keys)
            for tag, keys in self.elements
        )
