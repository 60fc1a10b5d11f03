import { post } from "../api";
import { go } from "../state/route";
import { attempt } from "../state/session";
import type { Run } from "../types";

/** A worker records the case, and the page shows it from its beginning. */
export async function replay(study: string, number: number): Promise<void> {
  const run = await attempt(post<Run>(`${study}/cases/${number}/run`));
  if (run) go(`/runs/${run.id}?t=0`);
}
