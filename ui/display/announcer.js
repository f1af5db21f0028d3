// Reads each new answer out to a screen reader. The answer's own box comes and goes with the page,
// and a live region has to be there before its text changes.

const SETTLE_MS = 400;

const region = document.createElement("div");
region.className = "spoken";
region.setAttribute("role", "status");
document.body.append(region);

let timer;

function speak() {
  timer = null;
  const parts = document.querySelectorAll(
    ".st-key-answer :is([data-testid=stMarkdown], [data-testid=stAlert])",
  );
  const text = Array.from(parts, (part) => part.textContent).join(" ");
  if (region.textContent !== text) region.textContent = text;
}

new MutationObserver(() => {
  timer ??= setTimeout(speak, SETTLE_MS);
}).observe(document.getElementById("root"), { subtree: true, childList: true, characterData: true });

export default function render() {}
