export type * from "./frame";
export type * from "./layout";
export type * from "./run";
