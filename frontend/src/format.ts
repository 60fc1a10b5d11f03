import { isKorean, say, t } from "./language";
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

/** Hangul and the like take the room of two Latin letters. */
export const letters = (text: string) => text.length + (text.match(/[\u1100-\ud7ff]/g)?.length ?? 0);

export function clipped(text: string, most: number): string {
  if (letters(text) <= most) return text;
  const kept = [...text].slice(0, Math.max(1, most - 1));
  while (kept.length > 1 && letters(kept.join("")) >= most) kept.pop();
  return `${kept.join("").trimEnd()}…`;
}

export const nameOf = ({ name, name_ko, slug }: Named) => (isKorean ? name_ko || name : name || name_ko) || slug;

export const bothNames = ({ name, name_ko, slug }: Named) =>
  (name_ko.includes(name) ? name_ko : (isKorean ? `${name_ko} ${name}` : `${name} ${name_ko}`).trim()) || slug;

/** One of the server's codes, such as `code_table`, in words. */
export const words = (code: string) => say(code.replaceAll("_", " "));

/** Reads what `clock` writes, or plain seconds. */
export function secondsIn(text: string): number | undefined {
  const parts = text.trim().split(":");
  if (parts.length > 3 || !parts.every((part) => /^\d+(\.\d+)?$/.test(part))) return undefined;
  return parts.reduce((sum, part) => sum * 60 + Number(part), 0);
}

/** A real time, by the clock of this screen. */
export const dateAndTime = (iso: string) => new Date(iso).toLocaleString("sv");

/** Its time of day, with the date unless that is today. */
export function hourOf(iso: string): string {
  const [today] = dateAndTime(new Date().toISOString()).split(" ");
  return dateAndTime(iso).replace(`${today} `, "");
}

export const clamp = (value: number, least: number, most: number) => Math.max(least, Math.min(most, value));

export const hasEnded = (status: Status) => status === "finished" || status === "failed" || status === "cancelled";

/** Spans to choose from, by their seconds. */
export const minutes = (...counts: number[]) =>
  Object.fromEntries(counts.map((n) => [n * 60, n % 60 ? t("{n} min", { n }) : t("{n} h", { n: n / 60 })]));

/** Lateness, as +m:ss. */
export const late = (late_s: number) => (late_s < 1 ? t("on time") : `+${clock(late_s)}`);
