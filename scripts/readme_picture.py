"""Draw the README's picture from the report's own figures: python scripts/readme_picture.py"""

import io
from pathlib import Path

from PIL import Image

from finwatt.studies import optimize

PICTURE = Path(__file__).parents[1] / "docs" / "rankine.png"
PLOTS = ("flowsheet", "condenser.tubes", "sensitivities")
HEIGHT, GAP = 480, 30


def image(figure):
    stream = io.BytesIO()
    figure.savefig(stream, dpi=HEIGHT / figure.get_figheight())
    return Image.open(stream)


if __name__ == "__main__":
    plots = optimize("rankine").plots
    panels = [image(plots[name]) for name in PLOTS]
    sheet = Image.new("RGB", (sum(panel.width + GAP for panel in panels) - GAP, HEIGHT), "white")
    left = 0
    for panel in panels:
        sheet.paste(panel, (left, 0))
        left += panel.width + GAP
    sheet.quantize(128, dither=Image.Dither.NONE).save(PICTURE, optimize=True)
