// What the visitor has typed is kept in the browser, as drafts. An entry of the tab's history names its own draft, so
// a reload finds it again. A link arrives with no such name, and gets a new draft only when it is edited.

import { BLANK } from "./link";
import type { Sheet } from "./protocol";

const PREFIX = "denote-draft-";
const MOST = 50;

export interface Draft {
  id: string;
  time: number;
  sheet: Sheet;
}

export function find(id: unknown): Draft | undefined {
  try {
    const { time, sheet } = JSON.parse(localStorage.getItem(PREFIX + id) ?? "");
    return typeof sheet.text === "string" ? { id: String(id), time, sheet: { ...BLANK, ...sheet } } : undefined;
  } catch {
    return undefined;
  }
}

/** The newest first. */
export function all(): Draft[] {
  try {
    const ids = Object.keys(localStorage).filter((key) => key.startsWith(PREFIX));
    return ids.flatMap((key) => find(key.slice(PREFIX.length)) ?? []).sort((a, b) => b.time - a.time);
  } catch {
    return [];
  }
}

/** Keep a sheet in place of `earlier`; or beside it, if another tab has changed that. It throws if there is no room. */
export function keep(sheet: Sheet, earlier?: Draft): Draft {
  const time = Math.max(Date.now(), (earlier?.time ?? 0) + 1);
  const ours = earlier && find(earlier.id)?.time === earlier.time;
  const id = ours ? earlier.id : `${time}-${Math.random().toString(36).slice(2)}`;
  localStorage.setItem(PREFIX + id, JSON.stringify({ time, sheet }));
  for (const old of ours ? [] : all().slice(MOST)) localStorage.removeItem(PREFIX + old.id);
  return { id, time, sheet };
}
