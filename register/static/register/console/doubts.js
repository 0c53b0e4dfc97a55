// A shortcut key that was pressed inside a field looks like nothing that is really typed there.

import { all } from "./page.js";

// One or two letters; or one letter before or after the number that was meant for another dial.
const STRAY_IN_A_TRAIN = /^(\p{L}\p{M}*){1,2}$|^\p{L}\p{M}*\d+$|^\d+\p{L}\p{M}*\d*$|^\d$/u;
const STRAY_IN_WORDS = /^(\p{L}|\+)\d{0,2}$/u;

/** The first field that may hold one, unless the register offered that value or the Station Master has confirmed it. */
export function doubtfulIn(form) {
  return all("input", form).find((input) => {
    const value = input.value.trim();
    if (input.type !== "text" || "asTyped" in input.dataset || [input.dataset.meant, input.defaultValue].includes(value)) return false;
    return (input.closest(".train-kind") ? STRAY_IN_A_TRAIN : STRAY_IN_WORDS).test(value);
  });
}
