import { post } from "../api";
import { go } from "../state/route";
import { attempt } from "../state/session";
import type { Run } from "../types";

/** A worker records the case, and the page shows it from that moment. */
export async function replay(study: string, number: number, from_s = 0): Promise<void> {
  const run = await attempt(post<Run>(`${study}/cases/${number}/run`));
  if (run) go(`/runs/${run.id}?t=${from_s}`);
}
