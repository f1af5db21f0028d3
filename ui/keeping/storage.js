// The tab's sessionStorage. Where that is blocked or full, what is kept lasts until a reload.

const PREFIX = "chisquare_lab/";
const unstored = new Map();

export function readKept(name) {
  if (unstored.has(name)) return unstored.get(name);
  try {
    return JSON.parse(sessionStorage.getItem(PREFIX + name));
  } catch {
    return null;
  }
}

// Returns whether the value will outlast a reload. Null removes it.
export function writeKept(name, value) {
  try {
    // First, so that an older table cannot come back in place of one that did not fit.
    sessionStorage.removeItem(PREFIX + name);
    if (value !== null) sessionStorage.setItem(PREFIX + name, JSON.stringify(value));
    unstored.delete(name);
    return true;
  } catch {
    unstored.set(name, value);
    return false;
  }
}
