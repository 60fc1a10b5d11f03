/** The page comes with the phrasebook of its language; `languages/phrasebook.py` explains it. English needs none. */

type Book = Record<string, string>;

const books: Record<"dashboard" | "examples" | "phrases", Book> = JSON.parse(
  document.getElementById("books")?.textContent ?? "",
);
const BLANK = /\{(\w+)(!t)?\}/g;
const MOST_REMEMBERED = 2000;

export const isKorean = document.documentElement.lang === "ko";

const lookUp = (book: Book, english: string) => (Object.hasOwn(book, english) ? book[english] : undefined);

/** The dashboard's own words. A test finds the calls, so the first argument is always written out. */
export function t(english: string, values: Record<string, string | number> = {}): string {
  return (lookUp(books.dashboard, english) ?? english).replace(BLANK, (_, name) => String(values[name]));
}

/** A scenario's name or description, which is translated if it is an example's. */
export const ofScenario = (text: string) => lookUp(books.examples, text) ?? text;

const patterns = Object.entries(books.phrases)
  .filter(([english]) => english.includes("{"))
  .map(([english, text]) => {
    const escaped = english.replace(/[.*+?^$()|[\]\\]/g, "\\$&");
    return { regex: new RegExp(`^${escaped.replace(BLANK, "(?<$1>.+?)")}$`), text };
  });
const remembered = new Map<string, string>();

/** A sentence from the server. What fits no pattern stays as it is. */
export function say(english: string): string {
  if (remembered.size > MOST_REMEMBERED) remembered.clear();
  const said = remembered.get(english) ?? translate(english);
  remembered.set(english, said);
  return said;
}

function translate(english: string): string {
  const uncapitalised = english.charAt(0).toLowerCase() + english.slice(1);
  const whole = lookUp(books.phrases, english) ?? lookUp(books.phrases, uncapitalised);
  if (whole) return whole;
  for (const { regex, text } of patterns) {
    const parts = regex.exec(english)?.groups;
    if (parts) return text.replace(BLANK, (_, name, inTurn) => (inTurn ? say : String)(parts[name] ?? ""));
  }
  return english;
}
