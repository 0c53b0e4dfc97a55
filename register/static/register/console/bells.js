// Rings the far end's bell codes, with a tone for each section as each instrument has its own gong.

import { all } from "./page.js";

const TONES_HZ = [880, 587, 1175, 440, 740, 988];
const BEAT_S = 0.28;
const PAUSE_S = 0.55;

const button = document.querySelector("[data-sound]");
const panels = all(".panel");
const rungUpTo = panels.map((panel) => Number(panel.querySelector("[data-seq]").dataset.seq));
const freeAt = panels.map(() => 0);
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

/** `code` is groups of beats, such as "1 2" or "6-1". */
export function ring(section, code) {
  if (audio.state !== "running") return;
  const index = panels.findIndex((panel) => panel.dataset.section === section);
  let at = Math.max(audio.currentTime, freeAt[index]);
  for (const beats of code.split(/[ -]/)) {
    for (let beat = 0; beat < Number(beats); beat++, at += BEAT_S) strike(TONES_HZ[index % TONES_HZ.length], at);
    at += PAUSE_S;
  }
  freeAt[index] = at;
}

function ringNew() {
  panels.forEach((panel, index) => {
    for (const { dataset } of all("[data-rung]", panel)) {
      const audible = !muted || dataset.bells.startsWith("6");
      if (audible && Number(dataset.rung) > rungUpTo[index]) ring(panel.dataset.section, dataset.bells);
    }
    rungUpTo[index] = Number(panel.querySelector("[data-seq]").dataset.seq);
  });
}

function showState() {
  const on = audio.state === "running" && !muted;
  button.textContent = on ? button.dataset.on : button.dataset.off;
  button.classList.toggle("silent", !on);
}

// A browser makes no sound until the page has been touched.
for (const name of ["click", "keydown"]) document.addEventListener(name, () => audio.resume());
button.addEventListener("click", () => {
  muted = audio.state === "running" && !muted;
  showState();
});
audio.addEventListener("statechange", showState);
document.addEventListener("updated", ringNew);
showState();
