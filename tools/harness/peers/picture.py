"""Draws the ratios of bench.py's table as SVG: python3 picture.py < table.md > ratios.svg"""

from __future__ import annotations

import math
import sys
from html import escape

LEFT, DECADE, ROW = 190, 150, 24


def main() -> None:
    table = [[cell.strip() for cell in line.split("|")[1:-1]] for line in sys.stdin if line.startswith("|")]
    rows = [(cells[0], cells[-1]) for cells in table if len(cells) == 5 and cells[1].endswith(" s")]
    height = ROW * len(rows)
    font = 'font-family="sans-serif" font-size="13"'
    print(f'<svg xmlns="http://www.w3.org/2000/svg" width="720" height="{height + 56}" {font}>')
    print('<rect width="100%" height="100%" fill="white"/>')
    for power in range(4):
        x = LEFT + power * DECADE
        print(f'<path d="M{x} 6v{height}" stroke="#ccc"/>')
        print(f'<text x="{x}" y="{height + 22}" text-anchor="middle">{10**power}</text>')
    for index, (name, ratio) in enumerate(rows):
        length, y = DECADE * math.log10(float(ratio.lstrip("> "))), 10 + ROW * index
        print(f'<text x="{LEFT - 8}" y="{y + 12}" text-anchor="end">{escape(name)}</text>')
        print(f'<path d="M{LEFT} {y}h{length:.1f}v16H{LEFT}z" fill="#2a6f97"/>')
        print(f'<text x="{LEFT + max(length, 0) + 5:.1f}" y="{y + 12}">{escape(ratio)}</text>')
    print(f'<text x="{LEFT}" y="{height + 44}">time of the fastest peer over that of ellone</text></svg>')


if __name__ == "__main__":
    main()
