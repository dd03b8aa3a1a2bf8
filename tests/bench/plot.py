"""Draws docs/images/speed.svg from the ratios in the tables of docs/performance.md."""
from pathlib import Path

DOCS = Path(__file__).resolve().parents[2] / "docs"

# The start of a table's row, and the name of its bar.
BARS = {
    "`adapt`": "Adapting, beside MMG",
    "An embryo cell": "A fine volume, beside Gmsh HXT",
    "A label image": "Organelles from labels, beside CGAL",
    "Neuropil": "Tissue from labels, beside CGAL",
}
RATIO_COLUMN = 5
LEFT, TOP, ROW, UNIT, MARGIN = 310, 34, 28, 100, 50  # pixels; UNIT is the length of a ratio of 1


def main() -> None:
    rows = [line.split("|") for line in (DOCS / "performance.md").read_text().splitlines() if line.startswith("|")]
    ratios = {name: next(float(row[RATIO_COLUMN]) for row in rows if row[1].strip().startswith(start))
              for start, name in BARS.items()}
    width, height = LEFT + round(UNIT * max(ratios.values())) + MARGIN, TOP + ROW * len(ratios)
    parts = [f'<rect width="{width}" height="{height}" fill="white"/>',
             f'<path d="M{LEFT + UNIT} {TOP - 8}V{height}" stroke="#999"/>',
             f'<text x="{LEFT + UNIT}" y="18" text-anchor="middle">The peer\'s time</text>']
    for row, (name, ratio) in enumerate(ratios.items()):
        y, length = TOP + ROW * row, round(UNIT * ratio)
        colour = "#2a7ab0" if ratio <= 1 else "#d9822b"
        parts += [f'<text x="{LEFT - 8}" y="{y + 14}" text-anchor="end">{name}</text>',
                  f'<rect x="{LEFT}" y="{y}" width="{length}" height="20" fill="{colour}"/>',
                  f'<text x="{LEFT + max(length, UNIT) + 6}" y="{y + 14}">{ratio:g}×</text>']
    svg = (f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
           'font-family="sans-serif" font-size="13">')
    (DOCS / "images/speed.svg").write_text("\n".join([svg, *parts, "</svg>\n"]))


if __name__ == "__main__":
    main()
