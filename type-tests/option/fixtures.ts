import { None, Some } from "railchain"

export declare const lookUp: (key: string) => number | null | undefined
export const positive = (n: number) => (n > 0 ? Some(n) : None)

// Unannotated on purpose: `Some<number> | Some<string> | None` is no `Option<T>`.
export const mixed = (n: number) => (n > 0 ? Some(n) : n < 0 ? Some("negative") : None)
