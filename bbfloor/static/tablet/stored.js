// What has to outlast a reload. Where the browser withholds storage, it lasts as long as the page.
import { pageData } from "../ui/dom.js";

export const setup = pageData("setup");

export class Stored {
  #key;
  #value = null;

  constructor(name) {
    this.#key = `bbfloor.tablet.${setup.tablet}.${name}`;
    try {
      this.#value = JSON.parse(localStorage.getItem(this.#key));
    } catch {
      // Start empty.
    }
  }

  get value() {
    return this.#value;
  }

  set value(value) {
    this.#value = value;
    try {
      localStorage.setItem(this.#key, JSON.stringify(value));
    } catch {
      // It is still in memory.
    }
  }
}
