export type * from "./frame";
export type * from "./layout";
export type * from "./report";
export type * from "./run";
export type * from "./study";
