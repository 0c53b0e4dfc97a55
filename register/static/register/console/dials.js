// The station's dials in order, each with its letter. The letters are the same on every page.

import { all } from "./page.js";

const LETTERS = "ABCDEFGHIJKLNOPQRSTUVWYZ"; // M is the menu, and X is danger

export const watches = () => all("[data-watch]");
export const dials = () =>
  all("[data-dial]").map(({ dataset, parentElement }, index) => ({
    line: dataset.dial,
    words: dataset.words,
    section: parentElement.dataset,
    letter: LETTERS[index] ?? "",
  }));
