// The comparisons as an SVG: a panel of bars for each, on its own linear scale from zero.
import { units } from './format.js';

const panelWidth = 450;
const labelWidth = 160;
const longestBar = 205;
const lineHeight = 21;
const margin = 20;
const colours = { own: '#0b63c5', peer: '#b4bcc6', text: '#1f2328', note: '#59636e' };

const escaped = (text) => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;');
const text = (x, y, words, style = '') => `<text x="${x}" y="${y}" ${style}>${escaped(words)}</text>`;
const heightOf = ({ figures }) => 44 + lineHeight * Object.keys(figures).length;

function panel({ chart, figures, unit }, left, top) {
  const bars = Object.entries(figures).sort((a, b) => a[1] - b[1]);
  const lines = bars.flatMap(([name, figure], line) => {
    const [x, y] = [left + labelWidth, top + 24 + lineHeight * line];
    const width = Math.max(1.5, Math.round((10 * longestBar * figure) / bars.at(-1)[1]) / 10);
    const own = name === 'Ratebook';
    const style = own ? `font-weight="bold" fill="${colours.own}"` : '';
    return [
      text(x - 8, y + 12, name, `text-anchor="end" ${style}`),
      `<rect x="${x}" y="${y}" width="${width}" height="15" fill="${own ? colours.own : colours.peer}"/>`,
      text(x + Math.round(width) + 6, y + 12, units[unit](figure), style),
    ];
  });
  return [text(left, top + 14, chart, 'font-size="13" font-weight="bold"'), ...lines];
}

/** A chart carries its panels as data, so that it can be drawn again when only some of them are measured. */
export const panelsIn = (svg) => JSON.parse(/<metadata><!\[CDATA\[(.*)\]\]><\/metadata>/.exec(svg)[1]);

export function chartOf(panels) {
  const parts = [];
  let top = margin;
  for (let first = 0; first < panels.length; first += 2) {
    const pair = panels.slice(first, first + 2);
    parts.push(...pair.flatMap((one, column) => panel(one, margin + column * panelWidth, top)));
    top += Math.max(...pair.map(heightOf));
  }
  const note =
    'Shorter is better. Each panel has its own linear scale. 487,200 prices unless a title says otherwise.';
  const [width, height] = [2 * (margin + panelWidth), top + margin + 4];
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" role="img"`,
    `  font-family="Helvetica, Arial, sans-serif" font-size="12" fill="${colours.text}">`,
    '<title>Ratebook beside its peers</title>',
    `<metadata><![CDATA[${JSON.stringify(panels)}]]></metadata>`,
    `<rect width="${width}" height="${height}" fill="#fff"/>`,
    ...parts,
    text(margin, top + 6, note, `fill="${colours.note}"`),
    '</svg>\n',
  ].join('\n');
}
