// Rings the far end's bell codes, with a tone for each section as each instrument has its own gong.

import { watches } from "./dials.js";
import { all, announce } from "./page.js";

const TONES_HZ = [880, 587, 1175, 440, 740, 988, 523, 1319];
const BEAT_S = 0.28;
const PAUSE_S = 0.55;

const button = document.querySelector("[data-sound]");
const rungUpTo = new Map();
const freeAt = new Map();
const audio = new AudioContext();
let muted = false;

function strike(hz, at) {
  // A gong is its note with one unrelated overtone, both dying away.
  for (const [ratio, loudness] of [[1, 0.35], [2.76, 0.1]]) {
    const tone = new OscillatorNode(audio, { frequency: hz * ratio });
    const fade = new GainNode(audio, { gain: 0 });
    fade.gain.setValueAtTime(loudness, at);
    fade.gain.exponentialRampToValueAtTime(0.001, at + 0.6);
    tone.connect(fade).connect(audio.destination);
    tone.start(at);
    tone.stop(at + 0.6);
  }
}

/** `code` is groups of beats, such as "1 2" or "6-1". False if the browser allows no sound. */
export function ring(section, code) {
  if (audio.state !== "running") return false;
  const index = Math.max(0, watches().findIndex((it) => it.dataset.watch === section));
  let at = Math.max(audio.currentTime, freeAt.get(section) ?? 0);
  for (const beats of code.split(/[ -]/)) {
    for (let beat = 0; beat < Number(beats); beat++, at += BEAT_S) strike(TONES_HZ[index % TONES_HZ.length], at);
    at += PAUSE_S;
  }
  freeAt.set(section, at);
  return true;
}

/** A danger signal is left to its alarm, which rings whether or not the bells are on. */
function ringNew() {
  for (const watch of watches()) {
    const { watch: section, station, at } = watch.dataset;
    const heard = rungUpTo.get(section + station) ?? Infinity;
    const alarms = all("template", watch).map((it) => it.content.firstElementChild.dataset.entry);
    for (const { dataset } of all("[data-rung]", watch)) {
      const audible = (!muted || dataset.bells.startsWith("6")) && !alarms.includes(dataset.rung);
      if (audible && Number(dataset.rung) > heard) ring(section, dataset.bells);
    }
    rungUpTo.set(section + station, Number(at));
  }
}

function showState() {
  const allowed = audio.state === "running";
  document.body.classList.toggle("silenced", !allowed);
  if (allowed) announce("sound-allowed");
  if (!button) return;
  button.textContent = allowed && !muted ? button.dataset.on : button.dataset.off;
  button.classList.toggle("silent", !allowed || muted);
}

// A browser makes no sound until the page has been touched.
for (const name of ["click", "keydown"]) document.addEventListener(name, () => audio.resume(), true);
button?.addEventListener("click", () => {
  muted = !button.classList.contains("silent");
  showState();
});
audio.addEventListener("statechange", showState);
document.addEventListener("updated", ringNew);
showState();
