// The entry of dist/kvplay.js, the one script that a docs site adds.
// The word lists come first, where they compress best.
import "../console/vocabulary.ts";
import { defineConsole } from "../console/element.ts";
import { scriptUrl } from "../host/assets.ts";
import { findPlayground } from "./playground.ts";
import { upgradeBlocks } from "./upgrade.ts";

/** Marks the document, since a site may load the script again with each page that it swaps in. */
const STARTED = Symbol.for("kvplay");

const script = document.currentScript;
findPlayground(script);
defineConsole(scriptUrl());

if (!(STARTED in document)) {
  Object.assign(document, { [STARTED]: true });
  const selector = script?.dataset.selector;
  if (document.readyState === "loading") document.addEventListener("DOMContentLoaded", () => upgradeBlocks(selector));
  else upgradeBlocks(selector);
}
