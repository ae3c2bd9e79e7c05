import { pipe, Result } from "railchain"
import { toText } from "./encoding.js"
import { EmptyFile, WrongRoot } from "./errors.js"
import type { Kind, KnownFile } from "./kinds.js"
import { type Element, parseXml } from "./xml.js"

export interface Document {
  readonly kind: Kind
  readonly root: Element
}

export const decode = ({ kind, bytes }: KnownFile) =>
  pipe(
    toText(bytes),
    Result.ensure(
      (text) => text.trim() !== "",
      () => new EmptyFile({ message: "The file is empty, but for white space" }),
    ),
    Result.flatMap(parseXml),
    Result.ensure(
      (root) => root.name === kind.root,
      (root) =>
        new WrongRoot({
          message: `The file is named for ${kind.table}, so its root element must be <${kind.root}>, not <${root.name}>`,
        }),
    ),
    Result.map((root): Document => ({ kind, root })),
  )
