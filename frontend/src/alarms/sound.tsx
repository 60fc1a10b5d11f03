/** The optional sound. It is this screen's own choice, and repeats until every alarm has been acknowledged. */

import { computed, effect, signal } from "@preact/signals";
import { hasEnded } from "../format";
import { t } from "../language";
import { unacknowledged } from "../state/alarms";
import { isReplay, status } from "../state/run";
import type { Priority } from "../types";

const STORED_AS = "twin-sound";
const PIP_S = 0.16;
const CALLS: Record<Priority, { hertz: number; pips: number; everyMs: number }> = {
  critical: { hertz: 990, pips: 4, everyMs: 2000 },
  high: { hertz: 780, pips: 3, everyMs: 4000 },
  medium: { hertz: 620, pips: 2, everyMs: 8000 },
  low: { hertz: 520, pips: 1, everyMs: 16_000 },
};

const isOn = signal(localStorage.getItem(STORED_AS) === "on");
const calling = computed(() =>
  isOn.value && !isReplay.value && !hasEnded(status.value) ? unacknowledged.value[0]?.priority : undefined,
);
let audio: AudioContext | undefined;

function play({ hertz, pips }: (typeof CALLS)[Priority]): void {
  // Browsers allow sound only once someone has touched the page.
  if (navigator.userActivation?.hasBeenActive === false) return;
  audio ??= new AudioContext();
  for (let pip = 0; pip < pips; pip++) {
    const [tone, at_s] = [new OscillatorNode(audio, { frequency: hertz }), audio.currentTime + pip * PIP_S * 1.5];
    const volume = new GainNode(audio, { gain: 0 });
    volume.gain.setValueCurveAtTime([0, 0.2, 0.2, 0.2, 0], at_s, PIP_S);
    tone.connect(volume).connect(audio.destination);
    tone.start(at_s);
    tone.stop(at_s + PIP_S);
  }
}

effect(() => {
  const call = calling.value && CALLS[calling.value];
  if (!call) return;
  play(call);
  const timer = setInterval(() => play(call), call.everyMs);
  return () => clearInterval(timer);
});

export function SoundSwitch() {
  function toggle() {
    isOn.value = !isOn.value;
    localStorage.setItem(STORED_AS, isOn.value ? "on" : "off");
    if (isOn.value && !calling.value) play(CALLS.low);
  }
  return (
    <button type="button" aria-pressed={isOn.value} onClick={toggle}>
      {t("Sound")}
    </button>
  );
}
