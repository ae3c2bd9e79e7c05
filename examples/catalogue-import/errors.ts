import { Errors, TaggedError } from "railchain"

export class BadUsage extends TaggedError("BadUsage") {}
export class DatabaseUnavailable extends TaggedError("DatabaseUnavailable") {}

export class MissingFile extends TaggedError("MissingFile") {}
export class UnreadableFile extends TaggedError("UnreadableFile") {}
export class EmptyFile extends TaggedError("EmptyFile") {}
export class OversizedFile extends TaggedError("OversizedFile")<{ bytes: number; limit: number }> {}
export class UnknownKind extends TaggedError("UnknownKind") {}
export class BadEncoding extends TaggedError("BadEncoding")<{ line: number }> {}
export class MalformedXml extends TaggedError("MalformedXml")<{ line: number; column: number }> {}
export class WrongRoot extends TaggedError("WrongRoot") {}
export class SaveFailed extends TaggedError("SaveFailed") {}

/** The first message among the causes: Node's error for a host with several addresses has none. */
export const reasonFor = (thrown: unknown): string =>
  Errors.causes(thrown)
    .map((cause) => Errors.toError(cause).message)
    .find((message) => message !== "") ?? "no reason given"
