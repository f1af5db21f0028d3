// Saves a chart that is on the page as PNG or SVG: on white, 6.5 inches wide, made in the browser.

const WIDTH = 624;
const LEAST_HEIGHT = 220;
const PNG_SCALE = 300 / 96;
// A pHYs chunk that says 300 dots per inch, with its checksum. It follows the PNG's header.
const DENSITY = [0, 0, 0, 9, 112, 72, 89, 115, 0, 0, 46, 35, 0, 0, 46, 35, 1, 120, 165, 63, 118];
const HEADER_BYTES = 33;
const AXIS = { gridcolor: "#e3e3e3", zerolinecolor: "#999", title: { standoff: 10, font: { size: 13 } } };
const PAPER = {
  paper_bgcolor: "#fff",
  plot_bgcolor: "#fff",
  font: { family: "Arial, Helvetica, sans-serif", size: 13, color: "#111" },
};

async function image(plot, format) {
  const layout = {
    ...structuredClone(plot.layout),
    ...PAPER,
    template: { layout: { xaxis: AXIS, yaxis: AXIS } },
  };
  layout.margin = { ...layout.margin, r: Math.max(layout.margin?.r ?? 0, 25) };
  const content = await window.Plotly.toImage(
    { data: structuredClone(plot.data), layout },
    {
      format,
      width: WIDTH,
      height: Math.max(layout.height, LEAST_HEIGHT),
      scale: format === "png" ? PNG_SCALE : 1,
      imageDataOnly: true,
    },
  );
  if (format === "svg") return new Blob([content], { type: "image/svg+xml" });
  const bytes = Uint8Array.from(atob(content), (character) => character.charCodeAt(0));
  const parts = [bytes.slice(0, HEADER_BYTES), new Uint8Array(DENSITY), bytes.slice(HEADER_BYTES)];
  return new Blob(parts, { type: "image/png" });
}

function save(blob, name) {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(blob);
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

export default function ({ data, parentElement }) {
  parentElement.querySelector(".images")?.remove();
  const row = parentElement.appendChild(document.createElement("div"));
  row.className = "images";
  const status = Object.assign(document.createElement("span"), { role: "status" });
  for (const format of ["png", "svg"]) {
    const button = row.appendChild(document.createElement("button"));
    button.textContent = format.toUpperCase();
    button.title = button.ariaLabel = `Download the chart as ${button.textContent}`;
    button.onclick = async () => {
      status.textContent = "";
      try {
        const plot = document.querySelector(`.st-key-chart_${data} .js-plotly-plot`);
        save(await image(plot, format), `${data}_chart.${format}`);
      } catch {
        status.textContent = "The chart is not drawn yet. Try again.";
      }
    };
  }
  row.append(status);
}
