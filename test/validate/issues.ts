import type { Result, ValidationError } from "railchain"

/** Each issue as `path: message`, and none for a success. */
export const issuesOf = (result: Result<unknown, ValidationError>): string[] =>
  result.ok
    ? []
    : result.error.issues.map(({ path, message }) => `${path.map(String).join("/")}: ${message}`)
