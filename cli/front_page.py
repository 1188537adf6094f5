"""The page of cards that a server opens on."""

import base64
import json
from dataclasses import dataclass
from html import escape
from pathlib import Path
from urllib.parse import quote


@dataclass(frozen=True)
class Card:
    """From a notebook's ``metadata.vegpattern``, which a user's own notebook need not have."""

    notebook: Path
    title: str
    line: str
    group: str
    order: int

    @classmethod
    def of(cls, notebook: Path) -> "Card":
        about = json.loads(notebook.read_text(encoding="utf-8")).get("metadata", {}).get("vegpattern", {})
        return cls(
            notebook,
            about.get("title", notebook.stem),
            about.get("line", ""),
            about.get("group", "Dashboards"),
            about.get("order", 0),
        )

    def html(self) -> str:
        picture = self.notebook.parent / "files" / f"{self.notebook.stem}.webp"
        image = (
            f'<img alt="" src="data:image/webp;base64,{base64.b64encode(picture.read_bytes()).decode()}">'
            if picture.is_file()
            else ""
        )
        link = f'<a href="voila/render/{quote(self.notebook.name)}">{escape(self.title)}</a>'
        return f'<div class="card">{image}<h3>{link}</h3><p>{escape(self.line)}</p></div>'


def front_page(notebooks: list[Path]) -> str:
    cards = sorted(map(Card.of, notebooks), key=lambda card: (card.order, card.title))
    sections = "".join(
        f"<h2>{escape(group)}</h2><div "
        f'class="cards">{"".join(card.html() for card in cards if card.group == group)}</div>'
        for group in dict.fromkeys(card.group for card in cards)
    )
    style = (Path(__file__).parent / "front_page.css").read_text(encoding="utf-8")
    return (
        '<!doctype html><html lang="en"><head><meta charset="utf-8"><title>vegpattern</title>'
        '<meta name="viewport" content="width=device-width, '
        f'initial-scale=1"><link rel="icon" href="data:,"><style>{style}</style>'
        "</head><body><header><h1>vegpattern</h1><p>Live spatial analysis of vegetation: stem maps, gaps, images and "
        f"inventories.</p></header><main>{sections}</main></body></html>"
    )
