// The table as text, in the form that sheet.py describes, and the changes to its shape.

export const HEADING_ROW = -1;

export const width = (sheet) => sheet.rows[0].length;
export const height = (sheet) => sheet.rows.length;
export const layerCount = (sheet) => (sheet.layerSize ? (height(sheet) - 1) / sheet.layerSize : 1);
export const rowsPerLayer = (sheet) => sheet.layerSize || height(sheet) - 1;
export const layerOf = (sheet, row) => Math.floor((row - 1) / rowsPerLayer(sheet));
export const rowInLayer = (sheet, row) => (row - 1) % rowsPerLayer(sheet);

// Layers share their row labels, and a layer's rows share its name. Each is stored once.
export function storedAt(sheet, row, column) {
  if (!sheet.layerSize || row < 1 || column > 1) return [row, column];
  return column ? [rowInLayer(sheet, row) + 1, 1] : [row - rowInLayer(sheet, row), 0];
}

export function textAt(sheet, row, column) {
  if (row === HEADING_ROW) return sheet.heading;
  const [storedRow, storedColumn] = storedAt(sheet, row, column);
  return sheet.rows[storedRow]?.[storedColumn];
}

export function withText(sheet, row, column, text) {
  if (row === HEADING_ROW) return { ...sheet, heading: text };
  if (sheet.rows[row]?.[column] === undefined) return sheet;
  const line = sheet.rows[row].map((old, at) => (at === column ? text : old));
  return { ...sheet, rows: spliced(sheet.rows, row, 1, line) };
}

export function withRow(sheet, position) {
  const labels = sheet.rows.slice(1, position + 1).map((line) => line[sheet.levels - 1]);
  const added = sheet.rows[0].map(() => "");
  if (position === rowsPerLayer(sheet)) added[sheet.levels - 1] = nextNumber(labels);
  return inEachLayer(sheet, (lines) => spliced(lines, position, 0, added));
}

export function withoutRow(sheet, position) {
  return inEachLayer(sheet, (lines) => spliced(lines, position, 1));
}

export function withColumn(sheet, column) {
  const label = column === width(sheet) ? nextNumber(sheet.rows[0].slice(sheet.levels)) : "";
  const rows = sheet.rows.map((line, row) => spliced(line, column, 0, row ? "" : label));
  return { ...sheet, rows };
}

export function withoutColumn(sheet, column) {
  return { ...sheet, rows: sheet.rows.map((line) => spliced(line, column, 1)) };
}

export function withLayer(sheet) {
  const rows = sheet.layerSize ? sheet.rows : sheet.rows.map((line) => ["", ...line]);
  const layerSize = rowsPerLayer(sheet);
  const added = rows.slice(1, layerSize + 1).map((line) => line.map(() => ""));
  return { ...sheet, levels: 2, layerSize, rows: [...rows, ...added] };
}

export function withoutLayer(sheet, layer) {
  const rows = spliced(spelledOut(sheet), 1 + layer * sheet.layerSize, sheet.layerSize);
  if (layerCount(sheet) > 2) return { ...sheet, rows };
  return { ...sheet, levels: 1, layerSize: 0, rows: rows.map((line) => line.slice(1)) };
}

// What is no count adds nothing, and is marked as soon as the server has seen it.
export function totals(sheet, lastColumn) {
  const zeros = (length) => new Array(length).fill(0);
  const sums = { row: zeros(height(sheet)), column: zeros(width(sheet)), all: [0] };
  for (let row = 1; row < height(sheet); row++) {
    for (let column = sheet.levels; column <= lastColumn; column++) {
      const count = Number(sheet.rows[row][column]);
      if (!Number.isInteger(count) || count < 0) continue;
      sums.row[row] += count;
      sums.column[column] += count;
      sums.all[0] += count;
    }
  }
  return sums;
}

function inEachLayer(sheet, change) {
  const [headings, ...lines] = spelledOut(sheet);
  const size = rowsPerLayer(sheet);
  if (!sheet.layerSize) return { ...sheet, rows: [headings, ...change(lines)] };
  const layers = Array.from({ length: layerCount(sheet) }, (_, layer) =>
    change(lines.slice(layer * size, (layer + 1) * size)).map((line) =>
      spliced(line, 0, 1, lines[layer * size][0]),
    ),
  );
  return { ...sheet, layerSize: layers[0].length, rows: [headings, ...layers.flat()] };
}

function spelledOut(sheet) {
  return sheet.rows.map((line, row) => line.map((_, column) => textAt(sheet, row, column)));
}

// Labels that count up by one, such as a die's faces or years, count on.
function nextNumber(labels) {
  const [before, last] = labels.slice(-2).map((text) => (/^\d{1,9}$/.test(text) ? +text : NaN));
  return last - before === 1 && !labels.includes(`${last + 1}`) ? `${last + 1}` : "";
}

function spliced(list, at, removed, ...added) {
  return [...list.slice(0, at), ...added, ...list.slice(at + removed)];
}
