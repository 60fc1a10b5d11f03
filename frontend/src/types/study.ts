/** Studies and their cases. docs/studies.md describes them. */

import type { Action, Afresh, Status } from "./run";

export interface Study {
  id: string;
  name: string;
  kind: string;
  status: Status;
  planned_cases: number;
  done_cases: number;
  created_by: string | null;
  created_at: string;
  error: string | null;
  afresh: Afresh | null;
  /** Only where one study is asked for. */
  result?: object | null;
}

export interface Finding {
  case: number;
  scenario: string;
  kind: string;
  actions: Action[];
}

export interface CampaignResult {
  unexplained: number;
  /** The shortest first, and perhaps not all. */
  findings: Finding[];
  /** A reason is a stated limit, or the name of an override. */
  explained: { reason: string; cases: number; case: number }[];
}

export interface StudyExample {
  slug: string;
  name: string;
  description: string;
  text: string;
}

export interface StudyTable {
  key: string;
  title: string;
  headings: string[];
  rows: string[][];
  effects: string[][] | null;
  cases: (number | null)[][] | null;
}

export interface StudyCase {
  case: number;
  changes: { seed?: number };
  hazards: string[];
  alarms: string[];
  samples?: Record<string, (number | boolean)[]>;
  error?: string;
}
