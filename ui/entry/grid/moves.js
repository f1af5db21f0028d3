// Where a key leads from a cell. Each move gives [row, column], or null at the table's edge.

import { HEADING_ROW, height, rowInLayer, width } from "./sheet.js";

export const ARROWS = {
  ArrowUp: [-1, 0],
  ArrowDown: [1, 0],
  ArrowLeft: [0, -1],
  ArrowRight: [0, 1],
};

function isInput(sheet, form, row, column) {
  if (row === HEADING_ROW) return form.namesColumns && column === sheet.levels;
  if (row === 0) return column < sheet.levels || !form.fixedColumns;
  return column > 0 || !sheet.layerSize || rowInLayer(sheet, row) === 0;
}

function walk(sheet, form, start, next) {
  for (let [row, column] = next(start); ; [row, column] = next([row, column])) {
    if (row < HEADING_ROW || row >= height(sheet)) return null;
    if (column < 0 || column >= width(sheet)) return null;
    if (isInput(sheet, form, row, column)) return [row, column];
  }
}

export function byArrow(sheet, form, start, [down, right]) {
  const found = walk(sheet, form, start, ([row, column]) => [row + down, column + right]);
  const reachesHeading = down < 0 && start[0] === 0 && form.namesColumns;
  return found ?? (reachesHeading ? [HEADING_ROW, sheet.levels] : null);
}

export function inReadingOrder(sheet, form, start, step) {
  return walk(sheet, form, start, ([row, column]) => {
    const next = column + step;
    if (next < 0) return [row - 1, width(sheet) - 1];
    return next < width(sheet) ? [row, next] : [row + 1, 0];
  });
}

// Enter runs along the headings, then down the labels and down each column in turn.
export function byEnter(sheet, form, start) {
  return walk(sheet, form, start, ([row, column]) => {
    if (row === HEADING_ROW) return [0, sheet.levels];
    if (row === 0) return column + 1 < width(sheet) ? [0, column + 1] : [1, 0];
    return row + 1 < height(sheet) ? [row + 1, column] : [1, column + 1];
  });
}
