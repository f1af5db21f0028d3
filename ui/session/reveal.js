// Brings the tab that a button has opened into view, and moves the focus there.

// The page is too short to scroll until the tab's content has been drawn.
const DRAWING_MS = 300;

export default function reveal({ data: key }) {
  setTimeout(() => {
    const tab = document.querySelector(`.st-key-${key} [role=tab][aria-selected=true]`);
    tab?.focus({ preventScroll: true });
    tab?.scrollIntoView({ block: "start", behavior: "smooth" });
  }, DRAWING_MS);
}
