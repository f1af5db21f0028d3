// Tells the server what Streamlit does not: a link's fragment, and a framed app's own address.

function framingLocation() {
  try {
    return window.top !== window && window.top.location.href ? window.top.location : null;
  } catch {
    // Framed by another site, where Streamlit reports the app's own address.
    return null;
  }
}

export default function watchLocation({ data, setStateValue }) {
  const framing = framingLocation();
  const known = { ...data.known };

  function tell(name, value) {
    if (known[name] === value) return;
    known[name] = value;
    setStateValue(name, value);
  }

  function look() {
    const { origin, pathname, search, hash } = window.location;
    // Community Cloud frames every app, under /~/+/ of its public address.
    const publicPath = pathname.replace("/~/+/", "/");
    if (framing) tell("address", origin + publicPath);
    if (new URLSearchParams(search).has(data.marker)) {
      const outerHash = framing && publicPath !== pathname ? framing.hash : "";
      tell("fragment", (hash || outerHash).slice(1));
    }
  }

  look();
  const watching = new AbortController();
  for (const event of ["hashchange", "popstate"]) {
    window.addEventListener(event, look, { signal: watching.signal });
  }
  return () => watching.abort();
}
