// Mounted twice by tab.py: to greet the session, and to keep the page's document.

import { readKept, writeKept } from "./storage.js";

const BULKY_OFFER = 5000;

// What earlier sessions left, read before this session can write over it.
let inherited = { session: null, pages: {} };

export default function render({ data, parentElement, setStateValue }) {
  if (inherited.session !== data.session) inherited = inherit(data);
  if (data.document) return keep(data, parentElement);
  greet(data, setStateValue);
  // A stopped page does not rerun by itself, so a new session would go unnoticed until a click.
  onReconnection = () => setStateValue("reconnected", Date.now());
}

function inherit({ session, routes }) {
  const pages = {};
  for (const route of routes) {
    const kept = readKept(`page/${route}`);
    if (kept?.document && kept.session !== session) pages[route] = kept.document;
  }
  return { session, pages };
}

function greet({ session, isAnswered, isWaiting }, setStateValue) {
  const { pages } = inherited;
  if (!isAnswered && (isWaiting || Object.keys(pages).length)) {
    setStateValue("offer", { session, pages });
  } else if (isAnswered && JSON.stringify(pages).length > BULKY_OFFER) {
    // Streamlit would send the offer again with every click.
    inherited.pages = {};
    setStateValue("offer", { session, pages: {} });
  }
}

function keep({ session, route, document: page }, parent) {
  const isStored = writeKept(`page/${route}`, { session, document: page });
  parent.querySelector(".not-kept")?.remove();
  if (isStored || !page.isOwn) return;
  const notice = Object.assign(document.createElement("p"), { className: "not-kept" });
  notice.textContent = "This browser cannot keep your table over a reload. Share saves it.";
  parent.append(notice);
}

let onReconnection = () => {};
const CONNECTION = "data-test-connection-state";
new MutationObserver(([{ target }]) => {
  if (target.getAttribute(CONNECTION) === "CONNECTED") onReconnection();
}).observe(document.body, { subtree: true, attributeFilter: [CONNECTION] });

// Streamlit adds a history entry when it clears a link from the address. Back would then open that
// link again, over the table that was made from it.
const pushState = history.pushState.bind(history);
history.pushState = (state, unused, url) => {
  const next = new URL(url, location.href);
  const clearsLink = next.pathname === location.pathname && !next.search;
  (clearsLink ? history.replaceState.bind(history) : pushState)(state, unused, url);
};
