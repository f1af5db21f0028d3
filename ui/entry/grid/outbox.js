// The steps that the server has not yet confirmed. They are shown on top of the server's table and
// sent again until it confirms them, so a slow answer or a lost connection loses no keystroke.

import { readKept, writeKept } from "../../keeping/storage.js";
import { withText } from "./sheet.js";

const PAUSE_MS = 600;

export class Outbox {
  constructor(page) {
    this.name = `steps/${page}`;
    this.steps = readKept(this.name) ?? [];
    this.isSent = !this.steps.length;
    this.lastNumber = this.steps.at(-1)?.number ?? 0;
  }

  receive(data, deliver) {
    this.data = data;
    this.deliver = deliver;
    this.lastNumber = Math.max(this.lastNumber, data.applied);
    this.store(this.steps.filter((step) => step.number > data.applied));
  }

  get sheet() {
    const current = this.steps.filter((step) => step.edition === this.data.edition);
    return current.reduce((sheet, step) => {
      if (step.kind === "cell") return withText(sheet, step.row, step.column, step.text);
      return step.kind === "empty" ? this.data.empty : (step.sheet ?? sheet);
    }, this.data.sheet);
  }

  // Only the server knows what these make of the table, so its shape must wait for them.
  get awaitsServer() {
    return this.steps.some((step) => ["paste", "undo", "redo"].includes(step.kind));
  }

  add(step) {
    // The clock keeps numbers rising across a reload.
    this.lastNumber = Math.max(this.lastNumber + 1, Date.now());
    const joinsLast = step.gesture && step.gesture === this.steps.at(-1)?.gesture;
    const earlier = joinsLast ? this.steps.slice(0, -1) : this.steps;
    this.store([...earlier, { ...step, number: this.lastNumber, edition: this.data.edition }]);
    this.isSent = false;
    clearTimeout(this.timer);
    if (step.kind === "cell") this.timer = setTimeout(() => this.send(), PAUSE_MS);
    else this.send();
  }

  send() {
    clearTimeout(this.timer);
    if (!this.isSent && this.steps.length) this.deliver(this.steps);
    this.isSent = true;
  }

  store(steps) {
    this.steps = steps;
    // A paste may hold raw records, which are never kept.
    const kept = steps.filter((step) => step.kind !== "paste");
    writeKept(this.name, kept.length ? kept : null);
  }
}
