// The source as a sheet. A range is chosen by dragging, or by pointing at two corners in turn.

function letters(number) {
  const last = String.fromCharCode(65 + ((number - 1) % 26));
  return number > 26 ? letters(Math.floor((number - 1) / 26)) + last : last;
}

function add(parent, tag, properties = {}) {
  return parent.appendChild(Object.assign(document.createElement(tag), properties));
}

function draw(frame, data) {
  const table = add(frame, "table");
  const head = add(add(table, "thead"), "tr");
  add(head, "td");
  data.columns.forEach((column, j) => {
    if (data.columnsLeftOut[j]) add(head, "th", { textContent: "…", scope: "col" });
    add(head, "th", { textContent: letters(column), scope: "col" });
  });
  const body = add(table, "tbody");
  data.rows.forEach((row, i) => {
    if (data.rowsLeftOut[i]) {
      const textContent = `${data.rowsLeftOut[i].toLocaleString("en")} more rows`;
      add(add(body, "tr"), "td", { textContent, colSpan: head.cells.length, className: "more" });
    }
    const line = add(body, "tr");
    add(line, "th", { textContent: row, scope: "row" });
    data.columns.forEach((column, j) => {
      if (data.columnsLeftOut[j]) add(line, "td", { className: "more" });
      const text = data.texts[i][j];
      const className = data.roles?.[i][j] ?? "";
      const cell = add(line, "td", { textContent: text, title: text, className });
      Object.assign(cell.dataset, { row, column, name: letters(column) + row });
    });
  });
}

function span(from, to) {
  const ends = (name) => [Number(from.dataset[name]), Number(to.dataset[name])].sort((a, b) => a - b);
  const [[top, bottom], [left, right]] = [ends("row"), ends("column")];
  return { top, bottom, left, right, name: `${letters(left)}${top}:${letters(right)}${bottom}` };
}

function followPointer(frame, status, choose) {
  const cells = frame.querySelectorAll("[data-name]");
  const cellOf = (event) => event.target.closest("[data-name]");
  let corner = null;
  let pressed = null;

  function outline(range) {
    for (const cell of cells) {
      const [row, column] = [Number(cell.dataset.row), Number(cell.dataset.column)];
      const inside = range && row >= range.top && row <= range.bottom;
      cell.classList.toggle("chosen", Boolean(inside && column >= range.left && column <= range.right));
    }
  }

  function start(cell) {
    corner = cell;
    outline(cell && span(cell, cell));
    status.textContent = cell ? `From ${cell.dataset.name}. Now point at the opposite corner.` : "";
  }

  function finish(from, to) {
    start(null);
    if (from !== to) choose(span(from, to).name);
  }

  frame.onpointerdown = (event) => (pressed = event.button ? null : cellOf(event));
  // A finger that scrolls the sheet chooses nothing.
  frame.onpointercancel = frame.onpointerleave = () => (pressed = null);
  frame.onpointerover = (event) => {
    const [from, to] = [corner ?? pressed, cellOf(event)];
    if (from && to) outline(span(from, to));
  };
  frame.onpointerup = (event) => {
    const cell = cellOf(event);
    if (cell && pressed) {
      if (corner || cell !== pressed) finish(corner ?? pressed, cell);
      else start(cell);
    }
    pressed = null;
  };
  frame.onkeydown = (event) => event.key === "Escape" && start(null);
}

export default function ({ data, parentElement, setTriggerValue }) {
  let frame = parentElement.querySelector(".sheet");
  const isNew = !frame;
  if (isNew) {
    frame = add(parentElement, "div", { className: "sheet", tabIndex: 0, role: "region" });
    frame.ariaLabel = "The source's cells";
    add(parentElement, "p", { className: "status", role: "status" });
  }
  const content = JSON.stringify(data);
  if (frame.content === content) return;
  frame.content = content;
  const { scrollTop, scrollLeft } = frame;
  frame.replaceChildren();
  draw(frame, data);
  const first = frame.querySelector(".heading, .label, .value");
  if (isNew && first) frame.scrollTo(0, first.offsetTop - frame.clientHeight / 3);
  else frame.scrollTo(scrollLeft, scrollTop);
  const status = parentElement.querySelector(".status");
  followPointer(frame, status, (range) => setTriggerValue("range", range));
}
