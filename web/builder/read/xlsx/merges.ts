import { type Merge, Merges } from '../workbook/merges.js';

/** The position, from 0, of the column in a reference such as `AB12`. */
export function columnOf(reference: string): number {
  let column = 0;
  for (let at = 0; reference.charCodeAt(at) >= 65; at++)
    column = column * 26 + (reference.charCodeAt(at) & 31);
  return column - 1;
}

/** A sheet lists its merges after its cells, so they take a quick pass of their own. */
export async function readMerges(sheet: AsyncIterable<string>): Promise<Merges> {
  const merges: Merge[] = [];
  let tail = '';
  for await (const piece of sheet) {
    const text = tail + piece;
    const end = text.lastIndexOf('>') + 1;
    tail = text.slice(end).slice(-200);
    if (!text.includes('mergeCell')) continue;
    const pattern = /<(?:\w+:)?mergeCell\s+ref=["']([A-Z]+)(\d+):([A-Z]+)(\d+)/g;
    for (const [, left = '', top, right = '', bottom] of text.slice(0, end).matchAll(pattern)) {
      merges.push({ top: Number(top), bottom: Number(bottom), left: columnOf(left), right: columnOf(right) });
    }
  }
  return new Merges(merges);
}
