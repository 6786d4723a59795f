export interface Point {
  readonly label: string;
  readonly series: string;
  readonly x: number;
  readonly y: number;
}

const [LEFT, RIGHT, TOP, BOTTOM] = [60, 620, 20, 330];
const COLOURS = ['#0072b2', '#d55e00'];

/** An SVG with a logarithmic x axis, a linear y axis from zero, and every point named. */
export function scatterPlot(points: Point[], xTitle: string, yTitle: string) {
  const powers = points.map(({ x }) => Math.log10(x));
  const [low, high] = [Math.floor(Math.min(...powers)), Math.ceil(Math.max(...powers))];
  const ceiling = 20 * Math.ceil(Math.max(...points.map(({ y }) => y)) / 20 + 0.2);
  const across = (x: number) =>
    Math.round(LEFT + ((RIGHT - LEFT) * (Math.log10(x) - low)) / (high - low));
  const up = (y: number) => Math.round(BOTTOM - ((BOTTOM - TOP) * y) / ceiling);
  const text = (x: number, y: number, words: string | number, more = 'text-anchor="middle"') =>
    `<text x="${x}" y="${y}" ${more}>${words}</text>`;
  const parts = ['<rect width="640" height="380" fill="white"/>'];
  for (let power = low; power <= high; power++) {
    const x = across(10 ** power);
    parts.push(
      `<path d="M${x} ${TOP}V${BOTTOM}" stroke="#ddd"/>`,
      text(x, BOTTOM + 18, Number(`1e${power}`)),
    );
  }
  for (let y = 0; y <= ceiling; y += 20) {
    parts.push(
      `<path d="M${LEFT} ${up(y)}H${RIGHT}" stroke="#ddd"/>`,
      text(LEFT - 8, up(y) + 4, y, 'text-anchor="end"'),
    );
  }
  [...Map.groupBy(points, ({ series }) => series)].forEach(([series, own], at) => {
    const line = own.map(({ x, y }) => `${across(x)},${up(y)}`).join(' ');
    parts.push(
      `<g fill="${COLOURS[at]}"><polyline points="${line}" fill="none" stroke="${COLOURS[at]}"/>`,
    );
    for (const { label, x, y } of own)
      parts.push(
        `<circle cx="${across(x)}" cy="${up(y)}" r="4"/>`,
        text(across(x), up(y) + (at ? 20 : -10), label),
      );
    parts.push(text(RIGHT - 10, TOP + 20 * (at + 1), `● ${series}`, 'text-anchor="end"'), '</g>');
  });
  parts.push(
    text((LEFT + RIGHT) / 2, BOTTOM + 40, xTitle),
    text(-(TOP + BOTTOM) / 2, 18, yTitle, 'text-anchor="middle" transform="rotate(-90)"'),
  );
  return `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 640 380" font-family="sans-serif" font-size="13">\n${parts.join('\n')}\n</svg>\n`;
}
