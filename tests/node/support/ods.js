import { zip } from './workbook.js';

const escaped = (text) => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('"', '&quot;');

/** A cell with these attributes, and what it shows. */
export const cell = (attributes, shown) => ({
  xml: `<table:table-cell ${attributes}>${shown === undefined ? '' : `<text:p>${shown}</text:p>`}</table:table-cell>`,
});

function cellXml(value) {
  if (value === null) return '<table:table-cell/>';
  if (typeof value === 'string') return cell('office:value-type="string"', escaped(value)).xml;
  return value.xml ?? cell(`office:value-type="float" office:value="${value}"`, value).xml;
}

/** A row of cells: text, numbers, null or `{ xml }`. */
export const row = (cells, attributes = '') =>
  `<table:table-row ${attributes}>${cells.map(cellXml).join('')}</table:table-row>`;

/** The content of `{ sheetName: rows | { rows, hidden } }`, where a row is its cells or any XML. */
export function odsContent(sheets, styles = '') {
  const tables = Object.entries(sheets).map(([name, sheet]) => {
    const { rows, hidden } = Array.isArray(sheet) ? { rows: sheet } : sheet;
    const body = rows.map((cells) => (Array.isArray(cells) ? row(cells) : cells)).join('');
    return `<table:table table:name="${escaped(name)}"${hidden ? ' table:style-name="hidden"' : ''}>${body}</table:table>`;
  });
  const hiding =
    '<style:style style:name="hidden" style:family="table"><style:table-properties table:display="false"/></style:style>';
  return (
    `<office:document-content><office:automatic-styles>${hiding}${styles}</office:automatic-styles>` +
    `<office:body><office:spreadsheet>${tables.join('')}</office:spreadsheet></office:body></office:document-content>`
  );
}

/** An .ods file with this content. */
export const odsFile = (content, parts = {}) =>
  zip({ mimetype: 'application/vnd.oasis.opendocument.spreadsheet', 'content.xml': content, ...parts });

export const ods = (sheets, styles) => odsFile(odsContent(sheets, styles));
