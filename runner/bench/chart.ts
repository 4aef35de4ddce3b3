import type { Measured } from "./part.ts";
import { figureText, type Row, ratioText } from "./row.ts";

const WIDTH = 640;
const TOP = 68;
const ROW_HEIGHT = 46;
const BARS = { left: 190, longest: 270, height: 15 };
const INK = { ours: "#0969da", peer: "#8c959f", dim: "#57606a" };

/** Text that stays text in SVG and in Markdown's HTML. */
export function escaped(text: string): string {
  return text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");
}

/** A pair of bars for each row. It has its own background, so it reads on a light or a dark page. */
export function chartSvg(title: string, { against, rows }: Measured): string {
  const height = TOP + ROW_HEIGHT * rows.length + 4;
  const story = rows.map((row) => `${row.label}: ${ratioText(row)}`).join("; ");
  const swatch = (x: number, fill: string, name: string): string =>
    `<rect x="${x}" y="41" width="12" height="12" fill="${fill}"/>${small(x + 18, 52, name)}`;
  const shapes = [
    `<title>${escaped(`${title}. The ratios are ${story}.`)}</title>`,
    `<rect x="0.5" y="0.5" width="${WIDTH - 1}" height="${height - 1}" rx="8" fill="#f6f8fa" stroke="#d0d7de"/>`,
    `<text x="20" y="28" font-weight="bold">${escaped(title)}</text>`,
    swatch(BARS.left, INK.ours, "ours"),
    swatch(BARS.left + 70, INK.peer, against),
    small(WIDTH - 20, 52, "ratio", ' text-anchor="end"'),
    ...rows.flatMap((row, index) => rowShapes(row, TOP + ROW_HEIGHT * index)),
  ];
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${height}" width="${WIDTH}" role="img" font-family="system-ui, sans-serif" font-size="14" fill="#1f2328">`,
    ...shapes.map((shape) => `  ${shape}`),
    "</svg>\n",
  ].join("\n");
}

/** Each row has a scale of its own, which starts at zero. */
function rowShapes(row: Row, top: number): string[] {
  const { label, unit, ours, peer } = row;
  const lengthOf = (value: number): number =>
    Math.max(1, Math.round((BARS.longest * value) / Math.max(ours, peer)) || 0);
  const bar = (value: number, y: number, fill: string): string =>
    `<rect x="${BARS.left}" y="${y}" width="${lengthOf(value)}" height="${BARS.height}" fill="${fill}"/>` +
    small(BARS.left + BARS.longest + 10, y + 12, figureText(value, unit));
  const right = `x="${WIDTH - 20}" text-anchor="end"`;
  return [
    `<text x="20" y="${top + 13}">${escaped(label)}</text>`,
    small(20, top + 29, unit === "/s" ? "more is better" : "less is better"),
    bar(ours, top, INK.ours),
    bar(peer, top + BARS.height + 3, INK.peer),
    `<text ${right} y="${top + 13}" font-weight="bold">${ratioText(row)}</text>`,
  ];
}

function small(x: number, y: number, text: string, more = ""): string {
  return `<text x="${x}" y="${y}" font-size="12" fill="${INK.dim}"${more}>${escaped(text)}</text>`;
}
