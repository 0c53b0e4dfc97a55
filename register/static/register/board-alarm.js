// Sounds while a danger stands that has not been silenced, and says so when the browser allows no sound.
const [blocked, silence, test] = ["sound-blocked", "silence", "sound-test"].map((id) => document.getElementById(id));
const audio = new AudioContext();
const silenced = new Set(JSON.parse(sessionStorage.getItem("silenced") ?? "[]"));
let siren = null;

const standing = () => [...document.querySelectorAll("[data-alarm]")].map((it) => it.dataset.alarm);

// It needs no timer, since a browser slows the timers of a hidden page.
function startSiren() {
  const tone = new OscillatorNode(audio, { frequency: 760, type: "triangle" });
  const swing = new OscillatorNode(audio, { frequency: 1.5, type: "square" });
  swing.connect(new GainNode(audio, { gain: 140 })).connect(tone.frequency);
  tone.connect(new GainNode(audio, { gain: 0.4 })).connect(audio.destination);
  for (const it of [tone, swing]) it.start();
  return { stop: (at) => [tone, swing].forEach((it) => it.stop(at)) };
}

export function soundDangers() {
  const allowed = audio.state === "running";
  const due = standing().some((it) => !silenced.has(it));
  if (due && allowed) siren ??= startSiren();
  else {
    siren?.stop();
    siren = null;
  }
  blocked.hidden = allowed;
  test.hidden = !allowed;
  silence.hidden = !siren;
}

silence.addEventListener("click", () => {
  silenced.clear();
  for (const it of standing()) silenced.add(it);
  sessionStorage.setItem("silenced", JSON.stringify([...silenced]));
  soundDangers();
});
test.addEventListener("click", () => startSiren().stop(audio.currentTime + 1));
// A browser makes no sound until the page has been touched.
for (const name of ["click", "keydown"]) document.addEventListener(name, () => audio.resume());
audio.addEventListener("statechange", soundDangers);
soundDangers();
