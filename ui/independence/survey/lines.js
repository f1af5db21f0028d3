// The survey's table. Every text goes in as text, never as markup.

const HEADINGS = ["Question", "N", "p", "Holm's p", "V"];

function element(tag, properties, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

function aside(text) {
  return text ? element("small", {}, text) : "";
}

function stemRow(stem) {
  return element("tr", {}, element("td", { colSpan: HEADINGS.length, className: "stem" }, stem));
}

function row(line, isOpen, open) {
  const button = element("button", { type: "button", onclick: open }, line.item);
  button.setAttribute("aria-label", line.question);
  button.setAttribute("aria-current", isOpen);
  return element(
    "tr",
    { className: line.verdict === "significant" ? "found" : "" },
    element("th", { scope: "row", className: line.stem ? "item" : "" }, button, aside(line.remark)),
    element("td", {}, line.n),
    element("td", {}, line.p, aside(line.kind)),
    element("td", {}, line.holm, aside(line.verdict)),
    element("td", {}, line.v),
  );
}

export default function ({ data, parentElement, setTriggerValue }) {
  const open = (question) => () => {
    setTriggerValue("open", question);
    document.querySelector(".st-key-answer")?.scrollIntoView({ block: "center" });
  };
  const rows = data.lines.flatMap((line, i) => [
    ...(line.stem && line.stem !== data.lines[i - 1]?.stem ? [stemRow(line.stem)] : []),
    row(line, line.question === data.opened, open(line.question)),
  ]);
  const headings = HEADINGS.map((text) => element("th", { scope: "col" }, text));
  const table = element(
    "table",
    {},
    element("thead", {}, element("tr", {}, ...headings)),
    element("tbody", {}, ...rows),
  );

  const buttons = () => [...parentElement.querySelectorAll("button")];
  const focused = buttons().indexOf(parentElement.activeElement);
  parentElement.querySelector("table")?.remove();
  parentElement.append(table);
  buttons()[focused]?.focus({ preventScroll: true });
}
