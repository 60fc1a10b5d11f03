import type { Named, Status } from "./types";

const pad = (value: number) => String(value).padStart(2, "0");

/** Simulated time as m:ss, or h:mm:ss from the first hour on. */
export function clock(t_s: number, decimals = 0): string {
  const whole = Math.floor(t_s);
  const [hours, minutes] = [Math.floor(whole / 3600), Math.floor(whole / 60) % 60];
  const fraction = decimals ? `.${pad(Math.round((t_s - whole) * 100)).slice(0, decimals)}` : "";
  return `${hours ? `${hours}:${pad(minutes)}` : minutes}:${pad(whole % 60)}${fraction}`;
}

export const timeOfDay = (day_s: number) => new Date(day_s * 1000).toISOString().slice(11, 19);

export const grouped = (value: number) => Math.round(value).toLocaleString("en-GB");

export function signed(value: number): string {
  const rounded = Math.round(value);
  return rounded === 0 ? "0" : `${rounded > 0 ? "+" : "−"}${grouped(Math.abs(rounded))}`;
}

export const distance = (mm: number) => (Math.abs(mm) < 30_000 ? `${signed(mm)} mm` : `${signed(mm / 1000)} m`);

export const KMH_PER_MPS = 3.6;

export const kmh = (speed_mps: number) => `${(Math.abs(speed_mps) * KMH_PER_MPS).toFixed(0)} km/h`;

export const metres = (mm: number) =>
  `${Math.abs(mm) < 10_000 ? (mm / 1000).toFixed(2) : grouped(mm / 1000)} m`.replace("-", "−");

export const clipped = (text: string, most: number) =>
  text.length > most ? `${text.slice(0, Math.max(1, most - 1)).trimEnd()}…` : text;

export const bothNames = ({ name, name_ko, slug }: Named) =>
  (name_ko.includes(name) ? name_ko : `${name} ${name_ko}`.trim()) || slug;

export const words = (name: string) => name.replaceAll("_", " ");

export const hasEnded = (status: Status) => status === "finished" || status === "failed" || status === "cancelled";
